// What lies around a hole: a rim that is not to be trusted, or flat ground.
#include "bindings/arrays.hpp"
#include "ground/flat.hpp"
#include "ground/rim.hpp"

namespace patchmend::bindings {

void bind_ground(py::module_& module) {
  py::class_<Rim>(module, "Rim")
      .def_readonly("soft_edge", &Rim::soft_edge)
      .def_readonly("strays", &Rim::strays);
  py::class_<FlatFill>(module, "FlatFill")
      .def_readonly("filled", &FlatFill::filled)
      .def_property_readonly("points", [](const FlatFill& self) { return to_array(self.points); })
      .def_property_readonly("origins",
                             [](const FlatFill& self) { return to_array(self.origins); });
  module.def("find_rim", &find_rim, Unlocked());
  module.def("fill_flat", &fill_flat, Unlocked());
}

}  // namespace patchmend::bindings
