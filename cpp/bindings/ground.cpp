// What lies around a hole: a halo or a scrap that is not to be trusted, or smooth ground.
#include "bindings/arrays.hpp"
#include "ground/flat.hpp"
#include "ground/halo.hpp"
#include "ground/scraps.hpp"
#include "ground/surface.hpp"

namespace patchmend::bindings {

void bind_ground(py::module_& module) {
  py::class_<Halo>(module, "Halo")
      .def_readonly("soft_edge", &Halo::soft_edge)
      .def_readonly("strays", &Halo::strays);
  module.def("find_halo", &find_halo, Unlocked());
  module.def("foreign_pixels", &foreign_pixels, Unlocked());
  module.def("fit_surface", [](Context& context, const Raster& pixels, const Region& data, Box box,
                               double spacing) {
    require(data.area() > 0 && (data.box() & box & pixels.box) == data.box() && spacing >= 1,
            "the data must lie in the box");
    Image<double> surface =
        unlocked([&] { return fit_surface(context, pixels, data, box, spacing); });
    return Array<double>({box.height(), box.width(), pixels.channels}, surface.data);
  });
  module.def("fill_flat", &fill_flat, Unlocked());
}

}  // namespace patchmend::bindings
