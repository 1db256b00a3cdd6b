#include "bindings/arrays.hpp"
#include "simd/kernels.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace patchmend::bindings;
  module.attr("simd") = patchmend::kernels().name;
  bind_core(module);
  bind_guide(module);
  bind_source(module);
  bind_motion(module);
  bind_video(module);
  bind_structure(module);
  bind_match(module);
  bind_montage(module);
  bind_render(module);
  bind_ground(module);
  bind_kriging(module);
  bind_rays(module);
  bind_methods(module);
  bind_graphcut(module);
  bind_masks(module);
}
