// Maps of sources.
#include "bindings/arrays.hpp"
#include "source/source_map.hpp"

namespace patchmend::bindings {

void bind_source(py::module_& module) { py::class_<SourceMap>(module, "SourceMap"); }

}  // namespace patchmend::bindings
