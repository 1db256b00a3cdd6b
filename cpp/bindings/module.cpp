#include "bindings/arrays.hpp"
#include "core/kernels.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace patchmend::bindings;
  module.attr("simd") = patchmend::kernels().name;
  bind_core(module);
  bind_patch(module);
  bind_methods(module);
  bind_graphcut(module);
}
