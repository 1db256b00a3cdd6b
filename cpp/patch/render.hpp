// The last vote of a field, taken on the user's pixels at their full precision.
#pragma once

#include "core/raster.hpp"
#include "patch/field.hpp"
#include "patch/guide.hpp"

namespace patchmend {

struct Rendering {
  float spread = 0;      // if positive, a patch's say falls off from its centre with this deviation
  float level = 0;       // steps at seams, up to this many of the guide's units, are smoothed away
  float screening = 0;   // which changes pixels up to about 1 / sqrt(screening) from the seam
  int lit_channels = 0;  // how many leading channels a match's gain applies to
};

// Writes the hole's pixels, which stay within the range of the source pixels that were read.
// Returns for each, row by row, the pixel that had the most say.
std::vector<Point> render(Context& context, const Field& field, const Raster& pixels,
                          const Palette& palette, const Rendering& rules);

}  // namespace patchmend
