// Where the content of a hole comes from. A search or a montage makes it, and rendering reads it.
#pragma once

#include <vector>

#include "source/transform.hpp"

namespace patchmend {

// One source for each pixel: the place that its piece's transform takes it to.
struct SourceMap {
  Image<int32_t> pieces;  // negative outside the hole, and reaching at least one pixel beyond it
  std::vector<Transform> transforms;
};

// Sources that overlap. Each cell is a square patch of `radius`, centred on a multiple of `stride`.
struct PatchSources {
  struct Source {
    Point offset;
    float weight = 0, gain = 1;
  };

  // The cells whose patches cover p. Over the hole, each of them has a source.
  Box covering(Point p) const {
    const auto first = [&](int v) { return (std::max(v - radius, 0) + stride - 1) / stride; };
    return Box{first(p.y), first(p.x), (p.y + radius) / stride + 1, (p.x + radius) / stride + 1} &
           cells.box;
  }

  int radius, stride;
  Image<Source> cells;
};

}  // namespace patchmend
