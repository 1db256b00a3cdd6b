// A set of pixels as runs along rows. Its operations cost by the set, not by the picture.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "core/image.hpp"

namespace patchmend {

class Region {
 public:
  struct Run {
    int y, left, right;
  };

  Region() = default;
  // The non-zero pixels of a mask.
  Region(Context& context, View<const uint8_t> mask);
  explicit Region(Box box);
  explicit Region(const std::vector<Box>& boxes);  // they may overlap

  // Sorted by row, then column. No two touch.
  const std::vector<Run>& runs() const { return runs_; }
  int64_t area() const;
  Box box() const;
  // Row by row: all pixels, or if there are more than `most`, that many spread evenly.
  std::vector<Point> points(int64_t most = INT64_MAX) const;
  // The largest distance from a pixel to the outside, in rows or columns, within `frame`.
  int depth(Box frame) const;

  Region within(Box box) const;
  Region operator&(const Region& other) const;
  Region operator|(const Region& other) const;
  Region operator-(const Region& other) const;
  // With a square of side 2 * radius + 1. What lies outside `frame` counts as part of the region.
  Region eroded(int radius, Box frame) const;
  Region dilated(int radius) const;
  // For each square of a grid that has some of its pixels, the box around those. Row by row.
  std::vector<Box> squares(int side) const;
  // The 8-connected parts.
  std::vector<Region> parts() const;

  // Calls visit(run) for the part of each run that lies in `box`.
  template <class F>
  void each_run(Box box, F&& visit) const {
    auto run = std::partition_point(runs_.begin(), runs_.end(),
                                    [&](const Run& r) { return r.y < box.top; });
    for (; run != runs_.end() && run->y < box.bottom; ++run) {
      const Run part{run->y, std::max(run->left, box.left), std::min(run->right, box.right)};
      if (part.left < part.right) visit(part);
    }
  }
  void paint(View<uint8_t> canvas, uint8_t value) const;

 private:
  Region moved(int rows) const;
  void append(Run run);

  std::vector<Run> runs_;
};

}  // namespace patchmend
