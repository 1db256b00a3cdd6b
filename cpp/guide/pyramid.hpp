// The first level of a guide, and the step from one to the next.
#pragma once

#include "core/context.hpp"
#include "core/region.hpp"
#include "guide/level.hpp"

namespace patchmend {

// The states of a window, some halvings from the picture, with the guide still to be painted. A
// pixel is a hole if any of its block is, and otherwise known or source if all of that is.
GuideLevel level_of(Box window, int bytes_per_pixel, const Region& known, const Region& source,
                    const Region& hole, int halvings);

// The next coarser level. A pixel is a hole if any of its four is, and a source if all four are,
// so a doubled offset that was allowed still is. Its value is the mean of the known ones.
GuideLevel halved(Context& context, GuideView fine);

// The same under the binomial filter (1, 3, 3, 1) in rows and columns: a Gaussian pyramid's step.
GuideLevel smoothly_halved(Context& context, GuideView fine);

}  // namespace patchmend
