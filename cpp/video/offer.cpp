#include "video/offer.hpp"

#include "motion/inverse_search.hpp"
#include "video/variance.hpp"

namespace patchmend {
namespace {

// The coarse alignment starts this many halvings above its own level. Each doubles the drift that
// it can correct.
constexpr int kHalvings = 1;
// The smoothness of an alignment. More keeps the route's own shape, and follows the ring less.
constexpr float kSmoothness = 30;
// A view is converted in tiles of 2^kTile pixels a side. The fine alignment may move it by kSlack
// pixels of its level.
constexpr int kTile = 3, kSlack = 1;
// A move that is within this many pixels of a whole one is taken to be that, and so copies exactly.
constexpr float kNearlyWhole = 0.06f;
// A cell of the ring counts half in the match of colours if it differs by this many grey steps.
// More follows a change of light further, and takes on the colour of a thing that passes by.
constexpr float kOtherColour = 32;
// The match of colours fades over about 1 / sqrt(kFade) cells.
constexpr float kFade = 0.002f;
// Where a view shows less than kLeastShown of the nearby ring, its error is not known. It is then
// taken to be kUnseenError times a spatial fill's.
constexpr float kLeastShown = 0.02f, kUnseenError = 0.5f;

// The tiles of the view into which the hole and its ring move, with a margin.
Region footprint(const Site& site, const Field& moves, int margin) {
  Image<uint8_t> tiles(site.frame.pixels.box.grown(Sheet::kReach) >> kTile);
  const int level = site.cell_level;
  for (const Point p : site.between) {
    const Four *upper = moves.at(p), *lower = upper + moves.stride();
    const Four corner = four(middle_of(p.y, level), middle_of(p.x, level));
    const Four low = corner + upper[0].min(upper[1]).min(lower[0].min(lower[1])),
               high =
                   corner + upper[0].max(upper[1]).max(lower[0].max(lower[1])) + float(1 << level);
    const Point first = Position(low[kDown], low[kAcross]).rounded(),
                last = Position(high[kDown], high[kAcross]).rounded();
    const Box box = Box{first.y, first.x, last.y + 1, last.x + 1}.grown(margin);
    ((box >> kTile) & tiles.box).each([&](Point tile) { tiles[tile] = 1; });
  }
  return region_of(tiles, kTile);
}

}  // namespace

Offer::Offer(Context& context, const Site& site, const FrameView& offered, const Route& route)
    : view(offered), moves(route.moves, route.moves.box, Four::Zero()), discount(route.discount) {
  if (std::abs(view.distance) > 1)  // the flow to a neighbour was measured at that very level
    align(context, site, site.coarse, view.frame.luma[site.coarse.level],
          view.luma_gain(site.frame), kHalvings);
  const int margin = Sheet::kReach + (kSlack << site.fine_level);
  const Sheet sheet(view.frame, site.units, footprint(site, moves, margin), view.gain);
  align(context, site, site.fine, {sheet.luma(site.fine_level), {}}, 1, 0);
  sample(site, sheet);
  context.poll();
  match_colours(site);
  judge(site, route.camera);
}

void Offer::align(Context& context, const Site& site, const Surround& ours, const Plane& theirs,
                  float gain, int halvings) {
  const Image<float> seen =
      warped(theirs, gain, ours.near, ours.luma.box, ours.level, moves, site.cell_level);
  const Field own = inverse_search(context, ours.luma, seen, {}, {halvings, halvings, kSmoothness});
  // The correction is small and the route smooth, so the two are added and not composed.
  const float pixel = float(1 << ours.level);
  const int finer = ours.level + kSearchCell - site.cell_level;
  const Box inner = site.cells & (own.box * (1 << finer)).grown(-finer);
  for (int y = inner.top; y < inner.bottom; ++y) {
    const auto add = [&](int x, const Four& move) { moves[{y, x}] += pixel * move; };
    if (finer > 0)
      each_interpolated(own, finer, {y, inner.left, inner.right}, add);
    else
      for (int x = inner.left; x < inner.right; ++x) add(x, own[{y, x}]);
  }
}

void Offer::sample(const Site& site, const Sheet& sheet) {
  const size_t packs = size_t(site.units.packs());
  values.resize(site.area() * packs), origins.resize(site.area()), inherited.resize(site.area());
  // Adding and subtracting kRounder rounds a float that is below kFar to a whole number.
  constexpr float kRounder = 3 << 22, kFar = 1 << 22;
  site.each_value(moves, [&](Point p, size_t i, const Four& move) {
    const Four at = (move + four(float(p.y), float(p.x))).max(-kFar).min(kFar),
               whole = (at + kRounder) - kRounder, apart = (at - whole).abs();
    origins[i] = {int(whole[kDown]), int(whole[kAcross])};
    inherited[i] = discount * sheet.variances.get(origins[i], INFINITY);
    Four* value = &values[i * packs];
    if (inherited[i] == INFINITY)
      std::fill_n(value, packs, Four::Zero());
    else if (std::max(apart[kDown], apart[kAcross]) < kNearlyWhole)
      for (size_t k = 0; k < packs; ++k) value[k] = sheet.values.at(origins[i])[k];
    else
      sheet.read(at[kDown], at[kAcross], origins[i], value);
  });
}

void Offer::match_colours(const Site& site) {
  const size_t packs = size_t(site.units.packs());
  const float unit = site.ring_unit(), per_channel = 1 / float(site.units.channels());
  Field differences(site.cells, int(packs), Four::Zero()), sums(site.cells, 1, Four::Zero());
  site.each_in_ring([&](Point p, size_t i) {
    if (inherited[i] == INFINITY) return;
    const Point cell = p >> site.cell_level;
    float square = 0;
    for (size_t k = 0; k < packs; ++k) {
      const Four difference = site.own.values.at(p)[k] - values[i * packs + k];
      differences.at(cell)[k] += unit * difference, square += difference.square().sum();
    }
    sums[cell] += unit * four(per_channel * square, per_channel * square, 1);
  });
  Image<float> weights(site.cells, 1, kFade);
  for (size_t k = 0; k < packs; ++k) {
    Field steps(site.cells, 1, Four::Zero());
    site.cells.each([&](Point p) {
      const float shown = sums[p][kShown];
      if (shown == 0) return;
      const float trust = shown / (shown + sums[p][kAll] / (kOtherColour * kOtherColour));
      steps[p] = trust * differences.at(p)[k], weights[p] = trust * shown + kFade;
      sums[p][kFine] -= per_channel * differences.at(p)[k].square().sum() / shown;
    });
    site.each_value(spread(steps, weights),
                    [&](Point, size_t i, const Four& offset) { values[i * packs + k] += offset; });
  }
  errors = spread(sums, site.ring_weights);
}

void Offer::judge(const Site& site, const Transform& camera) {
  for (const Point p : site.judged) {
    const Four sums = errors[p].max(0);
    const float unseen = kLeastShown * kUnseenError * site.spatial_variance[p];
    errors[p] = (sums + unseen) / (sums[kShown] + kLeastShown);
    errors[p][kShown] = sums[kShown];
  }
  variances.resize(site.area());
  site.each_value(predict_variance(site, *this, camera),
                  [&](Point, size_t i, const Four& own) { variances[i] = inherited[i] + own[0]; });
}

}  // namespace patchmend
