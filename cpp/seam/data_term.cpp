#include "seam/data_term.hpp"

#include <Eigen/Core>

#include "guide/saliency.hpp"

namespace patchmend {
namespace {

// Pixels on a side of the squares that share a cost: more is faster and coarser.
constexpr int kCell = 3;
// The weights of the formula. Beside the seams' costs, more of any gives more and smaller pieces.
constexpr float kRingTerm = 0.3f;
constexpr float kGuessTerm = 1;
constexpr float kFloor = 0.69f;
constexpr float kFitPower = 0.92f;
// Of the texture features in `low`: more puts texture before colour.
constexpr float kTextureTerm = 2.4f;
// In radii: how far the ring's misfit reaches into the hole, and the low-pass filter.
constexpr float kRingSight = 0.45f;
constexpr float kLowPass = 0.047f;
// So much of the ring counts as fitting so much worse than is typical. More trusts a candidate
// less that little of the ring can test.
constexpr float kRingShrinkage = 0.1f;
constexpr float kUntested = 1.4f;
// Misfits below this are all alike, so that noise decides nothing on flat ground.
constexpr float kNoise = 20;
// The handicap for each radius from the pixel, and from the hole. More keeps foreign things out,
// and repeats. Scenes change faster up and down, so that distance counts kVertical times.
constexpr float kAway = 0.11f;
constexpr float kInward = 0.25f, kInwardShallow = 0.4f;
constexpr float kVertical = 1.5f;
// For a mirror, for resampling, and for each unit of stretch and of rotation. With less, lettering
// is mirrored and lines are bent where a shift would do.
constexpr float kMirrored = 0.13f;
constexpr float kResampled = 0.064f;
constexpr float kStretched = 0.5f;
constexpr float kTurned = 1;
constexpr float kMostHandicap = 100, kMostCost = 1e6f;
// The share of the cost that full trust takes off: more continues a pattern over what hides it.
constexpr float kTrust = 0.44f;
// The ring confirms trust below the first share of the typical misfit, and refutes it above the
// second. Confirmed, it takes this share off the distance from a guess that may have lost a line.
constexpr float kConfirmed = 0.25f, kRefuted = 0.7f;
constexpr float kOverrule = 0.8f;
// Between these depths, in radii, the guess loses a pattern. There full trust counts as confirmed.
constexpr float kSoundDepth = 0.7f, kLostDepth = 1.2f;
// For each level that a pixel stands out by beyond the floor. More leaves plain fills, and less
// stamps small things twice.
constexpr float kSalient = 1.5f;
constexpr float kSalientFloor = 12;
// For each level of foreignness. More keeps to what the ring has, and leaves patterns unfinished.
constexpr float kForeign = 0.9f;

constexpr float kTiny = 1e-20f;  // in place of a weight of zero

// Sums over a cell. In the hole: the six differences from the guess, and the count of pixels.
using Differences = Eigen::Array<float, 8, 1>;
// On the ring: the weighted squared differences, and the weights.
using Misfit = Eigen::Array2f;

Point cell_of(Point p) { return {p.y / kCell, p.x / kCell}; }
Box cells_of(Box box) {
  return {box.top / kCell, box.left / kCell, (box.bottom - 1) / kCell + 1,
          (box.right - 1) / kCell + 1};
}

// Convolves with exp(-(|y| + |x|) / reach), where `reach` is in pixels.
template <class T>
void smooth(Image<T>& cells, float reach) {
  const float decay = std::exp(-kCell / reach);
  const auto along = [&](T* line, int count, ptrdiff_t step) {
    for (int i = 1; i < count; ++i) line[i * step] += decay * line[(i - 1) * step];
    for (int i = count - 2; i >= 0; --i)
      line[i * step] = (1 - decay * decay) * line[i * step] + decay * line[(i + 1) * step];
  };
  const int height = cells.box.height(), width = cells.box.width();
  for (int y = 0; y < height; ++y) along(cells.data + ptrdiff_t{y} * width, width, 1);
  for (int x = 0; x < width; ++x) along(cells.data + x, height, width);
}

Differences unpacked(Pixel pixel) {
  uint8_t bytes[8];
  std::memcpy(bytes, &pixel, 8);
  return Eigen::Map<Eigen::Array<uint8_t, 8, 1>>(bytes).cast<float>();
}

struct Fit {
  Image<Differences> guess;
  Image<Misfit> ring;
};

// Also lists the pixels of `area` that the view can fill.
Fit measure(const Guess& guess, const SourceView& view, Box area, Offers& offers) {
  const Box around = area.grown(2 * guess.ring_width + 2) & guess.ring.box;
  Fit fit{Image<Differences>(cells_of(around), 1, Differences::Zero()),
          Image<Misfit>(cells_of(around), 1, Misfit::Zero())};
  around.each([&](Point p) {
    if (!guess.pixels[p]) return;
    const Pixel shown = view(p);
    if (!shown) return;
    if (guess.in_hole[p]) {
      if (area.contains(p)) offers.push_back({p, 0});
      fit.guess[cell_of(p)] += unpacked(shown) - unpacked(guess.pixels[p] & ~kPresent);
    } else {
      fit.ring[cell_of(p)] +=
          guess.ring[p] * Misfit{float(squared_distance(shown, guess.pixels[p])), 1};
    }
  });
  smooth(fit.guess, kLowPass * guess.radius);
  smooth(fit.ring, kRingSight * guess.radius);
  return fit;
}

// Around the full-size place p.
float handicap(const Transform& transform, float trust, Position p, float radius) {
  const auto [a, b, c, d] = transform.jacobian(p);
  const Position q = transform(p);
  const double away = Position{q.y * kVertical, q.x}.distance({p.y * kVertical, p.x}) / radius;
  float extra = kAway * float(away) + (a * d < b * c ? kMirrored : 0);
  if (!transform.exact()) {
    const float stretch = transform.distortion(p), turn = float(std::abs(b) + std::abs(c)) / 2;
    extra += kResampled + kStretched * stretch * (1 + stretch) + kTurned * turn;
  }
  const float doubt = 1 - kTrust * trust;
  return doubt * (1 + doubt * (extra < kMostHandicap ? extra : kMostHandicap));
}

// What all candidates have in common, by cell.
struct Typical {
  Typical(const Guess& guess, const std::vector<Fit>& fits)
      : misfit(cells_of(guess.ring.box), 1, Misfit::Constant(kTiny)), mass(misfit.box, 1, kTiny) {
    for (const Fit& fit : fits) fit.ring.box.each([&](Point c) { misfit[c] += fit.ring[c]; });
    guess.ring.box.each([&](Point p) { mass[cell_of(p)] += guess.ring[p]; });
    smooth(mass, kRingSight * guess.radius);
  }

  Image<Misfit> misfit;
  Image<float> mass;  // of the whole ring
};

struct Verdict {
  float misfit;  // the formula's first bracket
  float trust;   // the candidate's, less what the ring here refutes; full trust stays
};

Verdict judge(const Fit& fit, const Typical& all, Point cell, float trust, float depth) {
  const float typical = all.misfit[cell][0] / all.misfit[cell][1];
  const float untested = kRingShrinkage * all.mass[cell], seen = fit.ring[cell][1];
  const float ring = (fit.ring[cell][0] + untested * kUntested * typical) / (seen + untested);
  const float tested = seen / (seen + untested),
              measured = fit.ring[cell][0] / (seen + kTiny) / (typical + kNoise),
              refuted = std::clamp((measured - kConfirmed) / (kRefuted - kConfirmed), 0.f, 1.f);
  const Differences apart = fit.guess[cell] / (fit.guess[cell][7] + kTiny);
  const float low =
      std::sqrt(apart.head<4>().square().sum() + kTextureTerm * apart.segment<2>(4).square().sum());
  const float deep = std::clamp((depth - kSoundDepth) / (kLostDepth - kSoundDepth), 0.f, 1.f);
  const float overrules = std::max(tested * (1 - refuted), deep * trust * trust) * trust;
  const float relative =
      std::pow((ring + kNoise) / (typical + kNoise), kFitPower) * (1 - kOverrule * overrules);
  return {kRingTerm * std::sqrt(ring) + kGuessTerm * relative * low + kFloor,
          trust * (1 - tested * refuted * (1 - trust * trust))};
}

}  // namespace

std::vector<Offers> data_terms(Context& context, const SourceSet& sources, const Guess& guess,
                               const std::vector<Candidate>& candidates) {
  const auto view_of = [&](size_t k) {
    return SourceView(sources, guess.level, candidates[k].transform);
  };
  std::vector<Offers> offers(candidates.size());
  std::vector<Fit> fits(candidates.size());
  context.parallel_for(candidates.size(), [&](size_t k) {
    fits[k] = measure(guess, view_of(k), candidates[k].area, offers[k]);
  });
  const Typical typical(guess, fits);
  const Image<float> salient = saliency(context, sources[guess.level]);
  Image<float> depths(cells_of(guess.hole));  // zero outside the hole
  guess.hole.each([&](Point p) {
    if (guess.in_hole[p]) depths[cell_of(p)] = guess.depth[p];
  });
  const Transform to_full = Transform::from_level(guess.level);
  const float full_radius = guess.radius * float(1 << guess.level);
  context.parallel_for(candidates.size(), [&](size_t k) {
    Image<float> costs(cells_of(candidates[k].area)), doubts(costs.box);
    costs.box.each([&](Point cell) {
      if (depths[cell] == 0) return;
      const Position centre = to_full(cell * kCell + Point{kCell / 2, kCell / 2});
      const auto [misfit, trust] = judge(fits[k], typical, cell, candidates[k].trust, depths[cell]);
      costs[cell] = data_unit(guess) * candidates[k].chance * misfit *
                    handicap(candidates[k].transform, trust, centre, full_radius);
      doubts[cell] = 1 - trust;
    });
    const SourceView view = view_of(k);
    for (Offer& offer : offers[k]) {
      const Point from = view.origin(offer.at);
      const float doubt = doubts[cell_of(offer.at)];
      const float cost =
          costs[cell_of(offer.at)] * (1 + doubt * kInward * guess.to_hole[from] *
                                              (kInwardShallow + guess.depth[offer.at])) +
          doubt * data_unit(guess) * kForeign *
              guess.colours.foreignness(offer.at, from, guess.level) +
          doubt * kCostUnit * kSalient * std::max(0.f, salient[from] - kSalientFloor);
      offer.cost = int32_t(std::min(kMostCost, cost));
    }
  });
  return offers;
}

}  // namespace patchmend
