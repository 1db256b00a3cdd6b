// Finds the known pixels beside a hole that belong to the removed object, and not to the ground:
// the soft edge that a tight mask misses, and stray pixels. A fill that matched them would spread
// their colour inward.
//
// A soft edge shows as a step between the first pixel and the one just behind it that is larger,
// along a whole stretch of the outline, than the same step further out. A stray pixel is unlike
// everything that lies behind it.
#pragma once

#include "core/raster.hpp"
#include "core/region.hpp"

namespace patchmend {

struct Halo {
  Region soft_edge, strays;
};

// `scale` takes each channel to grey steps.
Halo find_halo(Context& context, const Raster& pixels, const Region& hole, const Region& known,
               const std::vector<double>& scale);

}  // namespace patchmend
