// The stages that lay out a hole as pieces.
#include "bindings/arrays.hpp"
#include "montage/carry.hpp"
#include "montage/data_term.hpp"
#include "montage/enlarge.hpp"
#include "montage/heal.hpp"
#include "montage/layout.hpp"
#include "montage/refine.hpp"
#include "montage/sketching.hpp"
#include "montage/survey.hpp"

namespace patchmend::bindings {
namespace {

// No method calls this: it lets the tests see the data costs, by candidate and pixel of the level.
Array<int32_t> data_costs(Context& context, const SourceSet& sources, const Guess& guess,
                          const std::vector<Candidate>& candidates, const DataWeights& weights) {
  const Box box = sources[guess.level].state.box;
  std::vector<int32_t> costs;
  const Cells cells(guess);
  for (const DataTerms& terms :
       data_terms(context, sources, guess, cells, candidates, weights, {})) {
    Image<int32_t> plane(box);
    for (const DataTerms::Entry& entry : terms.entries) {
      const Cells::Cell& cell = cells.all[size_t(entry.cell)];
      (Cells::pixels_of(cell.at) & box).each([&](Point p) { plane[p] = entry.data / cell.pixels; });
    }
    costs.insert(costs.end(), plane.data, plane.data + box.area());
  }
  return Array<int32_t>({int(candidates.size()), box.height(), box.width()}, costs.data());
}

// `rough` and its (H, W) opacity start at that row and column of the level.
Sketch sketch_of(const SourceSet& sources, int level, const Lines* lines, const GuideLevel* rough,
                 const Array<float>& opacity, int top, int left) {
  if (!rough) return make_sketch(sources, level, lines, {}, {});
  const Box box = rough->state.box.moved({top, left});
  require(opacity.size() == box.area(), "each pixel needs its opacity");
  return make_sketch(sources, level, lines, {rough->guide.data, box, rough->guide.channels},
                     {opacity.data(), box});
}

// The defaults, but for those that are named.
DataWeights make_weights(const py::kwargs& changes) {
  DataWeights weights;
  size_t used = 0;
  for (const auto& [name, member] : kDataWeightNames)
    if (changes.contains(name)) weights.*member = changes[name].cast<float>(), ++used;
  require(used == changes.size(), "there is no data weight of that name");
  return weights;
}

py::dict weights_by_name(const DataWeights& weights) {
  py::dict values;
  for (const auto& [name, member] : kDataWeightNames) values[name] = weights.*member;
  return values;
}

}  // namespace

void bind_montage(py::module_& module) {
  py::class_<Guess>(module, "Guess")
      .def(py::init([](Context& context, const SourceSet& sources, float piece_radius,
                       const std::vector<NearestNeighbourField*>& fields) {
             require(!fields.empty() && fields[0]->cost().colours, "a guess needs a colour prior");
             return unlocked([&] { return Guess(context, sources, piece_radius, fields); });
           }),
           py::keep_alive<1, 5>())
      .def_readonly("level", &Guess::level);
  py::class_<DataWeights>(module, "DataWeights")
      .def(py::init(&make_weights))
      .def("by_name", &weights_by_name);
  py::class_<Demands>(module, "Demands")
      .def(py::init<std::shared_ptr<Lines>, std::vector<const Montage*>>());
  py::class_<Symmetry>(module, "Symmetry");
  py::class_<Candidate>(module, "Candidate").def(py::init<Transform, Box>());
  py::class_<CandidateOptions>(module, "CandidateOptions")
      .def(py::init<int, int, int, int, int, float, float>(), py::kw_only(), "shifts"_a,
           "mirrors"_a, "symmetries"_a, "warps"_a, "turn_trials"_a, "pitch"_a, "offered"_a);
  py::class_<Montage>(module, "Montage")
      .def_readonly("level", &Montage::level)
      .def("sources", &Montage::source_map, Unlocked());

  module.def("data_costs", &data_costs);
  module.def("find_symmetries", &find_symmetries, Unlocked());
  module.def("find_candidates", &find_candidates, Unlocked());
  module.def("line_candidates", &line_candidates, Unlocked());
  module.def("make_sketch", &sketch_of);
  module.def("lay_out", &lay_out, py::keep_alive<0, 2>(), Unlocked());
  module.def("carry_lines", &carry_lines, Unlocked());
  module.def("survey", &survey, Unlocked());
  module.def("split_pieces", &split_pieces, py::keep_alive<0, 2>(), Unlocked());
  module.def("align_pieces", &align_pieces, Unlocked());
  module.def("recut_seams", &recut_seams, Unlocked());
  module.def("heal_seams", &heal_seams, Unlocked());
  module.def("enlarge", &enlarge, Unlocked());
}

}  // namespace patchmend::bindings
