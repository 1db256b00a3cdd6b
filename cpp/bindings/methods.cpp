// The inner loops of the methods. Each returns the origins of the hole's pixels, row by row.
#include "bindings/arrays.hpp"
#include "methods/allene.hpp"
#include "methods/kumar.hpp"
#include "methods/liu.hpp"
#include "methods/thin.hpp"
#include "patch/guide.hpp"

namespace patchmend::bindings {
namespace {

void bind_exemplars(py::module_& module) {
  py::enum_<Order>(module, "Order")
      .value("priority", Order::kPriority)
      .value("edge_length", Order::kEdgeLength)
      .value("onion", Order::kOnion)
      .value("raster", Order::kRaster);

  module.def("criminisi", [](Context& context, const Sheet& sheet, int radius, Order order) {
    return to_array(unlocked([&] { return criminisi(context, sheet, radius, order); }));
  });
  module.def("kumar", [](Context& context, const Sheet& sheet, int radius, Order order,
                         int exemplars, int rounds) {
    KumarFill fill =
        unlocked([&] { return kumar(context, sheet, radius, order, exemplars, rounds); });
    return py::make_tuple(to_array(std::move(fill.origins)), fill.energies);
  });
}

void bind_liu(py::module_& module) {
  py::class_<LiuEnergy>(module, "LiuEnergy")
      .def(py::init<int, int, bool, double, double, double, double, double, double>(),
           py::kw_only(), "radius"_a, "band"_a, "diagonals"_a, "falloff"_a, "smoothness"_a,
           "regulariser"_a, "truncation"_a, "penalty"_a, "penalty_falloff"_a);

  module.def("liu", [](Context& context, const Sheet& sheet, const LiuEnergy& energy,
                       const Array<int32_t>& start, const Array<int32_t>& labels, bool relative,
                       int cycles) {
    const auto given = as_points(start), offered = as_points(labels);
    std::vector<Point> offsets(given.begin(), given.end());
    const auto energies =
        unlocked([&] { return liu(context, sheet, energy, offsets, offered, relative, cycles); });
    return py::make_tuple(to_array(std::move(offsets)), energies);
  });
}

void bind_allene(py::module_& module) {
  py::class_<ParticleRules>(module, "ParticleRules")
      .def(py::init<int, int, int, int, double, double, int>(), py::kw_only(), "particles"_a,
           "iterations"_a, "least_half"_a, "most_half"_a, "sigma"_a, "keep"_a, "reach"_a);
  py::class_<SeamRules>(module, "SeamRules")
      .def(py::init<int, double, double, double, double, double>(), py::kw_only(), "band"_a,
           "alpha"_a, "beta"_a, "gamma"_a, "sigma"_a, "gradient_floor"_a);

  module.def("allene", [](Context& context, const Sheet& sheet, const ParticleRules& particles,
                          const SeamRules& seams, int spacing, uint64_t seed) {
    AlleneFill fill =
        unlocked([&] { return allene(context, sheet, particles, seams, spacing, seed); });
    return py::make_tuple(to_array(std::move(fill.origins)), fill.energies);
  });
}

void bind_auto(py::module_& module) {
  py::class_<KrigingRules>(module, "KrigingRules")
      .def(py::init<int, bool, int, int>(), py::kw_only(), "tile"_a, "spectrum"_a = true,
           "neighbours"_a = 0, "range"_a = 16);

  module.attr("THIN_DEPTH") = kThinDepth;
  module.def("restore_thin", [](Context& context, const Raster& pixels, const Region& hole,
                                const Region& source, const std::vector<KrigingRules>& passes) {
    return to_array(unlocked([&] { return restore_thin(context, pixels, hole, source, passes); }));
  });
}

}  // namespace

void bind_methods(py::module_& module) {
  bind_exemplars(module);
  bind_liu(module);
  bind_allene(module);
  bind_auto(module);
}

}  // namespace patchmend::bindings
