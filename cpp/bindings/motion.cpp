// Registering one picture on another.
#include "bindings/arrays.hpp"
#include "motion/direct.hpp"
#include "motion/features.hpp"

namespace patchmend::bindings {

void bind_motion(py::module_& module) {
  py::class_<LumaPyramid>(module, "LumaPyramid")
      .def(py::init([](Context& context, const Raster& pixels, const Region& known, Box window,
                       int finest, const std::vector<double>& weights, int most_samples) {
        require(!window.empty() && (window & pixels.box) == window, "the window must be inside");
        require(std::ssize(weights) == pixels.channels + 1, "each channel needs its weight");
        return unlocked([&] {
          return LumaPyramid(context, pixels, known, window, finest, weights, most_samples);
        });
      }))
      .def_property_readonly("finest", &LumaPyramid::finest)
      .def_property_readonly("coarsest", &LumaPyramid::coarsest);
  py::class_<GainRange>(module, "GainRange").def(py::init<float, float>());
  py::class_<Agreement>(module, "Agreement")
      .def_readonly("misfit", &Agreement::misfit)
      .def_readonly("evidence", &Agreement::evidence)
      .def_readonly("gain", &Agreement::gain)
      .def_readonly("seen", &Agreement::seen);
  module.def("register_directly", &register_directly, Unlocked());
  module.def("register_by_features", &register_by_features, Unlocked());
  module.def("compare", &compare, Unlocked());
  module.def("changed", &changed, Unlocked());
}

}  // namespace patchmend::bindings
