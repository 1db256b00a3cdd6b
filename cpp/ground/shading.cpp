#include "ground/shading.hpp"

#include <Eigen/Cholesky>
#include <cmath>

namespace patchmend {
namespace {

using Eigen::Index;

// This penalty for each pixel holds back a slope or a dome that the pixels say little about. With
// less, a halo is taken for a dome.
constexpr float kRidge = 0.005f;
// Ground is flat only if its grain and its ripple have root mean squares of at most this many grey
// steps. Higher bounds flatten real textures.
constexpr float kMostGrain = 10, kMostRipple = 3;
// Blotches lie between those two in size. They may reach kMostBlotches grey steps, plus
// kBlotchesPerGrain times the grain.
constexpr float kMostBlotches = 0.35f, kBlotchesPerGrain = 0.25f;
// A pixel is an outlier if it is off by kOutlier grey steps, plus kOutlierPerGrain times the grain.
constexpr float kOutlier = 2, kOutlierPerGrain = 5;
// Blotches are means over three cells of kBlotch pixels each way. The ripple's cells are three
// times as wide, or kRippleShare of the hole's side if that is more.
constexpr int kBlotch = 3;
constexpr float kRippleShare = 0.06f;
// Grain of more than kFaintPattern grey steps is a pattern if its correlation passes kPattern at
// some lag of up to kLongestLag pixels.
constexpr float kFaintPattern = 1, kPattern = 0.45f;
constexpr int kLongestLag = 12;

float rms(const Colours& values) { return std::sqrt(values.squaredNorm() / float(values.size())); }

}  // namespace

Eigen::MatrixXf Shading::basis(const std::vector<Point>& at) const {
  Eigen::MatrixXf terms(Index(at.size()), 6);
  const float down = 2 / float(hole_.height() + 2), across = 2 / float(hole_.width() + 2);
  for (Index i = 0; i < terms.rows(); ++i) {
    const Point p = at[size_t(i)] - hole_.corner();
    const float y = (float(p.y) + 1.5f) * down - 1, x = (float(p.x) + 1.5f) * across - 1;
    terms.row(i) << 1, y, x, y * y, y * x, x * x;
  }
  return terms.leftCols(terms_);
}

// Over 3 x 3 squares of that side.
Colours Shading::local_means(const Colours& values, int side) const {
  const auto square = [&](Point p) {
    return Point{(p.y - rows.box.top) / side, (p.x - rows.box.left) / side};
  };
  const int channels = int(values.cols());
  Image<float> sums(Box{0, 0, rows.box.height() / side + 1, rows.box.width() / side + 1}.grown(1),
                    channels + 1);
  for (Index i = 0; i < values.rows(); ++i) {
    float* sum = sums.at(square(points[size_t(i)]));
    for (int c = 0; c < channels; ++c) sum[c] += values(i, c);
    sum[channels] += 1;
  }
  Colours means = Colours::Zero(values.rows(), channels);
  for (Index i = 0; i < values.rows(); ++i) {
    float count = 0;
    Box::around(square(points[size_t(i)]), 1).each([&](Point k) {
      const float* sum = sums.at(k);
      for (int c = 0; c < channels; ++c) means(i, c) += sum[c];
      count += sum[channels];
    });
    means.row(i) /= count;
  }
  return means;
}

bool Shading::periodic() const {
  const Eigen::VectorXf grey = grain.rowwise().mean();
  if (rms(grey) < kFaintPattern) return false;
  bool found = false;
  Box{0, -kLongestLag, kLongestLag + 1, kLongestLag + 1}.each([&](Point lag) {
    if (found || lag.norm2() < 16) return;
    float products = 0, squares = 0, pairs = 0;
    for (size_t i = 0; i < points.size(); i += 1 + points.size() / 512)
      if (const int32_t k = rows.get(points[i] + lag, -1); k >= 0) {
        const float a = grey[Index(i)], b = grey[k];
        products += 2 * a * b, squares += a * a + b * b, pairs += 1;
      }
    found = pairs >= 100 && products > kPattern * squares;
  });
  return found;
}

Colours Shading::fit_surface(const std::vector<Point>& at, const Colours& colours, Box hole,
                             bool open) {
  hole_ = hole, terms_ = open ? 3 : 6;
  const Eigen::MatrixXf terms = basis(at);
  Eigen::MatrixXd normal = terms.cast<double>().transpose().lazyProduct(terms.cast<double>());
  normal.diagonal().tail(terms_ - 1).array() += kRidge * double(at.size());
  coefficients_ = normal.llt()
                      .solve(terms.cast<double>().transpose().lazyProduct(colours.cast<double>()))
                      .cast<float>();
  return colours - terms * coefficients_;
}

bool Shading::may_fit(const std::vector<Point>& sample, const Colours& colours, Box hole,
                      bool open) {
  return rms(Shading().fit_surface(sample, colours, hole, open)) < kMostGrain + kMostRipple;
}

std::optional<Shading> Shading::fit(std::vector<Point> points, const Colours& colours, Box hole,
                                    bool open) {
  Shading found;
  const Colours rest = found.fit_surface(points, colours, hole, open);
  if (!(rms(rest) < kMostGrain + kMostRipple)) return {};

  Box box;
  for (const Point p : points) box = box | Box::around(p, 0);
  found.rows = Image<int32_t>(box, 1, -1);
  for (size_t i = 0; i < points.size(); ++i) found.rows[points[i]] = int32_t(i);
  found.points = std::move(points);
  const int side = int(kRippleShare * float(std::max(hole.height(), hole.width())));
  found.ripple = found.local_means(rest, std::max(3 * kBlotch, side));
  found.grain = rest - found.ripple;
  const Colours blotches = found.local_means(found.grain, kBlotch);
  const float grain = rms(found.grain - blotches);
  found.tolerance_ = kOutlier + kOutlierPerGrain * grain;
  if (grain > kMostGrain || rms(found.ripple) > kMostRipple ||
      rms(blotches) > kMostBlotches + kBlotchesPerGrain * grain ||
      found.grain.cwiseAbs().maxCoeff() > found.tolerance_)
    return {};
  return found;
}

float Shading::share_explained(const std::vector<Point>& at, const Colours& colours) const {
  const float limit = tolerance_ + ripple.cwiseAbs().maxCoeff();
  const Eigen::VectorXf away = (colours - surface(at)).cwiseAbs().rowwise().maxCoeff();
  return float((away.array() < limit).count()) / float(at.size());
}

}  // namespace patchmend
