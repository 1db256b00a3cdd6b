#include "kriging/detail.hpp"

#include <cmath>

#include "kriging/surroundings.hpp"
#include "simd/kernels.hpp"

namespace patchmend {
namespace {

// A tile's detail comes from up to kRange pixels away, and known pixels up to kReach beyond the
// tile are compared. More of either finds more for a deep tile, and takes longer.
constexpr int kRange = 24, kReach = 10;
static_assert(kRange + kReach <= Neighbourhood::kMargin && kScanWidth <= 2 * kRange);
// The nearest known pixels are compared until there are this many. More of them align longer edges.
constexpr float kSupport = 36;
// A comparison ignores this share of the local mean. A larger share also finds detail in other
// colours.
constexpr float kMeanIgnored = 0.4f;
// The prediction and the roughness are compared with these weights, where the known pixels have 1.
// More of the first avoids stray marks, but stars too. More of the second keeps the detail as
// strong as it is around.
constexpr float kPrediction = 2, kRoughness = 22;
// On plain ground the prediction says little, so its weight falls by this share.
constexpr float kPlainRelief = 0.9f;
// The cost of a place that lies wholly in the hole itself is 1 + kHolePenalty times as high.
constexpr float kHolePenalty = 12;
// Each cost grows by a random share of up to this, so the seed chooses among places that are about
// as good.
constexpr float kJitter = 0.2f;
// The shifts of the last kRecent tiles cost only kCoherence times as much. A lower factor gives
// larger pieces.
constexpr float kCoherence = 0.7f;
constexpr size_t kRecent = 7;
// The high-pass filter has a deviation of kCutoff + kCutoffPerDepth * depth * (1 + kPlainCutoff *
// plainness) pixels, and kTaps taps on each side. A wider one looks more natural, and is less
// accurate.
constexpr float kCutoff = 0.7f, kCutoffPerDepth = 0.15f, kPlainCutoff = 1.5f;
constexpr int kTaps = 4;
// The membrane is solved with this many sweeps. More of them carry the misfit on the known pixels
// further in.
constexpr int kSweeps = 6;
// The header's limit is kLimitPerDepth * depth + kPlainLimit * plainness grey steps. A higher one
// keeps stronger detail, and is less accurate. Plainness falls from 1 to a half where the
// prediction varies by kPlain grey steps.
constexpr float kLimitPerDepth = 12, kPlainLimit = 120, kPlain = 7;

// The sum over a square, clipped to the image.
Image<float> box_sums(const Image<float>& values, int radius) {
  using Stretch = Eigen::Array<float, 16, 1>;  // it may run over the end of a row
  const int height = values.box.height(), width = values.box.width();
  const auto add_up = [width](const float* from, ptrdiff_t step, int count, float* to) {
    for (int x = 0; x < width; x += Stretch::SizeAtCompileTime) {
      Stretch sum = Stretch::Zero();
      for (int k = 0; k < count; ++k) sum += Eigen::Map<const Stretch>(from + k * step + x);
      Eigen::Map<Stretch>(to + x) = sum;
    }
  };
  Image<float> sums = Image<float>::uncleared(values.box);
  std::vector<float> columns(size_t(width + 2 * radius + Stretch::SizeAtCompileTime));
  for (int y = 0; y < height; ++y) {
    const int top = std::max(0, y - radius), bottom = std::min(height, y + radius + 1);
    add_up(values.data + top * width, width, bottom - top, &columns[size_t(radius)]);
    std::fill(columns.begin() + radius + width, columns.end(), 0.f);
    add_up(columns.data(), 1, 2 * radius + 1, sums.data + y * width);
  }
  return sums;
}

Eigen::Map<Eigen::ArrayXf> flat(const Image<float>& image) {
  return {image.data, image.box.area()};
}

// The mean over a square of the values whose weight is 1.
Image<float> box_means(const Image<float>& values, const Image<float>& weights, int radius) {
  Image<float> weighted(values.box);
  flat(weighted) = flat(values) * flat(weights);
  Image<float> means = box_sums(weighted, radius);
  flat(means) /= flat(box_sums(weights, radius)).max(1e-6f);
  return means;
}

using Field = Image<Eigen::Array4f>;

// Along rows or columns, by a Gaussian. Within kTaps of the ends it is zero.
Field blurred(const Field& field, Point step, float deviation) {
  float taps[kTaps + 1], total = -1;
  for (int k = 0; k <= kTaps; ++k)
    total += 2 * (taps[k] = std::exp(-float(k * k) / (2 * deviation * deviation)));
  Field result(field.box, 1, Eigen::Array4f::Zero());
  const ptrdiff_t next = step.y * field.stride() + step.x;
  const Box box = field.box;
  const Point inset = step * kTaps;
  Box{box.top + inset.y, box.left + inset.x, box.bottom - inset.y, box.right - inset.x}.each(
      [&](Point p) {
        const Eigen::Array4f* at = field.at(p);
        Eigen::Array4f sum = *at;
        for (int k = 1; k <= kTaps; ++k) sum += taps[k] * (at[k * next] + at[-k * next]);
        result[p] = sum / total;
      });
  return result;
}

// Takes away what the field's values on the known pixels foretell of it, which leaves those zero.
void subtract_membrane(Field& field, View<const uint8_t> state) {
  Field membrane(field.box.grown(1), 1, Eigen::Array4f::Zero());
  std::vector<Eigen::Array4f*> free;
  field.box.each([&](Point p) {
    state[p] == kHole ? free.push_back(membrane.at(p)) : void(membrane[p] = field[p]);
  });
  const ptrdiff_t row = membrane.stride();
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (Eigen::Array4f* at : free) *at = 0.25f * (at[-1] + at[1] + at[-row] + at[row]);
    std::reverse(free.begin(), free.end());
  }
  field.box.each([&](Point p) { field[p] -= membrane[p]; });
}

// In rows or columns, from the middle of a box to the source.
int depth_of(const Neighbourhood& around, Box box) {
  const Point middle{(box.top + box.bottom) / 2, (box.left + box.right) / 2};
  for (int radius = 0; radius < kReach; ++radius) {
    uint8_t seen = 0;
    Box::around(middle, radius).each([&](Point p) { seen |= around.state[p]; });
    if (seen & kSource) return radius;
  }
  return kReach;
}

}  // namespace

DetailTransfer::DetailTransfer(const Neighbourhood& around, float grey_step, Random random)
    : grey_step_(grey_step),
      random_(random),
      sharp_(around.grey.box),
      smooth_(box_means(around.grey, around.present, 1)) {
  Image<float> known(sharp_.box), finest(sharp_.box);
  flat(known) = flat(around.present) - flat(around.estimated);
  flat(finest) = (flat(around.grey) - flat(smooth_)).abs();
  roughness_ = box_means(finest, known, 3);
  flat(roughness_) *= flat(known);
  for (const int radius : {6, kThinDepth})  // the other pixels take it from further around
    if (const auto open = flat(known) == 0 && flat(roughness_) == 0;
        (open && flat(around.present) > 0).any())
      flat(roughness_) = open.select(flat(box_means(finest, known, radius)), flat(roughness_));
  const Image<float> mean = box_means(smooth_, around.present, 4);
  flat(sharp_) = flat(around.grey) - kMeanIgnored * flat(mean);
  flat(smooth_) += (1 - flat(around.present)) * Neighbourhood::kAbsent - kMeanIgnored * flat(mean);
}

std::optional<Point> DetailTransfer::best_shift(const Neighbourhood& around, Box box, float plain) {
  std::vector<ptrdiff_t> known, rough, inside;
  for (int radius = 1; radius <= kReach && float(known.size()) < kSupport; ++radius) {
    known.clear();
    box.grown(radius).each([&](Point p) {
      if (around.state[p] == kSource && around.rings[p] <= 2) known.push_back(sharp_.index(p));
    });
  }
  for (size_t k = 0; k < known.size(); k += 8) rough.push_back(known[k]);
  for (const Point p : targets)
    if (targets.size() < 16 || (p.y + p.x) % 2) inside.push_back(sharp_.index(p));
  for (size_t k = 0; k < inside.size(); k += 4) rough.push_back(inside[k]);
  if (known.empty() || inside.empty()) return {};

  const auto distances = kernels().shifted_distances;
  using Row = Eigen::Array<float, kScanWidth, 1>;
  const auto mean_squares = [&](const Image<float>& plane, const std::vector<ptrdiff_t>& places,
                                ptrdiff_t shift) {
    Row sums;
    distances(plane.data, places.data(), int(places.size()), shift, sums.data());
    return Row(sums / float(places.size()));
  };
  Image<float> costs(Box{-kRange, -kRange, kRange, kRange});
  for (int y = -kRange; y < kRange; ++y)
    for (const int x : {-kRange, kRange - kScanWidth}) {
      const ptrdiff_t shift = y * sharp_.stride() + x;
      const Row misfit =
          mean_squares(sharp_, known, shift) +
          kPrediction * (1 - kPlainRelief * plain) * mean_squares(smooth_, inside, shift) +
          kRoughness * mean_squares(roughness_, rough, shift) + grey_step_ * grey_step_;
      const Row in_hole = 1 - mean_squares(around.estimated, inside, shift);  // our own flag is 1
      Eigen::Map<Row>(costs.at({y, x})) =
          misfit * (1 + kHolePenalty * in_hole) * float(1 + kJitter * random_.uniform());
    }
  Box::around({}, 1).each([&](Point shift) { costs[shift] = HUGE_VALF; });
  const Image<float> before(costs, costs.box);
  for (size_t k = shifts_.size() - std::min(kRecent, shifts_.size()); k < shifts_.size(); ++k)
    costs[shifts_[k]] = kCoherence * before[shifts_[k]];
  const float least = flat(costs).minCoeff();
  if (!(least < Neighbourhood::kAbsent)) return {};
  const int best = int(std::find(costs.data, costs.data + costs.box.area(), least) - costs.data);
  return Point{best / (2 * kRange) - kRange, best % (2 * kRange) - kRange};
}

bool DetailTransfer::predict(const Neighbourhood& around, Box box) {
  targets.clear(), origins.clear();
  box.each([&](Point p) {
    if (around.state[p] == kHole) targets.push_back(p);
  });
  Eigen::ArrayXf predicted(std::ssize(targets));
  for (Eigen::Index t = 0; t < predicted.size(); ++t) predicted[t] = smooth_[targets[size_t(t)]];
  const float plain =
      1 / (1 + ((predicted - predicted.mean()) / (kPlain * grey_step_)).square().mean());
  const std::optional<Point> shift = best_shift(around, box, plain);
  if (!shift) return false;
  shifts_.push_back(*shift);
  for (const Point p : targets) origins.push_back(p + *shift);

  const float depth = float(depth_of(around, box)),
              deviation = kCutoff + kCutoffPerDepth * depth * (1 + kPlainCutoff * plain);
  const float limit = kLimitPerDepth * std::max(depth, 1.f) + kPlainLimit * plain;
  Eigen::MatrixXf details(std::ssize(targets), around.colours.channels);
  colours.resizeLike(details);
  for (int c = 0; c < around.colours.channels; c += 4) {
    const auto colour = [&](Point p) { return Eigen::Array4f(around.colours.at(p) + c); };
    Field rest(box.grown(kTaps), 1, Eigen::Array4f::Zero());
    rest.box.each([&](Point p) {
      if (around.state[p] && around.state[p + *shift]) rest[p] = colour(p + *shift) - colour(p);
    });
    subtract_membrane(rest, around.state);
    const Field low = blurred(blurred(rest, {0, 1}, deviation), {1, 0}, deviation);
    for (Eigen::Index t = 0; t < details.rows(); ++t) {
      const Point p = targets[size_t(t)];
      colours.block<1, 4>(t, c) = colour(p), details.block<1, 4>(t, c) = rest[p] - low[p];
    }
  }
  for (Eigen::Index t = 0; t < details.rows(); ++t) {
    const float strength = details.row(t).cwiseAbs().maxCoeff() / (limit * grey_step_);
    if (strength > 0) colours.row(t) += std::tanh(strength) / strength * details.row(t);
  }
  return true;
}

}  // namespace patchmend
