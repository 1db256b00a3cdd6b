// Guides, searches and nearest-neighbour fields.
#include "bindings/arrays.hpp"
#include "core/morphology.hpp"
#include "core/region.hpp"
#include "patch/exact_search.hpp"
#include "patch/render.hpp"

namespace patchmend::bindings {
namespace {

Sheet make_sheet(Box window, int depth, const Region& known, const Region& source,
                 const Region& hole) {
  require(depth == 4 || depth == 8, "a guide has 4 or 8 bytes a pixel");
  Sheet sheet({0, 0, window.height(), window.width()}, depth);
  const View<uint8_t> state{sheet.state.data, window};
  known.paint(state, kKnown);
  source.paint(state, kKnown | kSource);
  hole.paint(state, kHole);
  return sheet;
}

Array<int32_t> nearest_sources(const Sheet& sheet, Context& context) {
  return to_array(unlocked([&] { return nearest_to_hole(context, sheet.state, kSource); }));
}

int64_t count_squares(const Sheet& sheet, int radius) {
  const Image<uint8_t> whole = whole_squares(sheet.state, kSource, radius);
  return std::count(whole.data, whole.data + whole.box.area(), 1);
}

// No method calls this: it lets the tests hold the search against brute force.
std::vector<std::tuple<int, int, uint32_t>> search(Context& context, const Sheet& sheet, int radius,
                                                   int y, int x, size_t count) {
  Cutout target;
  target.cut(sheet.guide, Box::around({y, x}, radius),
             [&](Point p) { return sheet.state[p] & kKnown; });
  std::vector<std::tuple<int, int, uint32_t>> found;
  for (const auto [centre, cost] : ExactSearch(context, sheet, radius).best(target, count, {}))
    found.push_back({centre.y, centre.x, cost});
  return found;
}

void bind_sheet(py::module_& module) {
  py::class_<Palette>(module, "Palette")
      .def(py::init<std::vector<double>, std::vector<double>, std::vector<float>, bool>());

  module.attr("KNOWN") = int(kKnown);
  module.attr("SOURCE") = int(kSource);
  module.attr("HOLE") = int(kHole);
  py::class_<Sheet>(module, "Sheet")
      .def(py::init(&make_sheet), Unlocked())
      .def_property_readonly(
          "guide", [](py::object self) { return to_array(self.cast<Sheet&>().guide, self); })
      .def_property_readonly(
          "state", [](py::object self) { return to_array(self.cast<Sheet&>().state, self); })
      .def(
          "paint",
          [](Sheet& self, Context& context, const Raster& pixels, const Palette& palette) {
            paint_guide(context, pixels, self.state, palette, self.guide);
          },
          Unlocked())
      .def(
          "paint_texture",
          [](Sheet& self, Context& context, int radius, float gain) {
            paint_texture(context, self, radius, gain);
          },
          Unlocked())
      .def(
          "halved", [](const Sheet& self, Context& context) { return halved(context, self); },
          Unlocked())
      .def("hole",
           [](const Sheet& self) {
             return to_array(unlocked([&] { return points(self.state, kHole); }));
           })
      .def("nearest_sources", &nearest_sources)
      .def("count_squares", &count_squares, Unlocked());

  module.def("exact_search", &search, Unlocked());
}

}  // namespace

void bind_patch(py::module_& module) {
  bind_sheet(module);

  py::class_<Lattice>(module, "Lattice")
      .def(py::init(
               [](Context& context, const Sheet& sheet, int radius, int stride, double falloff) {
                 return unlocked([&] { return Lattice(context, sheet, radius, stride, falloff); });
               }),
           py::keep_alive<1, 3>());

  py::class_<OffsetPrior>(module, "OffsetPrior")
      .def(py::init([](Context& context, const Sheet& sheet, int level, float depth, int reach) {
        return unlocked([&] { return OffsetPrior(context, sheet, level, depth, reach); });
      }));

  py::class_<MatchCost>(module, "MatchCost")
      .def(py::init<float, float, float, float, float, float, float, bool, const OffsetPrior*,
                    int>(),
           py::kw_only(), "pull"_a = 0, "slope"_a = 0, "reach"_a = 0, "gain_limit"_a = 0,
           "growth"_a = 0, "cohesion"_a = 0, "loyalty"_a = 1, "choosy"_a = false,
           "prior"_a = nullptr, "level"_a = 0, py::keep_alive<1, 10>());

  py::class_<Rendering>(module, "Rendering")
      .def(py::init<float, float, float, float, int>(), py::kw_only(), "spread"_a = 0,
           "edge_step"_a = 0, "inner_step"_a = 0, "screening"_a = 0, "lit_channels"_a = 0);

  module.def("settle", &settle, Unlocked());
  py::class_<Field>(module, "Field")
      .def(py::init(
               [](const Lattice& lattice, const MatchCost& cost, uint64_t seed, uint64_t stream) {
                 return unlocked([&] { return Field(lattice, cost, Random(seed, stream)); });
               }),
           py::keep_alive<1, 2>(), py::keep_alive<1, 3>())
      .def_property_readonly(
          "estimate", [](py::object self) { return to_array(self.cast<Field&>().estimate, self); })
      .def_property_readonly("box", [](const Field& self) { return self.estimate.box; })
      .def("roughness", &Field::roughness)
      .def("inherit", &Field::inherit, Unlocked())
      .def("search", &Field::search, Unlocked())
      .def("search_all", &Field::search_all, Unlocked())
      .def("vote", &Field::vote, Unlocked())
      .def("render", [](const Field& self, Context& context, const Raster& pixels,
                        const Palette& palette, const Rendering& rules) {
        return to_array(unlocked([&] { return render(context, self, pixels, palette, rules); }));
      });
}

}  // namespace patchmend::bindings
