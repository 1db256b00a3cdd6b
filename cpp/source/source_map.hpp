// Where the content of a hole comes from. A search or a montage makes it, and rendering reads it.
#pragma once

#include <vector>

#include "core/region.hpp"
#include "source/transform.hpp"

namespace patchmend {

// One source for each pixel: the place that its piece's transform takes it to.
struct SourceMap {
  // Calls visit(first pixel, length, transform) for each piece's part of a run of the hole.
  template <class F>
  void each_stretch(Region::Run run, F&& visit) const {
    const int32_t* row = pieces.at({run.y, run.left});
    for (int first = 0, x = 0, length = run.right - run.left; first < length; first = x) {
      while (x < length && row[x] == row[first]) ++x;
      visit(Point{run.y, run.left + first}, x - first, transforms[size_t(row[first])]);
    }
  }

  Image<int32_t> pieces;  // what it holds outside the hole means nothing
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
