// The directions of a picture's edges, by which two pictures are compared whatever their contrast.
#pragma once

#include "masks/filters.hpp"

namespace patchmend {

// A full slope has this length. One of kHalfStep grey steps across two pixels has half of it.
inline constexpr float kFullSlope = 127, kHalfStep = 8;

// For each pixel, the gradient down and across, with its length squeezed to under kFullSlope.
Image<int8_t> slopes_of(Context& context, View<const uint8_t> grey);

// For each square of that side, the mean product of two pictures' slopes, in full slopes squared.
Image<float> slope_products(Context& context, View<const int8_t> ours, View<const int8_t> theirs,
                            int side);

}  // namespace patchmend
