// Registers one picture on another by their pixels. It finds the homography T that minimises
//
//   sum over samples p of rho(ours(p) - gain * theirs(T p) - offset) + |T - start|^2 / freedom^2
//
// by Lucas-Kanade from coarse to fine (Bergen et al., 1992), with Geman and McClure's rho.
#pragma once

#include "motion/luma.hpp"

namespace patchmend {

// The bounds on the ratio of our contrast to theirs.
struct GainRange {
  float low, high;
};

// `freedom` is how far, in pixels, the edge of our part may be expected to move by other than a
// shift. The first level is `coarsest`, if we have that.
Transform register_directly(const LumaPyramid& ours, const LumaPyramid& theirs,
                            const Transform& start, GainRange gains, double freedom, int coarsest);

// How the gradients of the two compare at one level.
struct Agreement {
  float misfit = 0;    // 0 if they are equal or both flat, and about 1 if unrelated
  float evidence = 0;  // about how many samples have a clear gradient that agrees
  float gain = 1;
  int seen = 0;                                // samples that both show
  float brightness = 0, their_brightness = 0;  // the means of those that agree
  float deviation = 0;  // of the brightness, in grey steps, from the median difference
};

Agreement compare(const LumaPyramid& ours, const LumaPyramid& theirs, const Transform& transform,
                  GainRange gains, int level);

}  // namespace patchmend
