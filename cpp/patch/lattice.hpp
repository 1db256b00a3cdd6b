// The patches of one level that touch the hole, and the source patches that they may match.
#pragma once

#include <span>
#include <vector>

#include "core/context.hpp"
#include "core/image.hpp"
#include "core/random.hpp"

namespace patchmend {

class Lattice {
 public:
  struct Target {
    Point at;
    float depth, weight;
    bool whole;  // every pixel of its patch is known or in the hole
  };

  // The guide has 8 bytes a pixel and room after its last. Targets are `stride` apart, at most
  // radius + 1. One at depth d in the hole weighs falloff^-d, and one outside it 1.
  Lattice(Context& context, Scene scene, int radius, int stride, double falloff);

  bool allows(Point centre) const { return allowed_.get(centre); }
  Point any_source(Random& random) const { return sources_[size_t(random.below(sources_.size()))]; }
  // The number of the target at a multiple of the stride, or -1.
  int32_t target(Point cell) const { return numbers_.get(cell, -1); }
  // The numbers of the targets whose centres lie in rows top..bottom-1.
  std::pair<size_t, size_t> in_rows(int top, int bottom) const;
  // The cells of the targets whose patches cover p.
  Box covering(Point p) const {
    const auto first = [&](int v) { return (std::max(v - radius, 0) + stride - 1) / stride; };
    return Box{first(p.y), first(p.x), (p.y + radius) / stride + 1, (p.x + radius) / stride + 1} &
           numbers_.box;
  }

  const Scene scene;
  const int radius, stride;
  const Box hole;
  std::vector<Target> targets;  // row by row

 private:
  Image<uint8_t> allowed_;
  Image<int32_t> numbers_;
  std::vector<Point> sources_;
};

}  // namespace patchmend
