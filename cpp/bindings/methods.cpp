// The inner loops of the methods. Each returns the origins of the hole's pixels, row by row.
#include "bindings/arrays.hpp"
#include "guide/level.hpp"
#include "methods/allene.hpp"
#include "methods/kumar.hpp"
#include "methods/liu.hpp"

namespace patchmend::bindings {
namespace {

void bind_exemplars(py::module_& module) {
  py::enum_<Order>(module, "Order")
      .value("priority", Order::kPriority)
      .value("edge_length", Order::kEdgeLength)
      .value("data", Order::kDataTerm)
      .value("onion", Order::kOnion)
      .value("raster", Order::kRaster);

  module.def("criminisi", [](Context& context, const GuideLevel& level, int radius, Order order) {
    return to_array(unlocked([&] { return criminisi(context, level, radius, order); }));
  });
  module.def("kumar", [](Context& context, const GuideLevel& level, int radius, Order order,
                         int exemplars, int rounds) {
    KumarFill fill =
        unlocked([&] { return kumar(context, level, radius, order, exemplars, rounds); });
    std::vector<std::array<int, 5>> patches;  // for the tests
    for (const auto& [centre, best, rank] : fill.patches)
      patches.push_back({centre.y, centre.x, best[0].centre.y, best[0].centre.x, rank});
    return py::make_tuple(to_array(std::move(fill.origins)), fill.energies, fill.trials, patches);
  });
}

void bind_liu(py::module_& module) {
  py::class_<LiuEnergy>(module, "LiuEnergy")
      .def(py::init<int, int, bool, double, double, double, double, double, double>(),
           py::kw_only(), "radius"_a, "band"_a, "diagonals"_a, "falloff"_a, "smoothness"_a,
           "regulariser"_a, "truncation"_a, "penalty"_a, "penalty_falloff"_a);

  module.def("liu", [](Context& context, const GuideLevel& level, const LiuEnergy& energy,
                       const Array<int32_t>& start, const Array<int32_t>& labels, bool relative,
                       int cycles) {
    const auto given = as_points(start), offered = as_points(labels);
    std::vector<Point> offsets(given.begin(), given.end());
    const auto energies =
        unlocked([&] { return liu(context, level, energy, offsets, offered, relative, cycles); });
    return py::make_tuple(to_array(std::move(offsets)), energies);
  });
}

void bind_allene(py::module_& module) {
  py::class_<ParticleOptions>(module, "ParticleOptions")
      .def(py::init<int, int, int, int, double, double, int>(), py::kw_only(), "particles"_a,
           "iterations"_a, "least_half"_a, "most_half"_a, "sigma"_a, "keep"_a, "reach"_a);
  py::class_<SeamOptions>(module, "SeamOptions")
      .def(py::init<int, double, double, double, double, double>(), py::kw_only(), "band"_a,
           "alpha"_a, "beta"_a, "gamma"_a, "sigma"_a, "gradient_floor"_a);

  py::class_<Seed>(module, "Seed")  // for the tests
      .def_readonly("place", &Seed::place)
      .def_property_readonly("offset",
                             [](const Seed& s) { return std::pair(s.offset.y, s.offset.x); })
      .def_readonly("distance", &Seed::distance);

  module.def(
      "allene", [](Context& context, const GuideLevel& level, const ParticleOptions& particles,
                   const SeamOptions& seams, int spacing, uint64_t seed) {
        AlleneFill fill =
            unlocked([&] { return allene(context, level, particles, seams, spacing, seed); });
        return py::make_tuple(to_array(std::move(fill.origins)), fill.energies, fill.rounds);
      });
}

}  // namespace

void bind_methods(py::module_& module) {
  bind_exemplars(module);
  bind_liu(module);
  bind_allene(module);
}

}  // namespace patchmend::bindings
