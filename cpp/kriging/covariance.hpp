// The stationary covariance of a picture near a point, from its windowed power spectrum.
#pragma once

#include <vector>

#include "core/image.hpp"
#include "simd/kernels.hpp"

namespace patchmend {

class LocalCovariance {
 public:
  // The lag of p from q is at code(p) - code(q) in `lags`.
  static int code(Point p) { return p.y * Spectrum::kLags + p.x; }

  // The covariance of a picture without direction or texture.
  void assume_isotropic() { is_measured_ = false; }
  // Uses the pixels that are not NaN in a square of 32 or 64, under a Gaussian window of deviation
  // `width`. Lags wrap around at its side. A share `prior_share` of the result is the isotropic
  // prior. Only the lags of up to `reach` rows are made.
  void measure(View<const float> values, Point centre, int side, float width, float prior_share,
               int reach);

  // For lags of up to 31 rows and columns. It is one at zero.
  const float* lags() const;
  // The pixels' variance under the window.
  float variance() const { return variance_; }

 private:
  struct Bell {
    int side;
    float width;
    std::vector<float> weights;
  };
  const float* bell(int side, float width);

  bool is_measured_ = false;
  float variance_ = 1;
  std::vector<float> lags_ = std::vector<float>(Spectrum::kLags * Spectrum::kLags);
  std::vector<Bell> bells_;  // those that have been needed so far
};

}  // namespace patchmend
