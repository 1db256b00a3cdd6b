#include "video/variance.hpp"

namespace patchmend {
namespace {

// The usual variance is
//
//   kUsual * (1 + all)^0.66 * (1 + fine)^0.39 * depth^0.3 * (kLeastStrain + strain)^0.36
//     * distance^kByDistance,
//
// with the ring's errors, the hole's depth, and the strain along the paths. These were fitted to
// the errors on real clips. The strain grows with the distance, and the last factor takes that out.
constexpr float kUsual = 2.3f, kLeastStrain = 0.02f, kByDistance = -0.27f;
const Four kPowers(0.66f, 0.39f, 0.3f, 0.36f);
// That of the last frame is multiplied by this. Less is steadier, and softer.
constexpr float kLastFrame = 0.5f;
// Where the ring has other colours, its error is far more than twice its fine part. This share of
// the excess is added.
constexpr float kByOtherColours = 0.7f;
// A route that stretches the view by more than kTolerated a pixel smears it. Each further unit, up
// to one, adds kByStretch times a spatial fill's variance.
constexpr float kTolerated = 0.2f, kByStretch = 1.5f;
// Between two frames, a step in brightness of kFlicker grey steps is no motion, and nor is what a
// shift of kMisaligned pixels of the coarse level explains.
constexpr float kFlicker = 12, kMisaligned = 0.5f;
// Cells that no pixel of the hole reads have this variance.
constexpr float kUnjudged = 1e4f;

// The step in brightness that shows something in the view to move otherwise than the route says.
// It is looked for between the view and its neighbour, so it is found where no ring reaches.
Image<float> passers_by(const Site& site, const Offer& offer, const Transform& camera) {
  Image<float> steps(site.cells);
  const Footage& frame = offer.view.frame;
  if (!frame.neighbour) return steps;
  const int level = site.coarse.level;
  const float pixel = float(1 << level),
              part = float(frame.neighbour->distance) / float(offer.view.distance);
  for (const Point p : site.judged) {
    const float y = middle_of(p.y, site.cell_level), x = middle_of(p.x, site.cell_level);
    const Four at = four(y, x) + offer.moves[p];
    const float value = brightness_at(frame.luma, level, at);
    if (std::isnan(value)) continue;
    const Four then = at + move_under(frame.neighbour->camera, at[kDown], at[kAcross]) +
                      part * (offer.moves[p] - move_under(camera, y, x));
    float step = std::abs(value - brightness_at(frame.neighbour->luma, level, then)) - kFlicker;
    for (const Four& beside : {four(pixel, 0), four(0, pixel)})
      if (step > 0)
        step -= kMisaligned * std::abs(brightness_at(frame.luma, level, at + beside) - value);
    if (step > 0) steps[p] = step;
  }
  return steps;
}

float stretch(const Field& moves, Point p, int cell_level) {
  const Four down = moves[p + Point{1, 0}] - moves[p - Point{1, 0}],
             across = moves[p + Point{0, 1}] - moves[p - Point{0, 1}];
  return std::sqrt(squared_length(down) + squared_length(across)) / float(2 << cell_level);
}

}  // namespace

Field predict_variance(const Site& site, const Offer& offer, const Transform& camera) {
  const Image<float> passing = passers_by(site, offer, camera);
  const int distance = offer.view.distance;
  const float factor =
      kUsual * (distance == -1 ? kLastFrame : std::pow(float(std::abs(distance)), kByDistance));
  Field variances(site.cells, 1, Four::Constant(kUnjudged));
  for (const Point p : site.judged) {
    const float all = offer.errors[p][Offer::kAll], fine = offer.errors[p][Offer::kFine];
    const Four evidence =
        four(1 + all, 1 + fine, site.depth[p], kLeastStrain + offer.moves[p][kStrain]);
    const float smear =
        std::clamp(stretch(offer.moves, p, site.cell_level) - kTolerated, 0.0f, 1.0f);
    float step = 0;
    Box::around(p, 1).each([&](Point q) { step = std::max(step, passing[q]); });
    variances[p].setConstant(factor * std::exp((kPowers * evidence.log()).sum()) +
                             kByOtherColours * std::max(0.0f, all - 2 * fine) +
                             kByStretch * smear * site.spatial_variance[p] + step * step);
  }
  return variances;
}

}  // namespace patchmend
