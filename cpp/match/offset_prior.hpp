// How well each offset carries the hole's surroundings onto themselves.
//
// A patch sees a few pixels, and deep in the hole only guesses. The known ring around the hole
// sees far: a shift along a line or by a pattern's period fits it well. Each part of the hole has
// a factor for each offset d, which multiplies its patches' costs:
//
//   factor(d) = ((ssd(d) + noise) / (typical + noise))^1.75
//
// ssd(d) is the mean squared difference between the ring and the source d away, weighted by
// nearness to the hole and to that part. It is shrunk towards `typical`, the mean over all d.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "guide/level.hpp"

namespace patchmend {

class OffsetPrior {
 public:
  // One part of the hole.
  struct Cell {
    Image<float> factors;       // by offset; 1 for a typical one
    std::vector<Point> best;    // the offsets with the least
    std::vector<Point> minima;  // the same, of those that have less than their neighbours
  };

  // The picture has an 8-byte guide, and is `level` halvings from the full size. Its hole has
  // that radius there. Offsets go up to `reach`.
  OffsetPrior(Context& context, GuideView picture, int level, float hole_radius, int reach);

  // For a pixel in or beside the hole, `at_level` halvings from the full size.
  const Cell& cell(Point p, int at_level) const {
    const Point q = rescaled(p, at_level, level) - hole_.corner();
    const Box all = numbers_.box;
    return cells_[size_t(numbers_[{std::clamp(q.y / pitch_, 0, all.bottom - 1),
                                   std::clamp(q.x / pitch_, 0, all.right - 1)}])];
  }
  float factor(const Cell& cell, Point offset, int at_level) const {
    const Point d = rescaled(offset, at_level, level);
    return cell.factors[{std::clamp(d.y, -reach_, reach_), std::clamp(d.x, -reach_, reach_)}];
  }
  static Point rescaled(Point p, int from, int to) {
    if (from >= to) return p * (1 << (from - to));
    const int half = 1 << (to - from - 1);
    return {(p.y + half) >> (to - from), (p.x + half) >> (to - from)};
  }

  const int level;

 private:
  Box hole_;
  int pitch_, reach_;
  Image<int32_t> numbers_;   // of the cells
  std::vector<Cell> cells_;  // the first is for places away from the hole
};

}  // namespace patchmend
