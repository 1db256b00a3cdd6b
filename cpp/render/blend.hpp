// Poisson blending (Perez et al., "Poisson Image Editing", 2003). It adds to a fill the correction
// u, zero on the source, that minimises
//
//   sum over neighbours p, q of (u_p - u_q - step_pq)^2 + screening * sum of u_p^2
//
// where step_pq is the fill's step from p to q less the gradient that their sources show.
#pragma once

#include "guide/encoding.hpp"
#include "render/fill.hpp"
#include "source/source_map.hpp"

namespace patchmend {

struct BlendOptions {
  // A step is cut off at so many of the guide's units, at the hole's edge and inside it. What is
  // left of a larger one is taken for a real edge.
  float edge_step, inner_step;
  // A correction fades over about 1 / sqrt(screening) pixels.
  float screening;
};

// The fill is a copy from `sources`. Its range is widened by the source pixels beside the hole.
void poisson_blend(Context& context, Fill& fill, const SourceMap& sources,
                   View<const uint8_t> state, const Raster& pixels, const GuideEncoding& encoding,
                   const BlendOptions& options);

}  // namespace patchmend
