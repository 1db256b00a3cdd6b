// Searches and nearest-neighbour fields.
#include "bindings/arrays.hpp"
#include "match/exact_search.hpp"
#include "match/nearest_neighbour_field.hpp"

namespace patchmend::bindings {
namespace {

// The best places in `level` for the known pixels of one patch of `ours`, with their costs.
std::vector<std::tuple<int, int, uint32_t>> search(Context& context, const GuideLevel& level,
                                                   const GuideLevel& ours, int radius, int y, int x,
                                                   size_t count) {
  MaskedPatch target;
  target.cut(ours.guide, Box::around({y, x}, radius),
             [&](Point p) { return ours.state[p] & kKnown; });
  std::vector<std::tuple<int, int, uint32_t>> found;
  for (const auto [centre, cost] : ExactSearch(context, level, radius).best(target, count, {}))
    found.push_back({centre.y, centre.x, cost});
  return found;
}

}  // namespace

void bind_match(py::module_& module) {
  module.def("exact_search", &search, Unlocked());

  py::class_<PatchGrid>(module, "PatchGrid")
      .def(py::init([](Context& context, const GuideLevel& level, int radius, int stride,
                       double falloff) {
             return unlocked([&] { return PatchGrid(context, level, radius, stride, falloff); });
           }),
           py::keep_alive<1, 3>());

  py::class_<OffsetPrior>(module, "OffsetPrior")
      .def(py::init([](Context& context, const GuideLevel& picture, int level, float hole_radius,
                       int reach) {
        return unlocked([&] { return OffsetPrior(context, picture, level, hole_radius, reach); });
      }))
      .def("factors", [](const OffsetPrior& self, int y, int x) {  // for the tests
        const Image<float>& factors = self.cell({y, x}, self.level).factors;
        return Array<float>({factors.box.height(), factors.box.width()}, factors.data);
      });

  py::class_<ColourPrior>(module, "ColourPrior")
      .def(py::init([](Context& context, const GuideLevel& picture, int level, float hole_radius) {
        return unlocked([&] { return ColourPrior(context, picture, level, hole_radius); });
      }))
      .def("foreignness",  // for the tests
           [](const ColourPrior& self, std::array<int, 2> p, std::array<int, 2> from) {
             return self.foreignness({p[0], p[1]}, 0)[self.cluster({from[0], from[1]}, 0)];
           });

  py::class_<MatchCost>(module, "MatchCost")
      .def(py::init<float, float, float, float, float, float, bool, float, float,
                    const OffsetPrior*, const ColourPrior*, int>(),
           py::kw_only(), "locality_weight"_a = 0, "locality_slope"_a = 0, "locality_reach"_a = 0,
           "gain_limit"_a = 0, "distance_penalty"_a = 0, "acceptance_ratio"_a = 1,
           "similarity_weighted"_a = false, "similarity_width"_a = 0, "foreign_weight"_a = 0,
           "prior"_a = nullptr, "colours"_a = nullptr, "level"_a = 0, py::keep_alive<1, 11>(),
           py::keep_alive<1, 12>());

  py::class_<Sketch>(module, "Sketch");
  module.def("em_iterate", &em_iterate, Unlocked());
  py::class_<NearestNeighbourField>(module, "NearestNeighbourField")
      .def(py::init(
               [](const PatchGrid& grid, const MatchCost& cost, uint64_t seed, uint64_t stream) {
                 return unlocked(
                     [&] { return NearestNeighbourField(grid, cost, Random(seed, stream)); });
               }),
           py::keep_alive<1, 2>(), py::keep_alive<1, 3>())
      .def_property_readonly("estimate",
                             [](py::object self) {
                               return to_array(self.cast<NearestNeighbourField&>().estimate, self);
                             })
      .def_property_readonly("box",
                             [](const NearestNeighbourField& self) { return self.estimate.box; })
      .def("mean_root_cost", &NearestNeighbourField::mean_root_cost)
      .def("follow", &NearestNeighbourField::follow, py::keep_alive<1, 2>())
      .def("upsample", &NearestNeighbourField::upsample, Unlocked())
      .def("search", &NearestNeighbourField::search, Unlocked())
      .def("search_all", &NearestNeighbourField::search_all, Unlocked())
      .def("vote", &NearestNeighbourField::vote, Unlocked())
      .def("sources", &NearestNeighbourField::sources, Unlocked());
}

}  // namespace patchmend::bindings
