#include "montage/part_search.hpp"

namespace patchmend {
namespace {

// A part's samples fade over this many radii from its anchor. A part that sees further finds larger
// pieces, which fit less closely.
constexpr float kSight = 0.4f;
// A pixel of the guess has this weight, where the ring's nearest have 1. A higher one follows the
// guess, right or wrong.
constexpr float kGuessWeight = 0.19f;
// It has this one where the user has given it.
constexpr float kGivenWeight = 0.6f;
// On the ring alone, a pixel's weight grows by this for each grey step of its texture. A larger
// value aligns edges before flat ground.
constexpr float kEdgeWeight = 0.05f;
// A template has this many pixels. More of them are surer, and take longer.
constexpr size_t kSamples = 128;
// This many random shifts and mirrors are tried on it.
constexpr int kShiftTrials = 24, kMirrorTrials = 48;
// Those go up to kTrialReach radii. The guess's own offsets are tried too, at every kOffsetStep
// radii.
constexpr float kTrialReach = 3, kOffsetStep = 0.3f;
// A transform's SSD grows by this times the share of the template that it cannot show. A larger
// value prefers a source that covers the whole part.
constexpr float kUnseen = 1;
// This takes its place for reflections and rotations.
constexpr float kUnseenByTurn = 2;
// A transform's rank worsens by kFar for each radius that its source lies from the anchor, and by
// kFarInward for each from the hole. Larger values keep foreign things out, and repeat what is
// near.
constexpr float kFar = 0.39f;
constexpr float kFarInward = 0.5f;
// Two transforms are both offered only if they lie this many pixels of the level apart. Less offers
// near twins in place of other sources.
constexpr double kDistinct = 2;
// A warp must lower the SSD to this share of a shift's. A higher share warps what a shift would do.
constexpr float kWarpGain = 0.8f;
// Lucas-Kanade takes up to kIterations steps at this stiffness. Less stiffness follows perspective
// further, and noise too.
constexpr float kStiffness = 0.008f;
constexpr int kIterations = 10;
// A symmetry's trust halves at this many of its extents from where it was seen.
constexpr float kTrustReach = 8;
// In the ranking, full trust takes this share off a symmetry's cost.
constexpr float kTrustDiscount = 0.9f;
// A symmetric thing's other half may lie this many radii away.
constexpr float kReflectionReach = 6;
// A reflection is trusted below this share of a shift's SSD. A higher share mirrors what only looks
// alike.
constexpr float kMirrorGain = 0.35f;
// At most this share of the ring may lie near its axis, where any picture is like itself.
constexpr float kNearAxis = 0.15f;

struct Ranked {
  Transform transform;
  float cost;
  Position place = {0, 0};  // where it takes the anchor
  bool operator<(const Ranked& other) const { return cost < other.cost; }
};

// What a part of that breadth sees of the ring and, unless it is `ring_only`, of the guess.
Template seen_from(const SourceSet& sources, const Guess& guess, Point anchor, float breadth,
                   bool ring_only) {
  const float sight = kSight * breadth * guess.radius, fading = 1 / (3 * sight * sight);
  const Box area = Box::around(anchor, int(3.5f * sight)) & guess.ring.box;
  Template::Samples samples;
  samples.reserve(size_t(area.area()));
  area.each([&](Point p) {
    const float weight = guess.in_hole[p] && !ring_only
                             ? std::max(kGuessWeight, kGivenWeight * guess.given[p])
                             : guess.ring[p];
    if (weight == 0) return;
    const Pixel pixel = guess.pixels[p];
    const float near = 1 / (1 + float((p - anchor).norm2()) * fading);
    const float more = ring_only ? 1 + kEdgeWeight * float(texture(pixel)) : near;
    samples.push_back({p, pixel, weight * near * near * more});
  });
  return Template(sources, guess.level, samples, ring_only ? 2 * kSamples : kSamples);
}

}  // namespace

PartSearch::PartSearch(const SourceSet& sources, const Guess& guess, Point anchor, float breadth)
    : sources_(sources),
      guess_(guess),
      anchor_(anchor),
      centre_(Transform::from_level(guess.level)(anchor)),
      around_(seen_from(sources, guess, anchor, breadth, false)),
      ring_(seen_from(sources, guess, anchor, breadth, true)) {}

std::vector<Transform> PartSearch::shifts(const OffsetPrior& prior, int count,
                                          Random random) const {
  std::vector<Transform> pool;
  const int reach = int(kTrialReach * guess_.radius), unit = 1 << guess_.level;
  for (int trial = 0; trial < kShiftTrials; ++trial)
    pool.push_back(Transform::shift(Point{random.within(reach), random.within(reach)} * unit));
  for (const Point offset : prior.cell(anchor_, guess_.level).minima)
    pool.push_back(Transform::shift(offset * (1 << prior.level)));
  const int step = std::max(1, int(kOffsetStep * guess_.radius));
  for (size_t field = 0; field < guess_.fields(); ++field)
    Box::around({}, 1).each([&](Point k) {
      const Point p = anchor_ + k * step;
      if (guess_.in_hole.get(p)) pool.push_back(Transform::shift(guess_.offset(field, p)));
    });
  return best_of(pool, count);
}

Transform PartSearch::mirror(Point by) const {
  const Point then = Point{by.y, 2 * anchor_.x + by.x + 1} * (1 << guess_.level) - Point{0, 1};
  return Transform::scaling(1, -1, then);
}

std::vector<Transform> PartSearch::mirrors(int count, Random random) const {
  std::vector<Transform> pool;
  const int reach = int(kTrialReach * guess_.radius);
  for (int trial = 0; trial < kMirrorTrials && count > 0; ++trial)
    pool.push_back(mirror({random.within(reach >> trial % 4), random.within(reach)}));
  return best_of(pool, count);
}

std::optional<Candidate> PartSearch::reflection(const Transform& shift) const {
  Ranked best{shift, HUGE_VALF};
  const int reach = int(kReflectionReach * guess_.radius);
  for (int x = -reach; x <= reach; ++x) {
    const Transform mirrored = mirror({0, x});
    if (!SourceView(sources_, guess_.level, mirrored)(anchor_)) continue;
    const Ranked next{mirrored, ring_.ssd(mirrored, kUnseenByTurn)};
    if (next < best && ring_.share_unmoved(mirrored, guess_.radius) < kNearAxis) best = next;
  }
  return trusted(best.transform, shift, kMirrorGain);
}

std::vector<Candidate> PartSearch::symmetries(const std::vector<Symmetry>& all, int count) const {
  std::vector<std::pair<float, Candidate>> ranked;
  for (const Symmetry& symmetry : all) {
    const float away = float(symmetry.centre.distance(centre_)) / symmetry.extent / kTrustReach;
    const float trust = symmetry.trust() / (1 + away * away);
    const float price = cost(symmetry.transform) * (1 - kTrustDiscount * trust) *
                        (1 + symmetry.transform.distortion(centre_));
    if (price < HUGE_VALF)
      ranked.push_back({price, {symmetry.transform, {}, symmetry.level, trust}});
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](auto& a, auto& b) { return a.first < b.first; });
  std::vector<Candidate> best;
  for (size_t i = 0; i < ranked.size() && i < size_t(count); ++i) best.push_back(ranked[i].second);
  return best;
}

std::optional<Transform> PartSearch::warp(const Transform& shift) const {
  const Transform warped = ring_.warp(shift, kIterations, kStiffness);
  if (ring_.ssd(warped, kUnseen) < kWarpGain * ring_.ssd(shift, kUnseen)) return warped;
  return {};
}

std::optional<Candidate> PartSearch::turn(const Curves& curves, const Transform& shift, int trials,
                                          Random random) const {
  const auto ranked = [&](const Transform& t) { return Ranked{t, ring_.ssd(t, kUnseenByTurn)}; };
  Ranked best{shift, HUGE_VALF};
  for (const Transform& turned : curves.rotations(anchor_, trials, random))
    if (SourceView(sources_, guess_.level, turned)(anchor_)) best = std::min(best, ranked(turned));
  if (best.cost == HUGE_VALF) return {};
  best = std::min(best, ranked(ring_.warp(best.transform, kIterations, kStiffness)));
  return trusted(best.transform, shift, kWarpGain);
}

// Trust starts where it lowers the ring's SSD to `gain` of the shift's, and is 1 for a perfect fit.
std::optional<Candidate> PartSearch::trusted(const Transform& transform, const Transform& shift,
                                             float gain) const {
  const float share =
      (ring_.ssd(transform, kUnseenByTurn) + 1) / (ring_.ssd(shift, kUnseenByTurn) + 1);
  if (!(share < gain)) return {};
  return Candidate{.transform = transform, .trust = 1 - share / gain};
}

float PartSearch::cost(const Transform& transform) const {
  const SourceView view(sources_, guess_.level, transform);
  if (!view(anchor_)) return HUGE_VALF;
  const float away =
      float(transform(centre_).distance(centre_)) / (guess_.radius * float(1 << guess_.level));
  return (around_.ssd(transform, kUnseen) + 1) *
         (1 + (1 - guess_.given[anchor_]) *
                  (kFar * away + kFarInward * guess_.to_hole[view.origin(anchor_)]));
}

// The cheapest few that differ, each moved to where it fits best.
std::vector<Transform> PartSearch::best_of(const std::vector<Transform>& pool, int count) const {
  const int unit = 1 << guess_.level;
  const auto is_new = [&](const std::vector<Ranked>& kept, Position place, double by) {
    return std::none_of(kept.begin(), kept.end(), [&](const Ranked& other) {
      const double y = other.place.y - place.y, x = other.place.x - place.x;
      return y * y + x * x < by * by;
    });
  };
  std::vector<Ranked> ranked, moved;
  ranked.reserve(pool.size());
  for (const Transform& transform : pool)
    if (const Position place = transform(centre_); is_new(ranked, place, 1))
      if (const float price = cost(transform); price < HUGE_VALF)
        ranked.push_back({transform, price, place});
  std::stable_sort(ranked.begin(), ranked.end());
  for (size_t i = 0; i < ranked.size() && std::ssize(moved) < 2 * count; ++i) {
    if (!is_new(moved, ranked[i].place, kDistinct * unit)) continue;
    const Transform transform =
        around_.descend(ranked[i].transform, unit, std::max(1, unit / 2), 3, kUnseen);
    if (const Position place = transform(centre_); is_new(moved, place, kDistinct * unit))
      moved.push_back({transform, std::min(cost(transform), ranked[i].cost), place});
  }
  std::stable_sort(moved.begin(), moved.end());
  std::vector<Transform> best;
  for (size_t i = 0; i < moved.size() && i < size_t(count); ++i) best.push_back(moved[i].transform);
  return best;
}

}  // namespace patchmend
