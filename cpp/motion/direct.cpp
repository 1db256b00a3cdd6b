#include "motion/direct.hpp"

#include <optional>

#include "source/lucas_kanade.hpp"

namespace patchmend {
namespace {

// A level at which the pictures share fewer samples than this is passed over.
constexpr size_t kLeastSamples = 12;
// Each level gets at most kMostSteps, and ends with a step of less than kConverged of its pixels.
constexpr int kMostSteps = 12;
constexpr float kConverged = 0.02f;
// A shift is held to about this many pixels of each level, which matters only on flat ground.
constexpr float kShiftFreedom = 4;
// A residual counts as an outlier from kOutlier deviations on, plus the difference that a shift of
// kTolerated pixels would make. More of either lets what moves by itself pull at the result.
constexpr float kOutlier = 3, kTolerated = 0.7f;
// Once coarser levels have brought the pictures close, only a shift of this many pixels is
// tolerated. Otherwise the strong outline of a thing that has moved would still count.
constexpr float kToleratedAtLast = 0.25f;
// The residuals' deviation is taken to be at least this many grey steps.
constexpr float kLeastDeviation = 0.3f;
// A gradient below this many grey steps a pixel may be noise, and says little.
constexpr float kFaint = 1.5f;
// This share of all samples counts as agreeing. More lets a faint thing pass that does not belong.
constexpr float kBenefitOfDoubt = 0.05f;

// Our plane at one level, and theirs at the level where things have about the same size.
struct Pair {
  static std::optional<Pair> at(const LumaPyramid& ours, const LumaPyramid& theirs,
                                const Transform& transform, int level) {
    const auto [a, b, c, d] = transform.jacobian(ours.middle());
    const double octaves = std::log2(std::abs(a * d - b * c)) / 2;
    if (!(std::abs(octaves) < 16) || level < ours.finest() || level > ours.coarsest()) return {};
    const int wanted = level + int(std::lround(octaves)),
              other = std::clamp(wanted, theirs.finest(), theirs.coarsest());
    if (wanted > other || wanted < other - 1) return {};
    const Transform up = Transform::from_level(level), their_up = Transform::from_level(other);
    return Pair{ours[level], theirs[other], their_up.inverse() * transform * up, up, their_up};
  }
  Transform at_full_size() const { return their_up * map * up.inverse(); }

  const Plane &ours, &theirs;
  Transform map, up, their_up;
};

// The samples that both show, and the line from their brightness to ours.
struct Overlap {
  struct Entry {
    const Plane::Sample* sample;
    float theirs, residual = 0, weight = 1;
  };

  Overlap(const Pair& pair, GainRange gains, float tolerated = kTolerated) {
    entries.reserve(pair.ours.samples.size());
    for (const Plane::Sample& sample : pair.ours.samples)
      if (const float value = pair.theirs.read(pair.map({sample.y, sample.x})); value == value)
        entries.push_back({&sample, value});
    for (int round = 0; round < 2 && enough(); ++round) fit_line(gains), weigh(tolerated);
  }
  bool enough() const { return entries.size() >= kLeastSamples; }

  std::vector<Entry> entries;
  float gain = 1, offset = 0, deviation = 0, our_mean = 0, their_mean = 0;

 private:
  // By the ratio of the deviations, which unlike a regression does not fall with misalignment.
  void fit_line(GainRange gains) {
    double mass = 1e-30, x = 0, y = 0, xx = 0, yy = 0;
    for (const Entry& entry : entries) {
      const double w = entry.weight, a = entry.theirs, b = entry.sample->value;
      mass += w, x += w * a, y += w * b, xx += w * a * a, yy += w * b * b;
    }
    x /= mass, y /= mass;
    const auto variance = [](double v) { return std::max(v, 0.0) + 1; };
    const double ratio = std::sqrt(variance(yy / mass - y * y) / variance(xx / mass - x * x));
    gain = std::clamp(float(ratio), gains.low, gains.high);
    offset = float(y - gain * x), our_mean = float(y), their_mean = float(x);
  }
  void weigh(float tolerated) {
    std::vector<float> sizes;
    for (Entry& entry : entries)
      entry.residual = entry.sample->value - gain * entry.theirs - offset;
    for (size_t i = 0; i < entries.size(); i += 1 + entries.size() / 200)
      sizes.push_back(std::abs(entries[i].residual));
    const auto middle = sizes.begin() + ptrdiff_t(sizes.size() / 2);
    std::nth_element(sizes.begin(), middle, sizes.end());
    deviation = std::max(kLeastDeviation, 1.48f * *middle);
    for (Entry& entry : entries) {
      const Plane::Sample& s = *entry.sample;
      const float scale = kOutlier * kOutlier * deviation * deviation +
                          tolerated * tolerated * (s.down * s.down + s.across * s.across);
      const float share = scale / (scale + entry.residual * entry.residual);
      entry.weight = share * share;
    }
  }
};

// The gradients are ours, which is nearly what theirs are at the optimum.
void descend(Pair& pair, GainRange gains, double freedom, float tolerated) {
  const Box box = pair.ours.box;
  const double spread = std::max(box.height(), box.width()) / 2.0;
  const Position middle{(box.top + box.bottom) / 2.0, (box.left + box.right) / 2.0};
  const Transform unit = Transform::scaling(spread, spread, middle), to_unit = unit.inverse();
  std::vector<float> columns;
  // An overlap fits its own gain and offset, so the solver's offset is not needed.
  const auto model = [&](const Transform& map, float) -> std::optional<Linearisation> {
    pair.map = map * to_unit;
    const Overlap overlap(pair, gains, tolerated);
    if (!overlap.enough()) return {};
    const size_t count = (overlap.entries.size() + 7) / 8 * 8;
    columns.assign(6 * count, 0);
    float *y = columns.data(), *x = y + count;
    const Residuals out{y, x, x + count, x + 2 * count, x + 3 * count, x + 4 * count};
    for (size_t i = 0; i < overlap.entries.size(); ++i) {
      const auto& [sample, theirs, residual, weight] = overlap.entries[i];
      y[i] = float((sample->y - middle.y) / spread), x[i] = float((sample->x - middle.x) / spread);
      out.down[i] = sample->down, out.across[i] = sample->across;
      out.residual[i] = residual, out.weight[i] = weight;
    }
    return Linearisation{out, int(count), overlap.deviation * overlap.deviation};
  };
  const LucasKanadeOptions options{.spread = spread,
                                   .most_steps = kMostSteps,
                                   .converged = kConverged,
                                   .shift_held = 1 / (kShiftFreedom * kShiftFreedom),
                                   .shape_held = float(1 / (freedom * freedom)),
                                   .damping = 0};
  pair.map = lucas_kanade(pair.map * unit, options, std::cref(model)) * to_unit;
}

}  // namespace

Transform register_directly(const LumaPyramid& ours, const LumaPyramid& theirs,
                            const Transform& start, GainRange gains, double freedom, int coarsest) {
  Transform transform = start;
  coarsest = std::min(coarsest, ours.coarsest());
  for (int level = coarsest; level >= ours.finest(); --level)
    if (auto pair = Pair::at(ours, theirs, transform, level)) {
      const bool last = level == ours.finest() && level < coarsest;
      descend(*pair, gains, freedom / (1 << level), last ? kToleratedAtLast : kTolerated);
      transform = pair->at_full_size();
    }
  return transform;
}

Agreement compare(const LumaPyramid& ours, const LumaPyramid& theirs, const Transform& transform,
                  GainRange gains, int level) {
  const auto pair = Pair::at(ours, theirs, transform, level);
  if (!pair) return {};
  const Overlap overlap(*pair, gains);
  if (!overlap.enough()) return {};
  Agreement found{0, 0, overlap.gain, 0, overlap.our_mean, overlap.their_mean, overlap.deviation};
  float differing = 0, clear = 0;
  for (const Overlap::Entry& entry : overlap.entries) {
    const Plane::Sample& s = *entry.sample;
    const auto slope = [&](double y, double x) {
      const auto at = [&](double k) {
        return pair->theirs.read(pair->map({s.y + k * y, s.x + k * x}));
      };
      return overlap.gain * (at(1) - at(-1)) / 2;
    };
    const float down = slope(1, 0), across = slope(0, 1);
    const float both = down * down + across * across + s.down * s.down + s.across * s.across;
    if (both != both) continue;
    const float scale = 1 / (both + 2 * kFaint * kFaint);
    differing += scale * (both - 2 * (down * s.down + across * s.across));
    clear += scale * both, ++found.seen;
  }
  if (found.seen) found.misfit = differing / (clear + kBenefitOfDoubt * float(found.seen));
  found.evidence = clear - differing;
  return found;
}

}  // namespace patchmend
