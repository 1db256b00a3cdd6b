// How foreign a source pixel's colour and texture are to a part of the hole.
//
// A match sees only whether a source fits its neighbours, so a cliff may grow out of the sea one
// fitting patch at a time. What belongs in a hole is mostly on the known ring around it. The ring's
// pixels are weighted by their nearness to the hole and to the part, and
//
//   foreignness = max(0, mean distance to the nearest few per cent of them - slack)
//                 * (shallow + depth)
//
// The mean, in grey steps of the guide, is the distance to a measure of Chazal, Cohen-Steiner and
// Merigot (2011). The depth is the part's distance from the ring, in radii. Pixels are stood for by
// the centres of a few clusters.
#pragma once

#include "core/context.hpp"
#include "guide/level.hpp"

namespace patchmend {

class ColourPrior {
 public:
  // The picture has an 8-byte guide, and is `level` halvings from the full size. Its hole has
  // that radius there.
  ColourPrior(Context& context, GuideView picture, int level, float hole_radius);

  // By cluster, for p in or beside the hole. Places are `at_level` halvings from the full size,
  // which is no more than the prior's own.
  const float* foreignness(Point p, int at_level) const {
    return by_cluster_.at(cell(p >> (level_ - at_level)));
  }
  uint8_t cluster(Point from, int at_level) const { return clusters_[from >> (level_ - at_level)]; }

 private:
  Point cell(Point p) const { return {rows_[size_t(p.y)], columns_[size_t(p.x)]}; }

  int level_;
  Image<uint8_t> clusters_;          // of each pixel
  std::vector<int> rows_, columns_;  // of its part
  Image<float> by_cluster_;          // for each part
};

}  // namespace patchmend
