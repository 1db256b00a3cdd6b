// The last vote of a field, taken on the user's pixels at their full precision.
#pragma once

#include "core/raster.hpp"
#include "patch/field.hpp"
#include "patch/guide.hpp"

namespace patchmend {

struct Rendering {
  // If positive, a patch's say falls off from its centre with this deviation.
  float spread = 0;
  // Steps of up to so many of the guide's units, at the hole's edge and at seams inside it, are
  // smoothed away over about 1 / sqrt(screening) pixels. A larger one is taken for a real edge.
  float edge_step = 0, inner_step = 0, screening = 0;
  // How many leading channels a match's gain applies to.
  int lit_channels = 0;
};

// Writes the hole's pixels, which stay within the range of the source pixels that were read.
// Returns for each, row by row, the pixel that had the most say.
std::vector<Point> render(Context& context, const Field& field, const Raster& pixels,
                          const Palette& palette, const Rendering& rules);

}  // namespace patchmend
