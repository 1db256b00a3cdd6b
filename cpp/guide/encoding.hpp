// From the user's channels and number range to a guide's bytes.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "core/raster.hpp"

namespace patchmend {

// How channel values become a guide's first four bytes.
struct GuideEncoding {
  std::vector<double> low, scale;  // by channel: (value - low) * scale is clipped to 0..255,
  std::vector<float> mix;          // then weighted by four rows, each ending with a constant
  bool lab = false;                // and the first three bytes turned from sRGB into CIE Lab
};

// One unit of Lab in a guide: the largest round step at which all of sRGB fits a byte.
inline constexpr float kLabScale = 1.25f;

// Writes the guide of the known pixels, and zeroes the rest. The last of 8 bytes is set to 1, so
// that a weighted sum of pixels carries the sum of its weights.
void paint_guide(Context& context, const Raster& pixels, View<const uint8_t> state,
                 const GuideEncoding& encoding, View<uint8_t> guide);

}  // namespace patchmend
