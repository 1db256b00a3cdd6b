// Texture features, after Liu and Caselles (2013) and Newson et al. (2014).
#pragma once

#include "core/context.hpp"
#include "guide/level.hpp"

namespace patchmend {

// Sets bytes 4 and 5 of an 8-byte guide to `gain` times the mean steepness of byte 0, across and
// down, within `radius`, or its grain where that is steeper. Halving keeps these when it has
// smoothed the texture itself away.
void paint_texture(Context& context, GuideLevel& level, int radius, float gain);

}  // namespace patchmend
