#include "kriging/covariance.hpp"

#include <Eigen/Core>
#include <cmath>
#include <numbers>

namespace patchmend {
namespace {

// This is added to the squared frequency, so the prior's power stops rising towards zero. A smaller
// value lets the prior reach further.
constexpr double kPriorFloor = 0.02;

constexpr int kLags = Spectrum::kLags, kZeroLag = kLags / 2 * (kLags + 1);

const float* turns() {
  static const std::vector<float> table = [] {
    std::vector<float> all;
    for (int k = 0; k < Spectrum::kTurn; ++k) {
      const double angle = 2 * std::numbers::pi * k / Spectrum::kTurn;
      all.push_back(float(std::cos(angle))), all.push_back(float(std::sin(angle)));
    }
    return all;
  }();
  return table.data();
}

// Its power falls with the cube of the frequency, as in photographs.
const float* isotropic_prior() {
  static const Eigen::MatrixXf table = [] {
    const auto cosine = [](Eigen::Index steps) {
      return double(turns()[2 * (steps * (Spectrum::kTurn / kLags) & (Spectrum::kTurn - 1))]);
    };
    using Matrix = Eigen::MatrixXd;
    const Matrix power = Matrix::NullaryExpr(kLags, kLags, [&](auto y, auto x) {
      const double square = 4 + kPriorFloor - 2 * cosine(y) - 2 * cosine(x);
      return 1 / (square * std::sqrt(square));
    });
    const Matrix waves = Matrix::NullaryExpr(
        kLags, kLags, [&](auto frequency, auto k) { return cosine(frequency * (k - kLags / 2)); });
    const Matrix lags = waves.transpose().lazyProduct(Matrix(power.lazyProduct(waves)));
    return Eigen::MatrixXf((lags / lags(kLags / 2, kLags / 2)).cast<float>());
  }();
  return table.data() + kZeroLag;
}

}  // namespace

const float* LocalCovariance::lags() const {
  return is_measured_ ? lags_.data() + kZeroLag : isotropic_prior();
}

// It is lowered so that it ends at zero.
const float* LocalCovariance::bell(int side, float width) {
  for (const Bell& known : bells_)
    if (known.side == side && known.width == width) return known.weights.data();
  const Eigen::ArrayXf away =
      Eigen::ArrayXf::LinSpaced(side, 0, float(side - 1)) - float(side - 1) / 2;
  Eigen::ArrayXf gaussian = (away.square() / (-2 * width * width)).exp();
  gaussian = (gaussian - gaussian[0]) / (1 - gaussian[0]);
  bells_.push_back({side, width, {gaussian.begin(), gaussian.end()}});
  return bells_.back().weights.data();
}

void LocalCovariance::measure(View<const float> values, Point centre, int side, float width,
                              float prior_share, int reach) {
  const Spectrum task{.values = values.at(centre - Point{side / 2, side / 2}),
                      .stride = values.stride(),
                      .side = side,
                      .bell = bell(side, width),
                      .turns = turns(),
                      .prior = isotropic_prior(),
                      .prior_share = prior_share,
                      .reach = reach};
  variance_ = kernels().local_covariance(task, lags_.data() + kZeroLag);
  is_measured_ = variance_ > 0;
}

}  // namespace patchmend
