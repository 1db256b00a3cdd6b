// Restores thin damage by passes of kriging, each learning from the result of the one before.
#pragma once

#include <span>

#include "core/raster.hpp"
#include "core/region.hpp"
#include "kriging/predictor.hpp"

namespace patchmend {

// The largest distance, in rows or columns, that a pixel of the hole may lie from the source.
inline constexpr int kThinDepth = 10;

// Writes the pixels of `hole` from those of `source` alone. The first pass must need no estimate:
// no spectrum and no neighbours. Returns each pixel's most similar source pixel, row by row.
std::vector<Point> restore_thin(Context& context, const Raster& pixels, const Region& hole,
                                const Region& source, std::span<const KrigingOptions> passes);

}  // namespace patchmend
