// How well each offset carries the hole's surroundings onto themselves.
//
// A patch sees a few pixels, and deep in the hole only guesses. The known ring around the hole
// sees far: a shift along a line or by a pattern's period fits it well. Patches' costs are
// multiplied by that misfit, measured separately for each part of the hole.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "core/image.hpp"

namespace patchmend {

class OffsetPrior {
 public:
  // One part of the hole.
  struct Cell {
    Image<float> factors;     // by offset; 1 for a typical one
    std::vector<Point> best;  // the offsets with the least
  };

  // The scene has an 8-byte guide, and is `level` halvings from the full size. Its hole is `depth`
  // deep. Offsets go up to `reach`.
  OffsetPrior(Context& context, Scene scene, int level, float depth, int reach);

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
