#include "montage/symmetry.hpp"

#include <optional>

#include "core/morphology.hpp"
#include "match/masked_patch.hpp"
#include "source/alignment.hpp"

namespace patchmend {
namespace {

// A corner is matched by a patch of this radius. A larger one matches fewer things by chance, and
// allows less perspective.
constexpr int kPatch = 5;
// Corners are taken from within this many radii of the hole. What lies further off may be another
// plane.
constexpr float kSeedZone = 0.6f;
// A match that is nearer than this many pixels is the corner itself.
constexpr int kShortestPeriod = 3;
// From each corner kMatches are grown, and of each symmetry up to kPowers are taken. More of either
// takes longer.
constexpr size_t kMatches = 3;
constexpr int kPowers = 24;
// Each disc's radius is this many times the last one's. Faster growth takes fewer steps, and loses
// the alignment sooner.
constexpr float kGrowth = 1.6f;
// A disc is sampled on a grid with kDiscSteps to its radius, and kDiscSamples of those pixels are
// kept.
constexpr float kDiscSteps = 14;
constexpr size_t kDiscSamples = 192;
// A symmetry needs a correlation of kAgreement over a disc of at least kLeastExtent radii of the
// hole. Lower bounds let chance in.
constexpr float kAgreement = 0.55f;
constexpr float kLeastExtent = 0.5f;
// A match is aligned only if it starts with this correlation. A lower bound follows stronger
// perspective, and takes longer.
constexpr float kPromising = 0.25f;
// Lucas-Kanade has kFirstStiffness on the first disc, which says little about perspective, and
// kStiffness on the others.
constexpr float kFirstStiffness = 0.02f, kStiffness = 0.002f;
// A shift that reaches this share of a homography's correlation is taken in its place, since it
// cannot drift.
constexpr float kAsGood = 0.9f;
// A symmetry keeps this share of its trust if only one power of it is seen, since two birds are no
// pattern.
constexpr float kUnconfirmed = 0.3f;
// A true pattern loses correlation when it slides by kSlide pixels, and a mere line does not. Trust
// rises from none where the share kLeastLost is lost to full at kFullyLost.
constexpr float kSlide = 4, kLeastLost = 0.2f, kFullyLost = 0.55f;

Point gradient(GuideView picture, Point p) {
  const uint8_t* at = picture.guide.at(p);
  return {at[picture.guide.stride()] - at[-picture.guide.stride()], at[8] - at[-8]};
}

// The strongest corner (Shi and Tomasi, 1994) in each square of a grid around the hole, best first.
std::vector<Point> corners(Context& context, GuideView picture, View<const uint8_t> whole,
                           float radius, int count) {
  const int zone = kPatch + 2 + int(kSeedZone * radius);
  const Box area = extent(picture.state, kHole).grown(zone) & picture.state.box;
  const Image<uint8_t> near = dilate(picture.state, kHole, zone, area);
  const int side = 1 + int(std::sqrt(double(area.area()) / (3 * count))),
            step = std::max(2, side / 6);
  struct Corner {
    float strength;
    Point at;
  };
  std::vector<Corner> best;
  context.each(Box{0, 0, area.height() / side + 1, area.width() / side + 1}, [&](Point square) {
    Corner found{0, {}};
    Box{0, 0, side / step, side / step}.each([&](Point k) {
      const Point p = area.corner() + square * side + k * step;
      if (!near.get(p) || !whole[p]) return;
      float yy = 0, yx = 0, xx = 0;
      Box::around({}, kPatch / 2).each([&](Point d) {
        const auto [y, x] = gradient(picture, p + d * 2);
        yy += float(y * y), yx += float(y * x), xx += float(x * x);
      });
      const float strength = yy + xx - std::sqrt((yy - xx) * (yy - xx) + 4 * yx * yx);
      if (strength > found.strength) found = {strength, p};
    });
    if (found.strength > 0) best.push_back(found);
  });
  std::stable_sort(best.begin(), best.end(),
                   [](auto& a, auto& b) { return a.strength > b.strength; });
  std::vector<Point> places;
  for (size_t i = 0; i < best.size() && i < size_t(count); ++i) places.push_back(best[i].at);
  return places;
}

// The offsets at which the patch at p stands again: the least local minima of the SSD.
std::vector<Point> repeats(GuideView picture, View<const uint8_t> whole, Point p, int longest) {
  MaskedPatch patch;
  patch.cut(picture.guide, Box::around(p, kPatch), [](Point) { return true; });
  const PatchRows rows = patch.rows();
  const auto distance = kernels().distance;
  const auto ssd = [&](Point q, int step) {  // over rows that lie `step` apart
    if (!whole.get(q)) return UINT32_MAX;
    return distance({rows.pixels, step * rows.stride, rows.mask, step * rows.mask_stride,
                     (rows.rows + step - 1) / step, rows.chunks},
                    picture.guide.at(q - Point{kPatch, kPatch}), step * picture.guide.stride());
  };
  Image<uint32_t> costs(Box::around({}, longest / 2));  // every second offset and row
  costs.box.each([&](Point k) { costs[k] = ssd(p + k * 2, 2); });
  std::vector<std::pair<uint32_t, Point>> minima;
  costs.box.grown(-1).each([&](Point k) {
    bool least = k.norm2() > 2 && costs[k] < UINT32_MAX;
    Box::around(k, 1).each([&](Point other) { least &= costs[k] <= costs[other]; });
    if (!least) return;
    auto& minimum = minima.emplace_back(UINT32_MAX, k * 2);
    Box::around(k * 2, 1).each([&](Point d) {
      if (const uint32_t here = ssd(p + d, 1); here < minimum.first) minimum = {here, d};
    });
  });
  std::stable_sort(minima.begin(), minima.end(),
                   [](auto& a, auto& b) { return a.first < b.first; });
  std::vector<Point> offsets;
  for (size_t i = 0; i < minima.size() && i < kMatches; ++i) offsets.push_back(minima[i].second);
  return offsets;
}

// The known pixels within `radius` of a centre, drawn by their contrast.
Template disc(const SourceSet& sources, int level, Point centre, float radius) {
  const GuideView picture = sources[level];
  Template::Samples found;
  const float step = std::max(1.f, radius / kDiscSteps);
  Box::around({}, int(radius / step)).each([&](Point k) {
    const Point p = centre + Point{int(step * float(k.y)), int(step * float(k.x))};
    if (float((p - centre).norm2()) > radius * radius || !picture.state.box.grown(-1).contains(p))
      return;
    uint8_t known = picture.state[p];
    for (const Point d : kNeighbours) known &= picture.state[p + d];
    if (known & kKnown)
      found.push_back(
          {p, pixel_at(picture.guide, p), 4 + std::sqrt(float(gradient(picture, p).norm2()))});
  });
  return Template(sources, level, found, kDiscSamples);
}

struct Generator {
  Symmetry symmetry;
  Template support;
};

// Aligns ever larger discs, for as long as they agree.
std::vector<Generator> grow(const SourceSet& sources, int level, Point seed,
                            const std::vector<Point>& offsets, float hole_radius) {
  const Position centre = Transform::from_level(level)(seed);
  std::vector<Generator> found;
  std::vector<Template> discs;
  for (const Point offset : offsets) {
    Symmetry best{Transform::shift(offset * (1 << level)), centre, 0, 0, level};
    size_t k = 0;
    for (float radius = 2 * kPatch; radius < 4 * hole_radius; radius *= kGrowth, ++k) {
      if (k == discs.size()) discs.push_back(disc(sources, level, seed, radius));
      if (k == 0 && discs[0].correlation(best.transform) < kPromising) break;
      const Transform aligned = discs[k].warp(best.transform, 6, k ? kStiffness : kFirstStiffness);
      const float agreement = discs[k].correlation(aligned);
      if (!(agreement > kAgreement) || aligned(centre).distance(centre) < kShortestPeriod << level)
        break;
      best = {aligned, centre, radius * float(1 << level), agreement, level};
    }
    if (k > 1 && best.extent >= kLeastExtent * hole_radius * float(1 << level))
      found.push_back({best, discs[k - 1]});
  }
  return found;
}

// The shift by whole pixels that agrees with a transform at a place.
Transform nearest_shift(const Transform& transform, Position at) {
  const Position to = transform(at);
  return Transform::shift(Position{to.y - at.y, to.x - at.x}.rounded());
}

// 0 if it agrees just as well a little further on, as any shift along a horizon does, up to 1.
float pinned(const Generator& generator) {
  const auto& [symmetry, support] = generator;
  const Position from = symmetry.centre, to = symmetry.transform(from);
  const double share = std::min(0.5, kSlide * (1 << symmetry.level) / to.distance(from));
  const Transform slide = Transform::shift({share * (to.y - from.y), share * (to.x - from.x)});
  const float lost = 1 - support.correlation(slide * symmetry.transform) / symmetry.agreement;
  return std::clamp((lost - kLeastLost) / (kFullyLost - kLeastLost), 0.f, 1.f);
}

// In both directions. Each is aligned again while it can be seen, so that errors do not add up.
// Shifts are used if they do about as well.
std::vector<Symmetry> powers(const Generator& generator, Box frame) {
  std::vector<Symmetry> found;
  const auto& [first, support] = generator;
  const Position centre = first.centre, to = first.transform(centre);
  const bool shifts =
      support.correlation(nearest_shift(first.transform, centre)) > kAsGood * first.agreement;
  const Transform forward =
      shifts ? Transform::shift({to.y - centre.y, to.x - centre.x}) : first.transform;
  int confirmed = 0;
  for (const Transform& step : {forward, forward.inverse()}) {
    Transform power = step;
    float agreement = first.agreement;
    for (int k = 1; k <= kPowers; ++k, power = step * power) {
      if (!frame.contains(power(centre).rounded()) &&
          !frame.contains(power.inverse()(centre).rounded()))
        break;
      const Transform aligned = shifts ? support.descend(nearest_shift(power, centre), 1, 1, 2, 0)
                                       : support.warp(power, 3, kStiffness);
      if (const float seen = support.correlation(aligned); seen > kAgreement)
        power = aligned, agreement = seen, ++confirmed;
      found.push_back({shifts ? nearest_shift(power, centre) : power, centre, first.extent,
                       agreement, first.level});
    }
  }
  const float belief = (confirmed < 2 ? kUnconfirmed : 1) * pinned(generator);
  for (Symmetry& power : found)
    power.agreement = std::lerp(Symmetry::kChance, power.agreement, belief);
  return found;
}

}  // namespace

std::vector<Symmetry> find_symmetries(Context& context, const SourceSet& sources, int level,
                                      float hole_radius, int longest_period, int seeds) {
  if (seeds < 1) return {};
  const GuideView picture = sources[level];
  const Image<uint8_t> whole = erode(picture.state, kSource, kPatch);
  const std::vector<Point> places = corners(context, picture, whole, hole_radius, seeds);
  std::vector<std::vector<Generator>> grown(places.size());
  context.parallel_for(places.size(), [&](size_t i) {
    grown[i] = grow(sources, level, places[i], repeats(picture, whole, places[i], longest_period),
                    hole_radius);
  });
  std::vector<const Generator*> ranked, kept;
  for (const auto& some : grown)
    for (const Generator& generator : some) ranked.push_back(&generator);
  const auto merit = [](const Generator* g) {
    return g->symmetry.extent * (g->symmetry.agreement - Symmetry::kChance);
  };
  std::stable_sort(ranked.begin(), ranked.end(),
                   [&](auto a, auto b) { return merit(a) > merit(b); });
  for (const Generator* generator : ranked) {
    const Position centre = generator->symmetry.centre, to = generator->symmetry.transform(centre);
    const auto same = [&](const Generator* other) {
      const Transform& theirs = other->symmetry.transform;
      return other->symmetry.centre.distance(centre) < other->symmetry.extent &&
             std::min(theirs(centre).distance(to), theirs(to).distance(centre)) <
                 1.5 * (1 << level);
    };
    if (std::ssize(kept) < seeds && std::none_of(kept.begin(), kept.end(), same))
      kept.push_back(generator);
  }
  std::vector<std::vector<Symmetry>> families(kept.size());
  context.parallel_for(kept.size(),
                       [&](size_t i) { families[i] = powers(*kept[i], sources.frame()); });
  std::vector<Symmetry> all;
  for (const auto& family : families) all.insert(all.end(), family.begin(), family.end());
  return all;
}

}  // namespace patchmend
