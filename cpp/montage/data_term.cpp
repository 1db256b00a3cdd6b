#include "montage/data_term.hpp"

#include <Eigen/Core>

#include "guide/saliency.hpp"

namespace patchmend {
namespace {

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
// In levels, for a pixel of a cell that a candidate cannot fill. Less leaves more to small pieces.
constexpr float kMissing = 20;

constexpr float kTiny = 1e-20f;  // in place of a weight of zero

using Entry = DataTerms::Entry;
// Over a cell's part of the ring: the weighted squared differences, and the weights.
using Misfit = Eigen::Array2f;

// Convolves with exp(-(|y| + |x|) / reach), where `reach` is in pixels.
template <class T>
void smooth(Image<T>& cells, float reach) {
  const float decay = std::exp(-Cells::kSide / reach), own = 1 - decay * decay;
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
  // Calls list(cell, add), which calls add(p) for each of that cell's samples.
  template <class F>
  Samples(const Guess& guess, Box cells, F&& list) : cells_(cells) {
    cells_.each([&](Point cell) {
      starts_.push_back(pixels.size());
      list(cell, [&](Point p) {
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
    Buffer<Pixel> shown;
    for (int row = cells.top; row < cells.bottom; ++row) {
      const size_t* start = View<const size_t>{starts_.data(), cells_}.at({row, cells.left});
      const size_t first = start[0], count = start[cells.width()] - first;
      if (count == 0) continue;
      shown.resize(count + 8);
      view.read(&y[first], &x[first], int(count + 7) / 8 * 8, shown.data());
      for (int k = 0; k < cells.width(); ++k)
        if (start[k + 1] > start[k])
          visit(Point{row, cells.left + k}, start[k], start[k + 1] - start[k],
                &shown[start[k] - first]);
    }
  }

  size_t count(Box cells) const {
    const View<const size_t> starts{starts_.data(), cells_};
    size_t total = 0;
    for (int row = cells.top; row < cells.bottom; ++row)
      total += starts[{row, cells.right}] - starts[{row, cells.left}];
    return total;
  }

  std::vector<float> y, x, weights;
  std::vector<Pixel> pixels;

 private:
  Box cells_;
  std::vector<size_t> starts_;
};

Image<Misfit> ring_misfit(const Guess& guess, const Samples& ring, const SourceView& view,
                          Box area) {
  const Box around = Cells::cells_of(area.grown(2 * guess.ring_width + 2) & guess.ring.box);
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

// The entries, with their colours. `data` counts the samples that show nothing.
DataTerms read_cells(const Cells& cells, const Samples& hole, const SourceView& view, Box area) {
  DataTerms terms{{}, Image<int32_t>(Cells::cells_of(area), 1, -1)};
  terms.entries.reserve(hole.count(terms.numbers.box) / Cells::kSamples);
  hole.each_cell(terms.numbers.box, view, [&](Point at, size_t, size_t, const Pixel* shown) {
    const graphcut::Node cell = cells.numbers[at];
    const Pixel* end = shown + Cells::kSamples;
    const Pixel* one = std::find_if(shown, end, [](Pixel pixel) { return pixel != 0; });
    if (one == end) return;
    terms.numbers[at] = int32_t(terms.entries.size());
    const Point p = cells.all[size_t(cell)].samples[size_t(one - shown)];
    Entry& entry = terms.entries.emplace_back(Entry{cell, 0, 0, view.nearest_origin(p), p, {}});
    for (size_t k = 0; k < Cells::kSamples; ++k)
      entry.shown[k] = shown[k] ? shown[k] : *one, entry.data += !shown[k];
  });
  return terms;
}

void add_boundary_seams(DataTerms& terms, const Samples& boundary, const SourceView& view) {
  boundary.each_cell(
      terms.numbers.box, view, [&](Point at, size_t first, size_t count, const Pixel* shown) {
        if (terms.numbers[at] < 0) return;
        Entry& entry = terms.entries[size_t(terms.numbers[at])];
        for (size_t i = 0; i < count; ++i)
          entry.boundary +=
              int32_t(2 * kBoundaryWeight *
                      seam_cost(shown[i] ? shown[i] : entry.shown[0], boundary.pixels[first + i]));
      });
}

// The formula's `low`.
float distance_of_means(const Pixel* ours, const Pixel* theirs) {
  // The even and the odd bytes are summed apart, in 16 bits each, from the middle of their range.
  constexpr uint64_t kBytes = 0x00FF00FF00FF00FFu, kMiddle = 0x8000800080008000u;
  uint64_t even = kMiddle, odd = kMiddle;
  for (size_t k = 0; k < Cells::kSamples; ++k) {
    even += (ours[k] & kBytes) - (theirs[k] & kBytes);
    odd += (ours[k] >> 8 & kBytes) - (theirs[k] >> 8 & kBytes);
  }
  const auto squares = [&](int shift) {
    const int a = int(even >> shift & 0xFFFF) - 0x8000, b = int(odd >> shift & 0xFFFF) - 0x8000;
    return float(a * a + b * b);
  };
  return std::sqrt(squares(0) + squares(16) + kTextureTerm * squares(32)) / Cells::kSamples;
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
  Image<Misfit> all(Cells::cells_of(guess.ring.box), 1, Misfit::Constant(kTiny));
  for (const Image<Misfit>& misfit : misfits)
    for (Point p = misfit.box.corner(); p.y < misfit.box.bottom; ++p.y)
      Eigen::Map<Eigen::ArrayXf>(all.at(p)->data(), 2 * misfit.box.width()) +=
          Eigen::Map<const Eigen::ArrayXf>(misfit.at(p)->data(), 2 * misfit.box.width());
  Image<float> mass(all.box, 1, kTiny), depths(all.box);
  guess.ring.box.each([&](Point p) {
    mass[Cells::cell_of(p)] += guess.ring[p];
    if (guess.in_hole[p]) depths[Cells::cell_of(p)] = guess.depth[p];
  });
  smooth(mass, kRingSight * guess.radius);
  Image<Common> common(all.box);
  all.box.each([&](Point cell) {
    common[cell] = {
        all[cell][0] / all[cell][1], kRingShrinkage * mass[cell],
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
  const float seen = misfit[1],
              ring = (misfit[0] + untested * kUntested * typical) / (seen + untested);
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

// The mean charge for foreignness and saliency, over a cell's corners.
float unwanted(const Guess& guess, View<const uint8_t> salient, const SourceView& view,
               const Cells::Cell& cell) {
  const float* foreignness = guess.colours.foreignness(cell.samples[0], guess.level);
  float foreign = 0, standing_out = 0;
  for (const size_t corner : {0, 2, 5, 7}) {
    const Point from = view.nearest_origin(cell.samples[corner]);
    foreign += foreignness[guess.colours.cluster(from, guess.level)];
    standing_out += std::max(0.f, float(salient[from]) - kSalientFloor);
  }
  return (data_unit(guess) * kForeign * foreign + kCostUnit * kSalient * standing_out) / 4;
}

}  // namespace

std::vector<DataTerms> data_terms(Context& context, const SourceSet& sources, const Guess& guess,
                                  const Cells& cells, const std::vector<Candidate>& candidates) {
  const auto view_of = [&](size_t k) {
    return SourceView(sources, guess.level, candidates[k].transform);
  };
  const Samples hole(guess, cells.numbers.box, [&](Point at, auto&& add) {
    if (cells.numbers[at] >= 0)
      for (const Point p : cells.all[size_t(cells.numbers[at])].samples) add(p);
  });
  std::vector<DataTerms> terms(candidates.size());
  std::vector<Image<Misfit>> misfits(candidates.size());
  Image<Common> common;
  Image<uint8_t> salient;
  const auto measure_ring = [&] {
    const Samples ring(guess, cells.numbers.box, [&](Point at, auto&& add) {
      (Cells::pixels_of(at) & guess.ring.box).each([&](Point p) {
        if (guess.ring[p] > 0) add(p);
      });
    });
    context.parallel_for(candidates.size(), [&](size_t k) {
      misfits[k] = ring_misfit(guess, ring, view_of(k), candidates[k].area);
    });
    common = find_common(guess, misfits);
  };
  const auto read_hole = [&] {
    const Samples boundary(guess, cells.numbers.box, [&](Point at, auto&& add) {
      if (cells.numbers[at] < 0) return;
      (Cells::pixels_of(at) & guess.hole).each([&](Point p) {
        for (const Point step : kNeighbours)
          if (guess.in_hole[p] && guess.ring.get(p + step) > 0) add(p + step);
      });
    });
    context.parallel_for(candidates.size(), [&](size_t k) {
      terms[k] = read_cells(cells, hole, view_of(k), candidates[k].area);
      add_boundary_seams(terms[k], boundary, view_of(k));
    });
  };
  context.side_by_side(measure_ring, read_hole,
                       [&] { salient = saliency(context, sources[guess.level]); });

  const Transform to_full = Transform::from_level(guess.level);
  const float full_radius = guess.radius * float(1 << guess.level);
  context.parallel_for(candidates.size(), [&](size_t k) {
    const Candidate& candidate = candidates[k];
    const SourceView view = view_of(k);
    const bool shift = candidate.transform.exact() && !view.mirrored();
    float extra = -1;
    for (Entry& entry : terms[k].entries) {
      const Cells::Cell& cell = cells.all[size_t(entry.cell)];
      const float low =
          distance_of_means(entry.shown.data(), &hole.pixels[size_t(entry.cell) * Cells::kSamples]);
      const auto [misfit, trust] =
          judge(misfits[k][cell.at], low, common[cell.at], candidate.trust);
      if (extra < 0 || !shift)
        extra = unlikeliness(candidate.transform, to_full(entry.at), full_radius);
      const float discount = 1 - kTrust * trust, doubt = 1 - trust;
      const float inward =
          kInward * guess.to_hole[entry.from] * (kInwardShallow + guess.depth[entry.at]);
      const float cost = data_unit(guess) * candidate.chance * misfit * discount *
                             (1 + discount * extra) * (1 + doubt * inward) +
                         doubt * unwanted(guess, salient, view, cell) +
                         kCostUnit * kMissing * float(entry.data) / Cells::kSamples;
      entry.data = cell.pixels * int32_t(std::min(kMostCost, cost));
    }
  });
  return terms;
}

}  // namespace patchmend
