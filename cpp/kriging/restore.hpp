// Restores thin damage by passes of kriging, each learning from the result of the one before.
#pragma once

#include <span>

#include "core/copied_pixels.hpp"
#include "core/region.hpp"
#include "kriging/predictor.hpp"

namespace patchmend {

// The pixels of `hole`, in no fixed order, made from those of `source` alone. An origin is the most
// similar source pixel. The first pass must need no estimate: no spectrum and no neighbours. If
// `grey_step`, a 255th of the picture's range, is above zero, fine detail is then added.
CopiedPixels restore_thin(Context& context, const Raster& pixels, const Region& hole,
                          const Region& source, std::span<const KrigingOptions> passes,
                          double grey_step, uint64_t seed);

}  // namespace patchmend
