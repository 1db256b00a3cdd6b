#include "source/alignment.hpp"

#include <Eigen/Cholesky>

namespace patchmend {
namespace {

// The share of a template that must show the source. Less lets chance agreements through.
constexpr float kLeastSeen = 0.2f;
// A residual of so many levels weighs half: less ignores more of what does not belong.
constexpr float kOutlier = 12;
// In pixels of the level. A step of less ends the iterations.
constexpr float kConverged = 0.03f;

float brightness(Pixel pixel) { return float(pixel & 255); }

struct Bilinear {
  float value, dy, dx;
};

bool interpolate(GuideView level, Position at, Bilinear& out) {
  const Box box = level.state.box;
  if (!(at.y >= 0 && at.x >= 0 && at.y < box.bottom - 1 && at.x < box.right - 1)) return false;
  const Point p{int(at.y), int(at.x)};
  const uint8_t *state = level.state.at(p), *pixel = level.guide.at(p);
  const ptrdiff_t below = box.right;
  if (!(state[0] & state[1] & state[below] & state[below + 1] & kSource)) return false;
  const float fy = float(at.y - p.y), fx = float(at.x - p.x);
  const float a = pixel[0], b = pixel[8], c = pixel[8 * below], d = pixel[8 * below + 8];
  const float upper = a + fx * (b - a), lower = c + fx * (d - c);
  out = {upper + fy * (lower - upper), lower - upper, b - a + fy * (d - c - b + a)};
  return true;
}

}  // namespace

void Template::resample(size_t most) {
  if (size() <= most) return;
  double total = 0;
  for (const Sample& sample : samples_) total += sample.weight;
  double passed = 0.5;
  size_t kept = 0;
  for (const Sample sample : samples_) {
    passed += sample.weight * double(most) / total;
    if (const int draws = int(passed))
      samples_[kept++] = {sample.at, sample.pixel, float(draws)}, passed -= draws;
  }
  samples_.resize(kept);
}

float Template::ssd(const Transform& transform, float unseen) const {
  const SourceView view(sources_, level_, transform);
  float sum = 0, seen = 0, total = 0;
  for (const auto& [at, pixel, weight] : samples_) {
    total += weight;
    if (const Pixel shown = view(at))
      sum += weight * float(squared_distance(pixel, shown)), seen += weight;
  }
  return seen > kLeastSeen * total ? sum / seen * (1 + unseen * (1 - seen / total)) : HUGE_VALF;
}

float Template::share_unmoved(const Transform& transform, double distance) const {
  const Transform map = transform.at_level(level_);
  float unmoved = 0, total = 0;
  for (const auto& [at, pixel, weight] : samples_)
    total += weight, unmoved += map(at).distance(at) < distance ? weight : 0;
  return total > 0 ? unmoved / total : 1;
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
        const Transform moved = Transform::shift(kNeighbours[side] * step) * from;
        if (const float cost = ssd(moved, unseen); cost < best)
          best = cost, transform = moved, taken = side;
      }
      if (taken < 0) break;
      back = taken ^ 2;
    }
  return transform;
}

// The unknown is a homography near the identity that is applied first, in coordinates in which the
// samples have their centre at zero and a spread of one.
Transform Template::lucas_kanade(const Transform& start, int iterations, float stiffness) const {
  using Vector = Eigen::Matrix<float, 8, 1>;
  using Matrix = Eigen::Matrix<float, 8, 8>;
  double total = 0, y = 0, x = 0, squares = 0;
  for (const auto& [at, pixel, weight] : samples_)
    total += weight, y += weight * at.y, x += weight * at.x, squares += weight * double(at.norm2());
  if (!(total > 0)) return start;
  y /= total, x /= total;
  const double spread = std::sqrt(std::max(1.0, squares / total - y * y - x * x));
  const Transform unit = Transform::scaling(spread, spread, {y, x});
  Transform map = start.at_level(level_) * unit;
  Vector moved = Vector::Zero(), held = Vector::Constant(stiffness);
  held[2] = held[5] = 0;
  float offset = 0;
  while (iterations-- > 0) {
    const auto slope = map.jacobian({0, 0});
    Matrix hessian = Matrix::Zero();
    Vector gradient = Vector::Zero(), mean = Vector::Zero();
    float mass = 0, seen = 0, level = 0;
    for (const auto& [at, pixel, weight] : samples_) {
      const Position u{(at.y - y) / spread, (at.x - x) / spread};
      Bilinear source;
      if (!interpolate(sources_[level_], map(u), source)) continue;
      const float residual = brightness(pixel) - source.value - offset;
      const float w = weight / (1 + residual * residual * (1 / (kOutlier * kOutlier)));
      const float uy = float(u.y), ux = float(u.x);
      const float gy = float((source.dy * slope[0] + source.dx * slope[2]) / spread),
                  gx = float((source.dy * slope[1] + source.dx * slope[3]) / spread);
      const float outward = -(gy * uy + gx * ux);
      const Vector row{gy * uy, gy * ux, gy, gx * uy, gx * ux, gx, outward * uy, outward * ux};
      const Vector weighted = w * row;
      hessian.noalias() += weighted * row.transpose();
      gradient += residual * weighted, mean += weighted;
      level += w * residual, mass += w, seen += weight;
    }
    if (seen < kLeastSeen * total) break;
    hessian -= mean * mean.transpose() / mass;  // eliminates the offset
    gradient -= mean * (level / mass);
    const float scale = (hessian(2, 2) + hessian(5, 5)) / 2 + 1e-3f * mass;
    hessian.diagonal() += scale * (held.array() + 0.01f).matrix();
    const Vector step = hessian.llt().solve(gradient - scale * held.cwiseProduct(moved));
    if (!(step.norm() < spread)) break;
    offset += (level - mean.dot(step)) / mass;
    moved += step;
    Transform update;
    for (size_t k = 0; k < 8; ++k) update.m[k] += step[Eigen::Index(k)] / spread;
    map = map * update;
    if (step.cwiseAbs().maxCoeff() < kConverged) break;
  }
  const Transform full = Transform::from_level(level_);
  return full * map * unit.inverse() * full.inverse();
}

float Template::correlation(const Transform& transform) const {
  const SourceView view(sources_, level_, transform);
  const View<const uint8_t> guide = sources_[level_].guide;
  float total = 0, seen = 0, products = 0, squares = 0;
  for (const auto& [at, pixel, weight] : samples_)
    for (const Point step : {Point{0, 1}, Point{1, 0}}) {
      total += weight;
      const Pixel ahead = view(at + step), behind = view(at - step);
      if (!ahead || !behind) continue;
      const float ours = float(*guide.at(at + step) - *guide.at(at - step)),
                  theirs = brightness(ahead) - brightness(behind);
      seen += weight, products += weight * ours * theirs,
          squares += weight * (ours * ours + theirs * theirs + 1);
    }
  return seen > kLeastSeen * total ? 2 * products / squares : 0;
}

}  // namespace patchmend
