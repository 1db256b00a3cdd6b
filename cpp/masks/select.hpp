// The thing that lies within a loose area, after GrabCut (Rother et al., 2004).
//
// At a coarse level, colour models and the outline are found in turn. So is the slack: how deep in
// the area the outline tends to run. A lasso has about the same slack all around, which then says
// much, and a box does not. Each finer level cuts only a band around the outline.
#pragma once

#include "masks/filters.hpp"

namespace patchmend {

// `around` is not empty. `kept` is no part of the thing, but its edge says nothing of the slack.
Region select_thing(Context& context, RgbView picture, const Region& around, const Region& kept);

}  // namespace patchmend
