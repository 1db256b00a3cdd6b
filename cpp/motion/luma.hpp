// The brightness of a part of a picture at several sizes: what two pictures are registered by.
#pragma once

#include <array>
#include <vector>

#include "core/raster.hpp"
#include "core/region.hpp"
#include "source/transform.hpp"

namespace patchmend {

// One level, lightly smoothed, in the picture's coordinates at that level. NaN is unknown.
struct Plane : Image<float> {
  struct Sample {
    float y, x, value, down, across;  // the last two are its gradient
  };

  // Bilinear, and NaN outside.
  float read(Position p) const {
    const double y = p.y - box.top, x = p.x - box.left;
    if (!(y >= 0 && x >= 0 && y < box.height() - 1 && x < box.width() - 1)) return NAN;
    const int row = int(y), column = int(x);
    const float *upper = data + row * stride() + column, *lower = upper + stride();
    const float v = float(y - row), u = float(x - column);
    const float a = upper[0] + u * (upper[1] - upper[0]), b = lower[0] + u * (lower[1] - lower[0]);
    return a + v * (b - a);
  }

  std::vector<Sample> samples;  // the steepest pixel in each cell of a grid
};

class LumaPyramid {
 public:
  // Reads the `known` pixels in a window, from level `finest` up. Brightness is the sum of the
  // channels times their `weights`, plus the last weight. It should span about 0 to 255.
  LumaPyramid(Context& context, const Raster& pixels, const Region& known, Box window, int finest,
              const std::vector<double>& weights, int most_samples);

  int finest() const { return finest_; }
  int coarsest() const { return finest_ + int(levels_.size()) - 1; }
  const Plane& operator[](int level) const { return levels_[size_t(level - finest_)]; }
  Position middle() const { return middle_; }

 private:
  int finest_;
  Position middle_;
  std::vector<Plane> levels_;
};

}  // namespace patchmend
