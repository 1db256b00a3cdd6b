// The patches of one level that touch the hole, and the source patches that they may match.
#pragma once

#include <span>
#include <vector>

#include "core/context.hpp"
#include "core/random.hpp"
#include "guide/level.hpp"

namespace patchmend {

class PatchGrid {
 public:
  struct Target {
    Point at;
    float depth, weight;
    bool whole;  // every pixel of its patch is known or in the hole
  };

  // The guide has 8 bytes a pixel and room after its last. Targets are `stride` apart, at most
  // radius + 1. One at depth d in the hole weighs falloff^-d, and one outside it 1.
  PatchGrid(Context& context, GuideView picture, int radius, int stride, double falloff);

  bool allows(Point centre) const { return allowed_.get(centre); }
  Point any_source(Random& random) const { return sources_[size_t(random.below(sources_.size()))]; }
  // The number of the target at a multiple of the stride, or -1.
  int32_t target(Point cell) const { return numbers_.get(cell, -1); }
  // The numbers of the targets whose centres lie in rows top..bottom-1.
  std::pair<size_t, size_t> in_rows(int top, int bottom) const;
  // The box of the cells that have targets.
  Box cells() const { return numbers_.box; }

  const GuideView picture;
  const int radius, stride;
  const Box hole;
  std::vector<Target> targets;  // row by row

 private:
  Image<uint8_t> allowed_;
  Image<int32_t> numbers_;
  std::vector<Point> sources_;
};

}  // namespace patchmend
