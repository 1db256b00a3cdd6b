// Guides: the small-integer pictures that methods match on, whatever the user's number type.
#pragma once

#include <vector>

#include "core/context.hpp"
#include "core/raster.hpp"

namespace patchmend {

// How channel values become a guide's first four bytes.
struct Palette {
  std::vector<double> low, scale;  // by channel: (value - low) * scale is clipped to 0..255,
  std::vector<float> mix;          // then weighted by four rows, each ending with a constant
  bool lab = false;                // and the first three bytes turned from sRGB into CIE Lab
};

// One unit of Lab in a guide: the largest round step at which all of sRGB fits a byte.
inline constexpr float kLabScale = 1.25f;

// A scene that owns its memory.
struct Sheet {
  Sheet(Box box, int depth) : guide(box, depth), state(box) {}
  operator Scene() const { return {guide, state}; }

  Image<uint8_t> guide, state;
};

// Writes the guide of the known pixels, and zeroes the rest. The last of 8 bytes is set to 1, so
// that a weighted sum of pixels carries the sum of its weights.
void paint_guide(Context& context, const Raster& pixels, View<const uint8_t> state,
                 const Palette& palette, View<uint8_t> guide);

// The next coarser scene. A pixel is a hole if any of its four is, and a source if all four are,
// so a doubled offset that was allowed still is. Its value is the mean of the known ones.
Sheet halved(Context& context, Scene fine);

// Sets bytes 4 and 5 of an 8-byte guide to `gain` times the mean steepness of byte 0, across and
// down, within `radius`. Halving keeps these when it has smoothed the texture itself away.
void paint_texture(Context& context, Sheet& sheet, int radius, float gain);

}  // namespace patchmend
