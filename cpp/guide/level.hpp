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
  // The guide is left to be written, all of it.
  GuideLevel(Box box, int bytes_per_pixel)
      : guide(Image<uint8_t>::uncleared(box, bytes_per_pixel)), state(box) {}
  GuideLevel(Image<uint8_t> states, int bytes_per_pixel)
      : guide(Image<uint8_t>::uncleared(states.box, bytes_per_pixel)), state(std::move(states)) {}
  operator GuideView() const { return {guide, state}; }

  Image<uint8_t> guide, state;
  // Only in a level that was painted from a finer picture: the steepness between that one's pixels.
  Image<uint8_t> grain;
};

}  // namespace patchmend
