// Poisson blending (Perez et al., "Poisson Image Editing", 2003). It adds to a fill the correction
// u, zero on the source, that minimises
//
//   sum over neighbours p, q of (u_p - u_q - step_pq)^2 + screening * sum of u_p^2
//
// where step_pq is the fill's step from p to q less the gradient that their sources show. Away from
// the seams u is smooth (Agarwala, 2007), so it is solved for on a coarser grid. What that leaves
// of the steps is then spread over a few pixels on both sides. A fill without steps is left as it
// is.
#pragma once

#include "core/copied_pixels.hpp"
#include "render/steps.hpp"

namespace patchmend {

// The pieces' pixels, blended, in no fixed order and in the picture's coordinates. An origin is the
// source pixel nearest to where its pixel was read. No value passes the range of the source pixels
// that were read.
CopiedPixels render_pieces(Context& context, const Original& original, const SourceMap& sources,
                           const BlendOptions& options);

}  // namespace patchmend
