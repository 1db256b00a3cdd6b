// One level of Liu and Caselles, "Exemplar-based Image Inpainting using Multiscale Graph Cuts"
// (2013): alpha-expansion of the offset map under eq. 2, 9 and 11.
//
// The guide has 8 bytes a pixel, of which the last is not used.
#pragma once

#include <span>
#include <vector>

#include "core/context.hpp"
#include "guide/level.hpp"

namespace patchmend {

struct LiuEnergy {
  int radius;              // of the data term's patch
  int band;                // how near a known pixel the data term applies, if its patch has one
  bool diagonals;          // 8 neighbours
  double falloff;          // k1
  double smoothness;       // lambda
  double regulariser;      // epsilon of eq. 9; 0 for none
  double truncation;       // k2 of eq. 9
  double penalty;          // beta1 of eq. 11; 0 for none
  double penalty_falloff;  // k2 of eq. 11
};

// Improves `offsets`, one for each pixel of the hole row by row, each leading to a source pixel.
// The labels are offsets, or if `relative`, shifts of the offsets as they were given.
// Returns the energy before the first cycle and after each.
std::vector<double> liu(Context& context, GuideView picture, const LiuEnergy& energy,
                        std::span<Point> offsets, std::span<const Point> labels, bool relative,
                        int cycles);

}  // namespace patchmend
