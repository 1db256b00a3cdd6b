#include "source/alignment.hpp"

#include "source/lucas_kanade.hpp"

namespace patchmend {
namespace {

// At least this share of a template must show the source. A smaller one lets chance agreements
// through.
constexpr float kLeastSeen = 0.2f;
// A residual of this many grey steps weighs half. A smaller value ignores more of what does not
// belong.
constexpr float kOutlier = 12;
// A step of fewer pixels of the level than this ends the iterations.
constexpr float kConverged = 0.03f;
// This weight shortens each step of a warp. A higher one is steadier, and needs more steps.
constexpr float kDamping = 0.01f;

float brightness(Pixel pixel) { return float(int(pixel & 255)); }

// The brightness of the four source pixels from each index on. The others lose their weight.
// Returns the weight that is left.
float read_corners(GuideView level, const int32_t* index, const float* weights, int count,
                   uint32_t* corners, float* kept) {
  const ptrdiff_t below = level.state.box.right;
  float seen = 0;
  for (int i = 0; i < count; ++i) {
    corners[i] = 0, kept[i] = 0;
    if (index[i] < 0) continue;
    const uint8_t *state = level.state.data + index[i],
                  *pixel = level.guide.data + 8 * ptrdiff_t{index[i]};
    if (!(state[0] & state[1] & state[below] & state[below + 1] & kSource)) continue;
    corners[i] = pixel[0] | uint32_t{pixel[8]} << 8 | uint32_t{pixel[8 * below]} << 16 |
                 uint32_t{pixel[8 * below + 8]} << 24;
    seen += kept[i] = weights[i];
  }
  return seen;
}

}  // namespace

Template::Template(const SourceSet& sources, int level, const Samples& samples, size_t most)
    : sources_(sources), level_(level) {
  most = std::min(most, kMostSamples);
  const size_t room = (std::min(most, samples.size()) + 7) / 8 * 8;
  y_.reserve(room), x_.reserve(room), weights_.reserve(room), pixels_.reserve(room);
  const auto keep = [&](const Sample& sample, float weight) {
    y_.push_back(float(sample.at.y)), x_.push_back(float(sample.at.x));
    pixels_.push_back(sample.pixel), weights_.push_back(weight), total_ += weight;
  };
  double total = 0, passed = 0.5;
  for (const Sample& sample : samples) total += sample.weight;
  const double scale = double(most) / total;
  for (const Sample& sample : samples) {
    if (samples.size() <= most)
      keep(sample, sample.weight);
    else if (const int draws = int(passed += sample.weight * scale))
      keep(sample, float(draws)), passed -= draws;
  }
  size_ = pixels_.size();
  while (pixels_.size() % 8) keep(samples[0], 0);
}

float Template::ssd(const Transform& transform, float unseen) const {
  Pixel shown[kMostSamples];
  SourceView(sources_, level_, transform).read(y_.data(), x_.data(), padded(), shown);
  float sums[2];
  kernels().weighted_ssd(pixels_.data(), shown, weights_.data(), padded(), sums);
  const auto [sum, seen] = sums;
  return seen > kLeastSeen * total_ ? sum / seen * (1 + unseen * (1 - seen / total_)) : HUGE_VALF;
}

float Template::share_unmoved(const Transform& transform, double distance) const {
  const Transform map = transform.at_level(level_);
  float unmoved = 0;
  for (size_t i = 0; i < size_; ++i)
    if (const Position at{y_[i], x_[i]}; map(at).distance(at) < distance) unmoved += weights_[i];
  return total_ > 0 ? unmoved / total_ : 1;
}

Transform Template::descend(Transform transform, int longest, int shortest, int most_steps,
                            float unseen) const {
  float best = ssd(transform, unseen);
  for (int step = longest; step >= shortest; step /= 2)
    for (int back = -1, left = most_steps; left-- > 0;) {
      const Transform from = transform;
      int taken = -1;
      for (int side = 0; side < 4; ++side) {
        if (side == back) continue;
        const Transform moved = from.then(kNeighbours[side] * step);
        if (const float cost = ssd(moved, unseen); cost < best)
          best = cost, transform = moved, taken = side;
      }
      if (taken < 0) break;
      back = taken ^ 2;
    }
  return transform;
}

Transform Template::warp(const Transform& start, int iterations, float stiffness) const {
  const GuideView source = sources_[level_];
  if (!(total_ > 0) || source.state.box.area() > INT32_MAX) return start;
  const int count = padded();
  double y = 0, x = 0, squares = 0;
  for (size_t i = 0; i < size_; ++i) {
    const double weight = weights_[i], row = y_[i], column = x_[i];
    y += weight * row, x += weight * column, squares += weight * (row * row + column * column);
  }
  y /= total_, x /= total_;
  const double spread = std::sqrt(std::max(1.0, squares / total_ - y * y - x * x));
  float unit_y[kMostSamples], unit_x[kMostSamples], wanted[kMostSamples], down[kMostSamples],
      across[kMostSamples], kept[kMostSamples];
  int32_t index[kMostSamples];
  uint32_t corners[kMostSamples];
  const float shrink = float(1 / spread);
  for (size_t i = 0; i < size_t(count); ++i) {
    unit_y[i] = (y_[i] - float(y)) * shrink, unit_x[i] = (x_[i] - float(x)) * shrink;
    wanted[i] = brightness(pixels_[i]);
  }
  float slope_y[kMostSamples], slope_x[kMostSamples], residual[kMostSamples], weight[kMostSamples];
  const Residuals residuals{unit_y, unit_x, slope_y, slope_x, residual, weight};
  const Box box = source.state.box;
  const auto model = [&](const Transform& map, float offset) -> std::optional<Linearisation> {
    kernels().locate(to_floats(map, box.bottom - 1, box.right - 1, box.right), unit_y, unit_x,
                     count, index, down, across);
    if (read_corners(source, index, weights_.data(), count, corners, kept) < kLeastSeen * total_)
      return {};
    BetweenPixels samples{down, across, corners, wanted, kept, {}, offset, kOutlier};
    const auto slope = map.jacobian({0, 0});
    for (size_t k = 0; k < 4; ++k) samples.slope[k] = float(slope[k] / spread);
    kernels().bilinear_residuals(samples, count, residuals);
    return Linearisation{residuals, count};
  };
  const Transform unit = Transform::scaling(spread, spread, {y, x});
  const LucasKanadeOptions options{.spread = spread,
                                   .most_steps = iterations,
                                   .converged = kConverged,
                                   .shift_held = 0,
                                   .shape_held = stiffness,
                                   .damping = kDamping};
  const Transform map = lucas_kanade(start.at_level(level_) * unit, options, std::cref(model));
  const Transform full = Transform::from_level(level_);
  return full * map * unit.inverse() * full.inverse();
}

float Template::correlation(const Transform& transform) const {
  const SourceView view(sources_, level_, transform);
  const View<const uint8_t> guide = sources_[level_].guide;
  float seen = 0, products = 0, squares = 0;
  for (const Point step : {Point{0, 1}, Point{1, 0}}) {
    Pixel ahead[kMostSamples], behind[kMostSamples];
    view.read(y_.data(), x_.data(), padded(), ahead, step);
    view.read(y_.data(), x_.data(), padded(), behind, Point{} - step);
    const ptrdiff_t next = step.y * guide.stride() + 8 * step.x;
    for (size_t i = 0; i < size_; ++i) {
      if (!ahead[i] || !behind[i]) continue;
      const uint8_t* at = guide.at({int(y_[i]), int(x_[i])});
      const int ours = at[next] - at[-next], theirs = int(ahead[i] & 255) - int(behind[i] & 255);
      seen += weights_[i], products += weights_[i] * float(ours * theirs);
      squares += weights_[i] * float(ours * ours + theirs * theirs + 1);
    }
  }
  return seen > 2 * kLeastSeen * total_ ? 2 * products / squares : 0;
}

}  // namespace patchmend
