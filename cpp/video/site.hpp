// A hole in one frame, with the surroundings by which other frames are aligned and judged.
#pragma once

#include "video/sheet.hpp"

namespace patchmend {

// The brightness around a hole at one level of a pyramid.
struct Surround {
  int level = 0;
  Region near;        // in that level's pixels
  Image<float> luma;  // NaN but for the known pixels of `near`
};

class Site {
 public:
  // `part` is some parts of the frame's hole that lie together.
  Site(Context& context, const Footage& own_frame, const Units& frame_units, const Region& part);

  // The site's pixels are numbered row by row: those of the hole, and then those of the ring.
  size_t area() const { return hole_area + ring_area; }
  // Each calls visit(pixel, number).
  template <class F>
  void each_in_hole(F&& visit) const {
    each_in(hole, 0, visit);
  }
  template <class F>
  void each_in_ring(F&& visit) const {
    each_in(ring, hole_area, visit);
  }
  // Calls visit(pixel, number, value) for all, with a field of the cells interpolated there.
  template <class F>
  void each_value(const Field& field, F&& visit) const {
    size_t i = 0;
    for (const Region* region : {&hole, &ring})
      for (const Region::Run run : region->runs())
        each_interpolated(field, cell_level, run,
                          [&](int x, const Four& value) { visit(Point{run.y, x}, i++, value); });
  }

  int lag() const { return 2 << fine_level; }
  // The weight of a pixel of the ring. A cell that lies in the ring weighs about 1.
  float ring_unit() const { return 1 / float(4 << cell_level); }
  // The mean over the hole's pixels within so many cells of p, from each cell's sum.
  float mean_around(const Image<float>& sums, Point p, int radius) const;

  const Footage& frame;
  const Units& units;
  const int cell_level, fine_level;
  const Region hole;
  const Region near;  // the hole, and the pixels around it that count in an alignment
  const Region ring;  // all the source that touches the hole, and some rows of it a little farther
  const size_t hole_area, ring_area;
  const Box cells;  // those of `near`, and two more all around
  const Sheet own;
  Surround fine, coarse;

  // By cell.
  Image<float> hole_pixels, ring_weights;
  std::vector<Point> judged;   // the cells that the hole's pixels are interpolated from
  std::vector<Point> between;  // the upper left of each four that a pixel of the site lies between
  Image<float> depth;          // the hole's mean distance from the known, in pixels of `fine`
  Image<float> roughness;      // 1 + the typical squared step over lag() pixels in the ring nearby
  Image<float> spatial_variance;  // the squared error to expect of a fill from this frame alone

 private:
  template <class F>
  static void each_in(const Region& region, size_t i, F&& visit) {
    for (const auto [y, left, right] : region.runs())
      for (int x = left; x < right; ++x) visit(Point{y, x}, i++);
  }

  void list_cells();
  void measure_depth();
  Image<float> measure_contrast();
};

}  // namespace patchmend
