// What a hole should look like where the user or a line has said so, at one level of a guide.
#pragma once

#include "core/image.hpp"

namespace patchmend {

struct Sketch {
  explicit Sketch(Box box) : pixels(box, 8), shares(box), guessed(box) {}

  Image<uint8_t> pixels;  // as an 8-byte guide's
  Image<float> shares;    // how far each is to be followed, from 0 to 1
  Image<float> guessed;   // the opacity of the rough picture that the user has given
};

}  // namespace patchmend
