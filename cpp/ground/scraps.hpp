// Finds the pixels beside a hole whose colour the ground farther out does not have.
#pragma once

#include "core/raster.hpp"
#include "core/region.hpp"

namespace patchmend {

// Those of `tested`, judged by a sample of `ground`. `scale` takes each channel to grey steps, and
// the first three count.
Region foreign_pixels(Context& context, const Raster& pixels, const Region& tested,
                      const Region& ground, const std::vector<double>& scale);

}  // namespace patchmend
