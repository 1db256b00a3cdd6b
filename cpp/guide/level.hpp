// Guides: the small-integer pictures that methods match on, whatever the user's number type.
#pragma once

#include "core/image.hpp"

namespace patchmend {

// What a method works on: 4 or 8 bytes a pixel to match by, and each pixel's state.
struct GuideView {
  View<const uint8_t> guide, state;
};

// One level of a pyramid, which owns its memory.
struct GuideLevel {
  GuideLevel(Box box, int bytes_per_pixel) : guide(box, bytes_per_pixel), state(box) {}
  operator GuideView() const { return {guide, state}; }

  Image<uint8_t> guide, state;
};

}  // namespace patchmend
