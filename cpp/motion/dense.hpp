// The dense flow between two frames in a row, both ways, in a window around their holes.
#pragma once

#include "motion/flow.hpp"
#include "motion/luma.hpp"

namespace patchmend {

// From our frame to theirs, and back. `camera` takes ours to theirs, and `gain` is our contrast
// over theirs. `earlier` is the flow from their frame to the one before it, which is likely to go
// on. The window is in full-size pixels.
std::pair<Flow, Flow> dense_flows(Context& context, const LumaPyramid& ours,
                                  const LumaPyramid& theirs, const Transform& camera, float gain,
                                  Box window, const Flow& earlier);

}  // namespace patchmend
