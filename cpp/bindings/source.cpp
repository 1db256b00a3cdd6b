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

Transform make_transform(
    const py::array_t<double, py::array::c_style | py::array::forcecast>& matrix) {
  require(matrix.size() == 9, "a transform has nine entries");
  Transform transform;
  std::copy_n(matrix.data(), 9, transform.m.begin());
  return transform;
}

Array<double> positions(const Transform& transform, const Array<int32_t>& points) {
  const auto places = as_points(points);
  Array<double> found({std::ssize(places), py::ssize_t{2}});
  double* next = found.mutable_data();
  for (const Point p : places) {
    const Position q = transform(p).bounded();
    *next++ = q.y, *next++ = q.x;
  }
  return found;
}

Array<int32_t> nearest_pixels(const Transform& transform, const Array<int32_t>& points) {
  const auto places = as_points(points);
  std::vector<Point> found(places.size());
  for (size_t i = 0; i < found.size(); ++i) found[i] = transform(places[i]).rounded();
  return to_array(std::move(found));
}

Original make_original(const Raster& pixels, Box window, const Region& known, const Region& source,
                       const Region& hole, int halvings) {
  require(!window.empty() && (window & pixels.box) == window, "the window must be inside");
  return unlocked([&] { return Original(pixels, window, known, source, hole, halvings); });
}

}  // namespace

void bind_source(py::module_& module) {
  py::class_<Transform>(module, "Transform")
      .def(py::init(&make_transform))
      .def_static("shift",
                  [](double down, double right) { return Transform::shift({down, right}); })
      .def_property_readonly(
          "matrix", [](const Transform& self) { return Array<double>({3, 3}, self.m.data()); })
      .def("__matmul__", &Transform::operator*)
      .def("inverse", &Transform::inverse)
      .def("positions", &positions)
      .def("nearest", &nearest_pixels);
  py::class_<Original>(module, "Original").def(py::init(&make_original), py::keep_alive<1, 2>());
  py::class_<EncodedOriginal, Original>(module, "EncodedOriginal")
      .def(py::init([](const Raster& pixels, Box window, const Region& known, const Region& source,
                       const Region& hole, int halvings, const GuideEncoding& encoding) {
             return EncodedOriginal(make_original(pixels, window, known, source, hole, halvings),
                                    encoding);
           }),
           py::keep_alive<1, 2>());
  py::class_<SourceSet>(module, "SourceSet")
      .def(py::init([](Context& context, const std::vector<GuideLevel*>& levels,
                       const EncodedOriginal* original) {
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
