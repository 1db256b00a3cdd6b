// Registering one picture on another.
#include "bindings/arrays.hpp"
#include "motion/dense.hpp"
#include "motion/direct.hpp"
#include "motion/features.hpp"
#include "motion/inverse_search.hpp"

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
      .def_readonly("brightness", &Agreement::brightness)
      .def_readonly("their_brightness", &Agreement::their_brightness)
      .def_readonly("deviation", &Agreement::deviation)
      .def_readonly("seen", &Agreement::seen);
  module.def("register_directly", &register_directly, Unlocked());
  module.def("register_by_features", &register_by_features, Unlocked());
  module.def("compare", &compare, Unlocked());
  module.attr("SEARCH_CELL") = kSearchCell;
  py::class_<Flow>(module, "Flow")
      .def(py::init<Transform>())
      .def_readonly("camera", &Flow::camera)
      .def(
          "then",
          [](const Flow& self, const Flow& next, Box window, int cell_level) {
            return self.then(next, window.empty() ? Box{} : window >> cell_level, cell_level);
          },
          Unlocked())
      .def("at", [](const Flow& self, const Array<int32_t>& points) {
        std::vector<Four> values;
        for (const Point p : as_points(points)) values.push_back(self(float(p.y), float(p.x)));
        const size_t count = values.size();
        return adopted(std::move(values), py::dtype::of<float>(), count, 4);
      });
  module.def("dense_flows", &dense_flows, Unlocked());
}

}  // namespace patchmend::bindings
