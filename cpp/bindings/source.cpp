// Transforms, and sets and maps of sources.
#include "bindings/arrays.hpp"
#include "source/source_map.hpp"
#include "source/source_set.hpp"

namespace patchmend::bindings {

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
  py::class_<PatchSources>(module, "PatchSources");
  py::class_<SourceMap>(module, "SourceMap")
      .def_readonly("transforms", &SourceMap::transforms)
      .def_property_readonly("box", [](const SourceMap& self) { return self.pieces.box; })
      .def_property_readonly("pieces", [](const SourceMap& self) {
        return Array<int32_t>({self.pieces.box.height(), self.pieces.box.width()},
                              self.pieces.data);
      });
}

}  // namespace patchmend::bindings
