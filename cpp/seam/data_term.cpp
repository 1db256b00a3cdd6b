#include "seam/data_term.hpp"

#include <Eigen/Core>

#include "guide/saliency.hpp"

namespace patchmend {
namespace {

constexpr int kCell = DataTerm::kCell;
// The weights of the formula. Beside the seams' costs, more of any gives more and smaller pieces.
constexpr float kRingTerm = 0.3f;
constexpr float kGuessTerm = 1;
constexpr float kFloor = 0.69f;
// Of the texture features in `low`: more puts texture before colour.
constexpr float kTextureTerm = 2.4f;
// In radii: how far the ring's misfit reaches into the hole.
constexpr float kRingSight = 0.45f;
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

using Terms = DataTerm::Terms;
// Over a cell's part of the ring: the weighted squared differences, and the weights.
using Misfit = Eigen::Array2f;

// Convolves with exp(-(|y| + |x|) / reach), where `reach` is in pixels.
template <class T>
void smooth(Image<T>& cells, float reach) {
  const float decay = std::exp(-kCell / reach), own = 1 - decay * decay;
  const auto along = [&](int count, ptrdiff_t step, int lines, ptrdiff_t next) {
    for (T* at = cells.data + step; at < cells.data + count * step; at += step)
      for (ptrdiff_t k = 0; k < lines * next; k += next) at[k] += decay * at[k - step];
    for (ptrdiff_t i = (count - 2) * step; i >= 0; i -= step)
      for (ptrdiff_t k = i; k < i + lines * next; k += next)
        cells.data[k] = own * cells.data[k] + decay * cells.data[k + step];
  };
  const int height = cells.box.height(), width = cells.box.width();
  along(width, 1, height, width);
  along(height, width, width, 1);
}

// Some pixels of the guess, cell by cell, so that a view can be read along a row of cells at once.
class Samples {
 public:
  template <class F>
  Samples(const Guess& guess, F&& wanted) : cells_(DataTerm::cells_of(guess.ring.box)) {
    cells_.each([&](Point cell) {
      starts_.push_back(pixels.size());
      (Box::around(cell, 0) * kCell & guess.ring.box).each([&](Point p) {
        if (!wanted(p)) return;
        y.push_back(float(p.y)), x.push_back(float(p.x));
        pixels.push_back(guess.pixels[p]), weights.push_back(guess.ring[p]);
      });
    });
    starts_.push_back(pixels.size());
    y.resize(y.size() + 8), x.resize(x.size() + 8);
  }

  // Calls visit(cell, first sample, count, what the view shows there) for each that has samples.
  template <class F>
  void each_cell(Box cells, const SourceView& view, F&& visit) const {
    Buffer<Pixel> shown(size_t(cells.width() * kCell * kCell + 8));
    for (int row = cells.top; row < cells.bottom; ++row) {
      const size_t* start = View<const size_t>{starts_.data(), cells_}.at({row, cells.left});
      const size_t first = start[0], count = start[cells.width()] - first;
      if (count == 0) continue;
      view.read(&y[first], &x[first], int(count + 7) / 8 * 8, shown.data());
      for (int k = 0; k < cells.width(); ++k)
        if (start[k + 1] > start[k])
          visit(Point{row, cells.left + k}, start[k], start[k + 1] - start[k], &shown[start[k] - first]);
    }
  }

  std::vector<float> y, x, weights;
  std::vector<Pixel> pixels;

 private:
  Box cells_;
  std::vector<size_t> starts_;
};

Image<Misfit> ring_misfit(const Guess& guess, const Samples& ring, const SourceView& view, Box area) {
  const Box around = DataTerm::cells_of(area.grown(2 * guess.ring_width + 2) & guess.ring.box);
  Image<Misfit> misfit(around, 1, Misfit::Zero());
  ring.each_cell(around, view, [&](Point cell, size_t first, size_t count, const Pixel* shown) {
    float sum = 0, mass = 0;
    for (size_t i = 0; i < count; ++i) {
      if (!shown[i]) continue;
      sum += ring.weights[first + i] * float(squared_distance(shown[i], ring.pixels[first + i]));
      mass += ring.weights[first + i];
    }
    misfit[cell] = {sum, mass};
  });
  smooth(misfit, kRingSight * guess.radius);
  return misfit;
}

// Sets each cell's pixels, and in place of its shared cost the formula's `low`.
Image<Terms> compare_with_guess(const Samples& hole, const SourceView& view, Box area) {
  Image<Terms> terms(DataTerm::cells_of(area));
  hole.each_cell(terms.box, view, [&](Point cell, size_t first, size_t count, const Pixel* shown) {
    // The even and the odd bytes are summed apart, in 16 bits each, from the middle of their range.
    constexpr uint64_t kBytes = 0x00FF00FF00FF00FFu, kMiddle = 0x8000800080008000u;
    uint64_t even = kMiddle, odd = kMiddle;
    int pixels = 0;
    size_t one = 0;
    for (size_t i = 0; i < count; ++i) {
      if (!shown[i]) continue;
      const Pixel guessed = hole.pixels[first + i];
      even += (shown[i] & kBytes) - (guessed & kBytes);
      odd += (shown[i] >> 8 & kBytes) - (guessed >> 8 & kBytes);
      if (!pixels++ || 2 * i <= count) one = first + i;
    }
    if (!pixels) return;
    const auto squares = [&](int shift) {
      const int a = int(even >> shift & 0xFFFF) - 0x8000, b = int(odd >> shift & 0xFFFF) - 0x8000;
      return a * a + b * b;
    };
    const float low = std::sqrt(float(squares(0) + squares(16)) + kTextureTerm * float(squares(32)));
    terms[cell] = {pixels, {int(hole.y[one]), int(hole.x[one])}, low / float(pixels)};
  });
  return terms;
}

// The handicap's excess over 1 without trust, around the full-size place p.
float unlikeliness(const Transform& transform, Position p, float radius) {
  const auto [a, b, c, d] = transform.jacobian(p);
  const Position q = transform(p);
  const double away = Position{q.y * kVertical, q.x}.distance({p.y * kVertical, p.x}) / radius;
  float extra = kAway * float(away) + (a * d < b * c ? kMirrored : 0);
  if (!transform.exact()) {
    const float stretch = transform.distortion(p), turn = float(std::abs(b) + std::abs(c)) / 2;
    extra += kResampled + kStretched * stretch * (1 + stretch) + kTurned * turn;
  }
  return extra < kMostHandicap ? extra : kMostHandicap;
}

// What all candidates have in common in a cell.
struct Common {
  float typical;   // the mean misfit
  float untested;  // the weight of the ring that counts as fitting worse
  float deep;      // from 0 to 1: whether the guess has lost a pattern here
};

Image<Common> find_common(const Guess& guess, const std::vector<Image<Misfit>>& misfits) {
  Image<Misfit> all(DataTerm::cells_of(guess.ring.box), 1, Misfit::Constant(kTiny));
  for (const Image<Misfit>& misfit : misfits)
    for (Point p = misfit.box.corner(); p.y < misfit.box.bottom; ++p.y)
      Eigen::Map<Eigen::ArrayXf>(all.at(p)->data(), 2 * misfit.box.width()) +=
          Eigen::Map<const Eigen::ArrayXf>(misfit.at(p)->data(), 2 * misfit.box.width());
  Image<float> mass(all.box, 1, kTiny), depths(all.box);
  guess.ring.box.each([&](Point p) {
    mass[DataTerm::cell_of(p)] += guess.ring[p];
    if (guess.in_hole[p]) depths[DataTerm::cell_of(p)] = guess.depth[p];
  });
  smooth(mass, kRingSight * guess.radius);
  Image<Common> common(all.box);
  all.box.each([&](Point cell) {
    common[cell] = {all[cell][0] / all[cell][1], kRingShrinkage * mass[cell],
                    std::clamp((depths[cell] - kSoundDepth) / (kLostDepth - kSoundDepth), 0.f, 1.f)};
  });
  return common;
}

struct Verdict {
  float misfit;  // the formula's first bracket
  float trust;   // the candidate's, less what the ring here refutes; full trust stays
};

Verdict judge(const Misfit& misfit, float low, const Common& common, float trust) {
  const auto [typical, untested, deep] = common;
  const float seen = misfit[1], ring = (misfit[0] + untested * kUntested * typical) / (seen + untested);
  const float ratio = (ring + kNoise) / (typical + kNoise);
  float relative = ratio / std::sqrt(std::sqrt(std::sqrt(ratio)));
  if (trust > 0) {
    const float tested = seen / (seen + untested),
                measured = misfit[0] / (seen + kTiny) / (typical + kNoise),
                refuted = std::clamp((measured - kConfirmed) / (kRefuted - kConfirmed), 0.f, 1.f);
    relative *= 1 - kOverrule * std::max(tested * (1 - refuted), deep * trust * trust) * trust;
    trust *= 1 - tested * refuted * (1 - trust * trust);
  }
  return {kRingTerm * std::sqrt(ring) + kGuessTerm * relative * low + kFloor, trust};
}

}  // namespace

DataTerm::DataTerm(Context& context, const SourceSet& sources, const Guess& guess,
                   const std::vector<Candidate>& candidates)
    : guess_(guess), unit_(data_unit(guess)), terms_(candidates.size()) {
  const auto view_of = [&](size_t k) {
    return SourceView(sources, guess.level, candidates[k].transform);
  };
  std::vector<Image<Misfit>> misfits(candidates.size());
  Image<Common> common;
  context.side_by_side(
      [&] {
        const Samples ring(guess, [&](Point p) { return guess.ring[p] > 0; });
        context.parallel_for(candidates.size(), [&](size_t k) {
          misfits[k] = ring_misfit(guess, ring, view_of(k), candidates[k].area);
        });
        common = find_common(guess, misfits);
      },
      [&] {
        const Samples hole(guess, [&](Point p) { return guess.in_hole[p]; });
        context.parallel_for(candidates.size(), [&](size_t k) {
          terms_[k] = compare_with_guess(hole, view_of(k), candidates[k].area);
        });
      },
      [&] { salient_ = saliency(context, sources[guess.level]); });

  const Transform to_full = Transform::from_level(guess.level);
  const float full_radius = guess.radius * float(1 << guess.level);
  context.parallel_for(candidates.size(), [&](size_t k) {
    const Candidate& candidate = candidates[k];
    const SourceView view = view_of(k);
    const bool shift = candidate.transform.exact() && !view.mirrored();
    float extra = -1;
    terms_[k].box.each([&](Point cell) {
      Terms& terms = terms_[k][cell];
      if (!terms.pixels || !view(terms.one)) return void(terms.pixels = 0);
      const auto [misfit, trust] = judge(misfits[k][cell], terms.shared, common[cell], candidate.trust);
      if (extra < 0 || !shift)
        extra = unlikeliness(candidate.transform, to_full(cell * kCell + Point{kCell / 2, kCell / 2}), full_radius);
      const float discount = 1 - kTrust * trust;
      terms.shared = unit_ * candidate.chance * misfit * discount * (1 + discount * extra);
      terms.doubt = 1 - trust;
      terms.estimate = float(cost(terms, terms.one, view.origin(terms.one)));
    });
  });
}

int32_t DataTerm::cost(const Terms& terms, Point p, Point from) const {
  const ColourPrior& colours = guess_.colours;
  const float inward = kInward * guess_.to_hole[from] * (kInwardShallow + guess_.depth[p]);
  const float foreign = colours.foreignness(p, guess_.level)[colours.cluster(from, guess_.level)];
  const float salient = std::max(0.f, float(salient_[from]) - kSalientFloor);
  const float doubted = terms.shared * inward + unit_ * kForeign * foreign + kCostUnit * kSalient * salient;
  return int32_t(std::min(kMostCost, terms.shared + terms.doubt * doubted));
}

}  // namespace patchmend
