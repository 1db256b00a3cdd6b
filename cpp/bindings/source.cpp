// Transforms, and sets and maps of sources.
#include "bindings/arrays.hpp"
#include "source/coverage.hpp"
#include "source/source_map.hpp"
#include "source/source_set.hpp"

namespace patchmend::bindings {
namespace {

SourceMap map_of(const std::vector<const Region*>& pieces, std::vector<Transform> transforms) {
  require(pieces.size() == transforms.size(), "each piece needs its transform");
  Box box;
  for (const Region* piece : pieces) box = box | piece->box();
  SourceMap map{Image<int32_t>(box.grown(1)), std::move(transforms)};
  for (size_t i = 0; i < pieces.size(); ++i)
    for (const Region::Run run : pieces[i]->runs())
      std::fill_n(map.pieces.at({run.y, run.left}), run.right - run.left, int32_t(i));
  return map;
}

// For each view and each point, whether the view shows its source there.
Array<bool> coverage(const Array<int32_t>& points, const std::vector<const Region*>& sources,
                     const Array<double>& transforms) {
  require(transforms.size() == 9 * std::ssize(sources), "each source needs its transform");
  const auto places = as_points(points);
  Array<bool> shown({std::ssize(sources), std::ssize(places)});
  bool* next = shown.mutable_data();
  for (size_t i = 0; i < sources.size(); ++i) {
    Transform transform;
    std::copy_n(transforms.data() + 9 * i, 9, transform.m.begin());
    for (const Point p : places) *next++ = sources[i]->run_at(transform(p).rounded());
  }
  return shown;
}

}  // namespace

void bind_source(py::module_& module) {
  py::class_<Transform>(module, "Transform")
      .def(py::init<std::array<double, 9>>())
      .def_readonly("matrix", &Transform::m);
  py::class_<Original>(module, "Original")
      .def(py::init([](const Raster& pixels, const GuideEncoding& encoding, Box window,
                       const Region& known, const Region& source, const Region& hole,
                       const GuideLevel& finest, int level) {
             return unlocked([&] {
               return Original(pixels, encoding, window, known, source, hole, finest.state, level);
             });
           }),
           py::keep_alive<1, 2>(), py::keep_alive<1, 8>());
  py::class_<SourceSet>(module, "SourceSet")
      .def(py::init([](Context& context, const std::vector<GuideLevel*>& levels,
                       const Original* original) {
             require(!levels.empty(), "a source set needs a level");
             std::vector<GuideView> views;
             for (const GuideLevel* level : levels) views.push_back(*level);
             return unlocked([&] { return SourceSet(context, views, original); });
           }),
           "context"_a, "levels"_a, "original"_a = nullptr, py::keep_alive<1, 3>(),
           py::keep_alive<1, 4>())
      .def_property_readonly("finest", &SourceSet::finest)
      .def_property_readonly("coarsest", &SourceSet::coarsest);
  module.def("covered", &covered, Unlocked());
  module.def("coverage", &coverage);
  py::class_<PatchSources>(module, "PatchSources");
  py::class_<SourceMap>(module, "SourceMap")
      .def(py::init(&map_of))
      .def_readonly("transforms", &SourceMap::transforms)
      .def_property_readonly("box", [](const SourceMap& self) { return self.pieces.box; })
      .def_property_readonly("pieces", [](const SourceMap& self) {
        return Array<int32_t>({self.pieces.box.height(), self.pieces.box.width()},
                              self.pieces.data);
      });
}

}  // namespace patchmend::bindings
