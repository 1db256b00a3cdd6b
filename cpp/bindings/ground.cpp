// What lies around a hole: a halo that is not to be trusted, or flat ground.
#include "bindings/arrays.hpp"
#include "ground/flat.hpp"
#include "ground/halo.hpp"

namespace patchmend::bindings {

void bind_ground(py::module_& module) {
  py::class_<Halo>(module, "Halo")
      .def_readonly("soft_edge", &Halo::soft_edge)
      .def_readonly("strays", &Halo::strays);
  module.def("find_halo", &find_halo, Unlocked());
  module.def("fill_flat", &fill_flat, Unlocked());
}

}  // namespace patchmend::bindings
