// Restores thin damage by passes of kriging, each learning from the result of the one before.
#pragma once

#include <span>

#include "kriging/surroundings.hpp"

namespace patchmend {

// Writes the pixels of `hole` from those of `source` alone. The first pass must need no estimate:
// no spectrum and no neighbours. If `level`, a 255th of the picture's range, is above zero, fine
// detail is then added. Returns each pixel's most similar source pixel, row by row.
std::vector<Point> restore_thin(Context& context, const Raster& pixels, const Region& hole,
                                const Region& source, std::span<const KrigingOptions> passes,
                                double level, uint64_t seed);

}  // namespace patchmend
