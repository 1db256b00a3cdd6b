// A whole picture as it is seen through a map of its places: turned, or from a pole of its sphere.
#pragma once

#include <functional>

#include "source/original.hpp"
#include "source/transform.hpp"

namespace patchmend {

struct Remapped {
  Buffer<uint8_t> values;  // row by row, in the picture's number type; zero where nothing is known
  Buffer<uint8_t> states;  // of the nearest pixels, and zero beyond the picture
};

// `map` takes the box's pixels to places in the original. The source is interpolated by a cubic if
// that is asked for, and any other known pixel is copied from the nearest.
Remapped remap(Context& context, const Original& original, Box box,
               const std::function<Position(Position)>& map, bool interpolates);

// An equirectangular picture in the stereographic projection from one pole, which keeps all angles.
// At the pole, which is the view's origin, a pixel is as large as a row of the picture is high.
struct PolarView {
  Position to_picture(Position p) const;
  Position to_view(Position p) const;

  int height, width;  // of the picture
  bool is_nadir;
};

}  // namespace patchmend
