// Distances to, and squares within, the pixels of a state map that have one of some bits.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "core/image.hpp"

namespace patchmend {

inline constexpr Point kNowhere = {-(1 << 29), -(1 << 29)};

// For each pixel of `area`, the nearest pixel in it that has a bit, or kNowhere. Exact.
Image<Point> nearest(Context& context, View<const uint8_t> state, uint8_t bits, Box area);

// For each pixel of the hole, row by row, a pixel that has a bit, or kNowhere. It is the nearest
// within a box around the hole.
std::vector<Point> nearest_to_hole(Context& context, View<const uint8_t> state, uint8_t bits);

// For each pixel of `area`, the distance to the nearest known pixel; 1 if there is none.
Image<float> distances_to_known(Context& context, View<const uint8_t> state, Box area);

// 1 where every pixel of the square of `radius` lies in the map and has a bit.
Image<uint8_t> erode(View<const uint8_t> state, uint8_t bits, int radius);

// 1 where some pixel of the square of `radius` has a bit, over `area`.
Image<uint8_t> dilate(View<const uint8_t> state, uint8_t bits, int radius, Box area);

// The smallest box around the pixels that have a bit.
Box extent(View<const uint8_t> state, uint8_t bits);

// Calls visit(first pixel, length) for each stretch of row y whose pixels have a bit.
template <class F>
void each_stretch(View<const uint8_t> state, uint8_t bits, int y, F&& visit) {
  const uint8_t* row = state.at({y, state.box.left});
  const uint64_t eight = bits * 0x0101010101010101u;
  for (int x = 0, width = state.box.width(); x < width;) {
    while (x < width && !(row[x] & bits)) ++x;
    const int first = x;
    for (uint64_t word; x + 8 <= width && (std::memcpy(&word, row + x, 8), !(~word & eight));)
      x += 8;
    while (x < width && row[x] & bits) ++x;
    if (x > first) visit(Point{y, state.box.left + first}, x - first);
  }
}

// The pixels that have a bit, row by row.
std::vector<Point> points(View<const uint8_t> state, uint8_t bits);

// The same, thinned evenly to some thousands if there are more: enough to draw from at random.
std::vector<Point> spread_points(View<const uint8_t> state, uint8_t bits);

}  // namespace patchmend
