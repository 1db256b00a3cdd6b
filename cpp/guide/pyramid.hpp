// The step from one level of a guide to the next.
#pragma once

#include "core/context.hpp"
#include "guide/level.hpp"

namespace patchmend {

// The next coarser level. A pixel is a hole if any of its four is, and a source if all four are,
// so a doubled offset that was allowed still is. Its value is the mean of the known ones.
GuideLevel halved(Context& context, GuideView fine);

// The same under the binomial filter (1, 3, 3, 1) in rows and columns: a Gaussian pyramid's step.
GuideLevel smoothly_halved(Context& context, GuideView fine);

}  // namespace patchmend
