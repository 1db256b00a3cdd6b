// The stationary covariance of a picture near a point, from its windowed power spectrum.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "core/image.hpp"

namespace patchmend {

class LocalCovariance {
 public:
  // `side` is a power of two. Lags wrap around at it, so it should be twice the longest.
  explicit LocalCovariance(int side);

  // The covariance of a picture without direction or texture.
  void assume_isotropic();
  // Uses the pixels of `values` where `present` is 1, under a Gaussian window of deviation `width`.
  // A share `prior_share` of the result is the isotropic prior.
  void measure(View<const float> values, View<const float> present, Point centre, float width,
               float prior_share);

  // One at lag zero.
  float operator()(Point lag) const { return real_(lag.x & (side_ - 1), lag.y & (side_ - 1)); }
  // The pixels' variance under the window.
  float variance() const { return variance_; }

 private:
  void transform();
  void transform_columns();

  int side_;
  float variance_ = 1;
  Eigen::ArrayXXf real_, imaginary_, isotropic_prior_;
  std::vector<float> cosines_, sines_;
  std::vector<int> reversed_;
};

}  // namespace patchmend
