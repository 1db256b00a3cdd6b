// Transforms, and sets and maps of sources.
#include "bindings/arrays.hpp"
#include "source/source_map.hpp"
#include "source/source_set.hpp"

namespace patchmend::bindings {

void bind_source(py::module_& module) {
  py::class_<Transform>(module, "Transform")
      .def(py::init<std::array<double, 9>>())
      .def_readonly("matrix", &Transform::m);
  py::class_<SourceSet>(module, "SourceSet")
      .def(py::init([](Context& context, const std::vector<GuideLevel*>& levels) {
             require(!levels.empty(), "a source set needs a level");
             std::vector<GuideView> views;
             for (const GuideLevel* level : levels) views.push_back(*level);
             return unlocked([&] { return SourceSet(context, views); });
           }),
           py::keep_alive<1, 3>());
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
