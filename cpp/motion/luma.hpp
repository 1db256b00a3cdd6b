// The brightness of a part of a picture at several sizes: what two pictures are registered by.
#pragma once

#include <array>
#include <vector>

#include "core/raster.hpp"
#include "core/region.hpp"
#include "source/transform.hpp"

namespace patchmend {

// At a place that has pixels all around it.
template <class Real>
inline float bilinear(const float* data, ptrdiff_t stride, Real y, Real x) {
  const int row = int(y), column = int(x);
  const float *upper = data + row * stride + column, *lower = upper + stride;
  const float v = float(y - Real(row)), u = float(x - Real(column));
  const float a = upper[0] + u * (upper[1] - upper[0]), b = lower[0] + u * (lower[1] - lower[0]);
  return a + v * (b - a);
}

// One level, lightly smoothed, in the picture's coordinates at that level. NaN is unknown.
struct Plane : Image<float> {
  struct Sample {
    float y, x, value, down, across;  // the last two are its gradient
  };

  // Bilinear, and NaN outside.
  float read(Position p) const { return read(p.y, p.x); }
  template <class Real>
  float read(Real y, Real x) const {
    y -= Real(box.top), x -= Real(box.left);
    if (!(y >= 0 && x >= 0 && y < Real(box.height() - 1) && x < Real(box.width() - 1))) return NAN;
    return bilinear(data, stride(), y, x);
  }

  std::vector<Sample> samples;  // the steepest pixel in each cell of a grid
};

// The next level of a plane. A pixel is known if two of its four are.
Image<float> halved(View<const float> fine);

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
