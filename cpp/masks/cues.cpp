#include "masks/cues.hpp"

namespace patchmend {
namespace {

// Motions are kept at this level of the pyramid.
constexpr int kLevel = 2;
// Flow is trusted by 1 / (1 + kStrainWeight * strain^2). It counts kOwnWeight for the thing from
// kOwnDepth pixels inside its outline. It counts for the background from half of kGroundDepth
// outside, and in full from one and a half.
constexpr float kStrainWeight = 10, kOwnWeight = 4, kOwnDepth = 3, kGroundDepth = 6;
// A colour that is off by kNoise grey steps has a misfit of a half. Background that the thing has
// just uncovered cannot be found again, and has a misfit of at most kUncovered.
constexpr float kNoise = 8, kUncovered = 0.5f;
// The odds for the two motions' misfits, and for the flow's likeness to them.
constexpr float kMisfitOdds = 3, kLikenessOdds = 1;
// The odds for a flow that is more like the thing's mean move than like the camera's. Much else
// moves too, so they count for the thing only up to kMostUnlikeCamera of that.
constexpr float kCameraOdds = 2, kMostUnlikeCamera = 0.2f;

Four colour_at(RgbView picture, float y, float x) {
  const Box box = picture.box;
  y = std::clamp(y, 0.0f, float(box.bottom - 1)), x = std::clamp(x, 0.0f, float(box.right - 1));
  const int row = int(y), column = int(x), right = 3 * (column + 1 < box.right);
  const uint8_t *upper = picture.at({row, column}),
                *lower = upper + picture.stride() * (row + 1 < box.bottom);
  const auto of = [](const uint8_t* v) { return four(v[0], v[1], v[2]); };
  const float across = x - float(column);
  const Four a = of(upper) + across * (of(upper + right) - of(upper)),
             b = of(lower) + across * (of(lower + right) - of(lower));
  return a + (y - float(row)) * (b - a);
}

// From -1 for a move that is `second` to 1 for one that is `first`, if they are pixels apart.
float likeness(const Four& move, const Four& first, const Four& second) {
  const float a = squared_length(move - first), b = squared_length(move - second);
  return (b - a) / (b + a + 1);
}

struct Motions {
  Field flow, camera, own, ground;
};

// `depths` are those in the last outline.
Motions split(const Flow& backward, const Image<float>& depths, const Four& mean, Box cells) {
  Field flow = backward.sampled(cells, kLevel),
        camera = Flow(backward.camera).sampled(cells, kLevel);
  Field own(cells, 1, Four::Zero()), ground(cells, 1, Four::Zero());
  Image<float> own_weights(cells), ground_weights(cells);
  cells.each([&](Point cell) {
    const Four move = flow[cell];
    const float depth = interpolated(depths, middle_of(cell.y, kLevel) + move[kDown],
                                     middle_of(cell.x, kLevel) + move[kAcross]);
    const float trust = 1 / (1 + kStrainWeight * move[kStrain] * move[kStrain]);
    own_weights[cell] = kOwnWeight * trust * std::clamp(depth / kOwnDepth, 0.0f, 1.0f);
    ground_weights[cell] = trust * std::clamp(-depth / kGroundDepth - 0.5f, 0.0f, 1.0f);
    own[cell] = (move - mean) * own_weights[cell];
    ground[cell] = (move - camera[cell]) * ground_weights[cell];
  });
  Motions found{std::move(flow), std::move(camera), spread(own, own_weights),
                spread(ground, ground_weights)};
  cells.each(
      [&](Point cell) { found.own[cell] += mean, found.ground[cell] += found.camera[cell]; });
  return found;
}

}  // namespace

Cues cues_of_motion(Context& context, RgbView picture, RgbView before, const Region& last,
                    const Flow& backward, const Four& mean, Box window) {
  const Image<float> depths =
      signed_depths(context, last, (last.box() | window).grown(2) & picture.box);
  const Motions motions = split(backward, depths, mean, (window >> kLevel).grown(1));
  Cues cues{Image<float>::uncleared(window), Image<float>::uncleared(window)};
  Image<float> leads = Image<float>::uncleared(window);  // of the thing's motion, in misfit
  context.parallel_each(window, 16, [&](Point p) {
    const auto at = [p](const Field& field) -> Four {
      const float unit = 1.0f / (1 << kLevel);
      return interpolated(field, (float(p.y) + 0.5f) * unit - 0.5f,
                          (float(p.x) + 0.5f) * unit - 0.5f);
    };
    const auto depth = [&](const Four& move) {
      return interpolated(depths, float(p.y) + move[kDown], float(p.x) + move[kAcross]);
    };
    const uint8_t* values = picture.at(p);
    const auto misfit = [&](const Four& move) {
      const Four then = colour_at(before, float(p.y) + move[kDown], float(p.x) + move[kAcross]);
      const float error = (four(values[0], values[1], values[2]) - then).square().sum();
      return error / (error + 3 * kNoise * kNoise);
    };
    const Four own = at(motions.own), ground = at(motions.ground), flow = at(motions.flow);
    cues.depths[p] = depth(own);
    const bool is_uncovered = cues.depths[p] < 0 && depth(ground) > 0;
    leads[p] = std::min(misfit(ground), is_uncovered ? kUncovered : 1) - misfit(own);
    cues.odds[p] =
        kLikenessOdds * likeness(flow, own, ground) +
        kCameraOdds * std::min(kMostUnlikeCamera, likeness(flow, mean, at(motions.camera)));
  });
  const Image<float> smooth_leads = blurred(context, leads, 1);
  window.each([&](Point p) { cues.odds[p] += kMisfitOdds * smooth_leads[p]; });
  return cues;
}

}  // namespace patchmend
