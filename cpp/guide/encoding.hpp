// From the user's channels and number range to a guide's bytes.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "core/raster.hpp"
#include "guide/level.hpp"

namespace patchmend {

// How channel values become a guide's first four bytes.
struct GuideEncoding {
  std::vector<double> low, scale;  // by channel: (value - low) * scale is clipped to 0..255,
  std::vector<float> mix;          // then weighted by four rows, each ending with a constant
  bool lab = false;                // and the first three bytes turned from sRGB into CIE Lab

  // In this order of arguments a NaN becomes 0.
  float grey_steps(double value, int channel) const {
    const size_t c = size_t(channel);
    return float(std::min(255.0, std::max(0.0, (value - low[c]) * scale[c])));
  }
  // Whether the pixels are bytes that are their own grey steps.
  bool keeps_bytes(const Raster& pixels) const;
};

// One unit of Lab is this many grey steps of a guide. It is the largest round number at which all
// of sRGB fits a byte.
inline constexpr float kLabScale = 1.25f;

// Writes the guide of the known pixels, and zeroes the rest. The last of 8 bytes is set to 1, so
// that a weighted sum of pixels carries the sum of its weights. A level that is some halvings from
// the picture gets the means of its blocks, and their grain. No other pixel is read.
void paint_guide(Context& context, const Raster& pixels, const GuideEncoding& encoding,
                 int halvings, GuideLevel& level);

// A guide is painted at most this many levels above its picture, since the sums over its blocks
// have 16 bits.
inline constexpr int kMostHalvings = 8;

}  // namespace patchmend
