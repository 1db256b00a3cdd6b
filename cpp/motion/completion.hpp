// Makes a dense flow of the matches of patches, which some cells lack. It minimises
//
//   sum over cells of rho((u - match)' certainty (u - match))
//     + smoothness * sum over neighbours of sqrt(|u - u'|^2 + soft^2)
//
// by one step of reweighted least squares for each level of a pyramid. The second term is a total
// variation, which keeps the step at the outline of a moving thing.
#pragma once

#include "motion/field.hpp"

namespace patchmend {

struct Match {
  float down = 0, across = 0;
  float yy = 0, xx = 0, yx = 0;  // the certainty: the inverse of its covariance, or zero for none
};

// `moves` holds the first guess, and gets the result in its first two values.
void complete(Field& moves, const Image<Match>& matches, float smoothness);

// To the total variation a ramp across a hole costs no more than a step. This turns a completed
// flow's steep ramps into steps, which lie where the nearest match changes from one motion to the
// other.
void sharpen(Context& context, Field& moves, const Image<Match>& matches, float smoothness);

}  // namespace patchmend
