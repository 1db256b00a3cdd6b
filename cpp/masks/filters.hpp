// The plain filters that the finders are made of. Beyond a picture's edge, the edge's values go on.
#pragma once

#include "core/region.hpp"

namespace patchmend {

// Three bytes a pixel.
using RgbView = View<const uint8_t>;

// The means of a picture's blocks at a level of its pyramid. `box` is in that level's pixels.
Image<uint8_t> reduced(Context& context, View<const uint8_t> picture, int level, Box box);

// Under a Gaussian of that deviation. A wide one is approximated by three boxes.
Image<float> blurred(Context& context, View<const float> plane, float deviation);

// A grey opening: the plane without the light details that no square of that radius fits in.
Image<uint8_t> opened(Context& context, View<const uint8_t> plane, int radius);

// The median of each square of that radius, which is at most 127.
Image<uint8_t> medians(Context& context, View<const uint8_t> plane, int radius);

// The pixels that are no farther than `radius` from the region.
Region within_reach(const Region& region, float radius);

// A region of a level at the full size, with its outline smoothed.
Region enlarged(Context& context, const Region& region, int level);

// For each pixel of `box`, how far it lies inside the region. It is negative outside. The box's
// edge is no outline, and with no outline in the box it is the box's size.
Image<float> signed_depths(Context& context, const Region& region, Box box);

}  // namespace patchmend
