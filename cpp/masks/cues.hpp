// What the motion between two frames says of where a thing now is.
//
// The flow is split into the thing's own motion and the background's, and each is carried on across
// the outline. A pixel is the thing's if the first finds its colour again in the last frame better
// than the second does, and if its own flow is more like the first.
#pragma once

#include "masks/filters.hpp"
#include "motion/flow.hpp"

namespace patchmend {

struct Cues {
  Image<float> depths;  // how far inside the last outline the thing's motion leads, in pixels
  Image<float> odds;    // of being the thing's, as logarithms
};

// Over `window`. `backward` leads from `picture` to `before`, in which the thing was `last`, and
// `mean` is the thing's mean move that way.
Cues cues_of_motion(Context& context, RgbView picture, RgbView before, const Region& last,
                    const Flow& backward, const Four& mean, Box window);

}  // namespace patchmend
