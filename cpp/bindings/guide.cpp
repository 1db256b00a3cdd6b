// Guides and their pyramids.
#include "bindings/arrays.hpp"
#include "core/morphology.hpp"
#include "core/region.hpp"
#include "guide/encoding.hpp"
#include "guide/pyramid.hpp"
#include "guide/texture.hpp"

namespace patchmend::bindings {
namespace {

GuideLevel make_level(Box window, int bytes_per_pixel, const Region& known, const Region& source,
                      const Region& hole, int halvings) {
  require(bytes_per_pixel == 4 || bytes_per_pixel == 8, "a guide has 4 or 8 bytes a pixel");
  require(halvings >= 0 && halvings <= kMostHalvings, "too many halvings");
  return {block_states(window, known, source, hole, halvings), bytes_per_pixel};
}

Array<int32_t> nearest_sources(const GuideLevel& level, Context& context) {
  return to_array(unlocked([&] { return nearest_to_hole(context, level.state, kSource); }));
}

// Of the source. It counts band by band, and may stop once there are more than `enough`.
int64_t count_squares(const GuideLevel& level, int radius, int64_t enough) {
  const Box box = level.state.box;
  const int rows = 32 + 16 * radius;
  int64_t count = 0;
  for (int top = box.top; top < box.bottom - 2 * radius && count <= enough; top += rows) {
    const Box band{top, box.left, std::min(box.bottom, top + rows + 2 * radius), box.right};
    const Image<uint8_t> whole = erode({level.state.at(band.corner()), band}, kSource, radius);
    count += std::count(whole.data, whole.data + band.area(), 1);
  }
  return count;
}

}  // namespace

void bind_guide(py::module_& module) {
  py::class_<GuideEncoding>(module, "GuideEncoding")
      .def_readonly("channel_scales", &GuideEncoding::scale)
      .def(py::init<std::vector<double>, std::vector<double>, std::vector<float>, bool>());

  module.attr("MOST_HALVINGS") = kMostHalvings;
  module.attr("KNOWN") = int(kKnown);
  module.attr("SOURCE") = int(kSource);
  module.attr("HOLE") = int(kHole);
  py::class_<GuideLevel>(module, "GuideLevel")
      .def(py::init(&make_level), "window"_a, "bytes_per_pixel"_a, "known"_a, "source"_a, "hole"_a,
           "halvings"_a = 0, Unlocked())
      .def_property_readonly(
          "pixels", [](py::object self) { return to_array(self.cast<GuideLevel&>().guide, self); })
      .def_property_readonly(
          "state", [](py::object self) { return to_array(self.cast<GuideLevel&>().state, self); })
      .def(
          "paint",
          [](GuideLevel& self, Context& context, const Raster& pixels,
             const GuideEncoding& encoding,
             int halvings) { paint_guide(context, pixels, encoding, halvings, self); },
          Unlocked())
      .def(
          "paint_texture",
          [](GuideLevel& self, Context& context, int radius, float gain) {
            paint_texture(context, self, radius, gain);
          },
          Unlocked())
      .def(
          "halved", [](const GuideLevel& self, Context& context) { return halved(context, self); },
          Unlocked())
      .def(
          "smoothly_halved",
          [](const GuideLevel& self, Context& context) { return smoothly_halved(context, self); },
          Unlocked())
      .def("hole",
           [](const GuideLevel& self) {
             return to_array(unlocked([&] { return points(self.state, kHole); }));
           })
      .def("nearest_sources", &nearest_sources)
      .def("count_squares", &count_squares, Unlocked());
}

}  // namespace patchmend::bindings
