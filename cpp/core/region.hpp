// A set of pixels as runs along rows. Its operations cost by the set, not by the picture.
#pragma once

#include <span>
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
  static Region union_of(std::span<const Region* const> regions);

  // Sorted by row, then column. No two touch.
  const std::vector<Run>& runs() const { return runs_; }
  int64_t area() const;
  Box box() const;
  // Row by row: all pixels, or if there are more than `most`, that many spread evenly.
  std::vector<Point> points(int64_t most = INT64_MAX) const;
  // About so many pixels, up to twice as many. Unlike those, they always reach the last rows.
  std::vector<Point> about(int64_t count) const {
    return points(area() / std::max<int64_t>(1, area() / count));
  }
  // The largest distance from a pixel to the outside, in rows or columns, within `frame`.
  int depth(Box frame) const;

  Region within(Box box) const;
  Region moved(Point by) const;
  // The pixels that it touches, so many levels up a pyramid.
  Region at_level(int level) const;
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
  // Those parts that are at least so many pixels high or wide, together.
  Region long_parts(int length) const;

  // Calls visit(run) for the part of each run that lies in `box`.
  template <class F>
  void each_run(Box box, F&& visit) const {
    if (box.empty()) return;
    for (auto run = first_after(runs_.begin(), {box.top, box.left});
         run != runs_.end() && run->y < box.bottom;) {
      if (run->right <= box.left) {
        run = first_after(run, {run->y, box.left});
      } else if (run->left >= box.right) {
        run = first_after(run, {run->y + 1, box.left});
      } else {
        visit(Run{run->y, std::max(run->left, box.left), std::min(run->right, box.right)});
        ++run;
      }
    }
  }
  // Null if p is not in the region.
  const Run* run_at(Point p) const {
    const auto run = first_after(runs_.begin(), p);
    return run != runs_.end() && run->y == p.y && run->left <= p.x ? &*run : nullptr;
  }
  void paint(View<uint8_t> canvas, uint8_t value) const;

 private:
  using Iterator = std::vector<Run>::const_iterator;

  // The first run from `start` on that ends after p. It is found the sooner, the nearer it is.
  Iterator first_after(Iterator start, Point p) const {
    const auto before = [p](const Run& run) {
      return run.y != p.y ? run.y < p.y : run.right <= p.x;
    };
    ptrdiff_t step = 1;
    for (; step < runs_.end() - start && before(start[step]); step *= 2) start += step;
    return std::partition_point(start, start + std::min(step, runs_.end() - start), before);
  }
  void append(Run run);
  std::pair<std::vector<size_t>, size_t> numbered_parts() const;

  std::vector<Run> runs_;
};

// The states of a window's blocks, some halvings from the picture, counted from its corner. A block
// is a hole if any of it is, and otherwise known or source if all of it is.
Image<uint8_t> block_states(Box window, const Region& known, const Region& source,
                            const Region& hole, int halvings);

}  // namespace patchmend
