#include "kriging/covariance.hpp"

#include <cmath>
#include <numbers>

#include "simd/kernels.hpp"

namespace patchmend {
namespace {

// This is added to the squared frequency, so the prior's power stops rising towards zero. A smaller
// value lets the prior reach further.
constexpr float kPriorFloor = 0.02f;

}  // namespace

LocalCovariance::LocalCovariance(int side)
    : side_(side),
      real_(side, side),
      imaginary_(Eigen::ArrayXXf::Zero(side, side)),
      reversed_(size_t(side)) {
  for (int k = 0; k < side; ++k) {
    cosines_.push_back(float(std::cos(2 * std::numbers::pi * k / side)));
    sines_.push_back(float(std::sin(2 * std::numbers::pi * k / side)));
    reversed_[size_t(k)] = reversed_[size_t(k / 2)] / 2 + (k & 1) * side / 2;
  }
  Box{0, 0, side, side}.each([&](Point k) {  // power falls as frequency^-3, as in photographs
    const float square = 4 + kPriorFloor - 2 * cosines_[size_t(k.y)] - 2 * cosines_[size_t(k.x)];
    real_(k.x, k.y) = 1 / (square * std::sqrt(square));
  });
  transform();
  isotropic_prior_ = real_ / real_(0, 0);
}

void LocalCovariance::assume_isotropic() { real_ = isotropic_prior_; }

void LocalCovariance::transform_columns() {
  for (int k = 0; k < side_; ++k)
    if (const int other = reversed_[size_t(k)]; k < other) {
      real_.col(k).swap(real_.col(other));
      imaginary_.col(k).swap(imaginary_.col(other));
    }
  kernels().butterflies(real_.data(), imaginary_.data(), side_, cosines_.data(), sines_.data());
}

// The result is transposed, so that two transforms in a row are not.
void LocalCovariance::transform() {
  transform_columns();
  real_.transposeInPlace();
  imaginary_.transposeInPlace();
  transform_columns();
}

void LocalCovariance::measure(View<const float> values, View<const float> present, Point centre,
                              float width, float prior_share) {
  using Row = Eigen::Map<const Eigen::ArrayXf>;
  const Eigen::ArrayXf away =
      Eigen::ArrayXf::LinSpaced(side_, 0, float(side_ - 1)) - float(side_ - 1) / 2;
  Eigen::ArrayXf gaussian = (away.square() / (-2 * width * width)).exp();
  gaussian = (gaussian - gaussian[0]) / (1 - gaussian[0]);
  const Point corner = centre - Point{side_ / 2, side_ / 2};
  Eigen::ArrayXXf& window = imaginary_;
  for (int y = 0; y < side_; ++y) {
    window.col(y) = gaussian[y] * gaussian * Row(present.at(corner + Point{y, 0}), side_);
    real_.col(y) = Row(values.at(corner + Point{y, 0}), side_);
  }
  real_ = window * (real_ - (window * real_).sum() / (window.sum() + 1e-9f));
  const float energy = real_.square().sum();
  variance_ = energy / (window.square().sum() + 1e-9f);
  if (!(energy > 1e-20f)) return assume_isotropic();
  imaginary_.setZero();
  transform();
  real_ = (real_.square() + imaginary_.square()) * (1 / energy) + 1e-9f;
  imaginary_.setZero();
  transform();
  real_ = real_ * ((1 - prior_share) / real_(0, 0)) + prior_share * isotropic_prior_;
}

}  // namespace patchmend
