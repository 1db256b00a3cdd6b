#include "montage/data_term.hpp"

#include "guide/saliency.hpp"
#include "montage/cell_samples.hpp"
#include "montage/ring_term.hpp"

namespace patchmend {
namespace {

// The handicap's excess and a pixel's whole cost are cut off here, so that no sum overflows.
constexpr float kMostHandicap = 100, kMostCost = 1e6f;
// Foreignness and saliency are read at these of a cell's samples, which are its corners.
constexpr size_t kCorners[] = {0, 2, 5, 7};

using Entry = DataTerms::Entry;

// The entries, with their colours. `data` counts the samples that show nothing.
DataTerms read_cells(const Cells& cells, const CellSamples& hole, const SourceView& view,
                     Box area) {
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

void add_boundary_seams(DataTerms& terms, const CellSamples& boundary, const SourceView& view) {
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

// The distance between the means of two cells' samples.
float distance_of_means(const Pixel* ours, const Pixel* theirs, float texture_weight) {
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
  return std::sqrt(squares(0) + squares(16) + texture_weight * squares(32)) / Cells::kSamples;
}

// The handicap's excess over 1 without trust, around the full-size place p.
float handicap(const Transform& transform, Position p, float radius, const DataWeights& w) {
  const auto [a, b, c, d] = transform.jacobian(p);
  const Position q = transform(p);
  const double away = Position{q.y * w.vertical, q.x}.distance({p.y * w.vertical, p.x}) / radius;
  float extra = w.away * float(away) + (a * d < b * c ? w.mirrored : 0);
  if (!transform.exact()) {
    const float stretch = transform.distortion(p), turn = float(std::abs(b) + std::abs(c)) / 2;
    extra += w.resampled + w.stretched * stretch * (1 + stretch) + w.turned * turn;
  }
  return extra < kMostHandicap ? extra : kMostHandicap;
}

float inward(const Guess& guess, const Entry& entry, const DataWeights& w) {
  return w.inward * guess.to_hole[entry.from] * (w.inward_shallow + guess.depth[entry.at]);
}

using Origins = std::array<Point, std::size(kCorners)>;

Origins corner_origins(const SourceView& view, const Cells::Cell& cell) {
  Origins origins;
  for (size_t k = 0; k < origins.size(); ++k)
    origins[k] = view.nearest_origin(cell.samples[kCorners[k]]);
  return origins;
}

float foreignness(const Guess& guess, const Cells::Cell& cell, const Origins& origins) {
  const float* by_cluster = guess.colours.foreignness(cell.samples[0], guess.level);
  float sum = 0;
  for (const Point from : origins) sum += by_cluster[guess.colours.cluster(from, guess.level)];
  return sum / float(origins.size());
}

float standing_out(View<const uint8_t> salient, const Origins& origins, float floor) {
  float sum = 0;
  for (const Point from : origins) sum += std::max(0.f, float(salient[from]) - floor);
  return sum / float(origins.size());
}

// One candidate's terms in one cell, as the header's formula names them.
struct Terms {
  float fit, handicap, inward, trust, foreignness, saliency, missing;
};

float fit(const RingVerdict& ring, float low, const DataWeights& w) {
  return w.ring * std::sqrt(ring.misfit) + w.guess * ring.guess_weight * low + w.floor;
}

// For each of the cell's pixels. `unit` is the data unit.
float cost_of(const Terms& terms, float unit, float chance, const DataWeights& w) {
  const float discount = 1 - w.trust * terms.trust, doubt = 1 - terms.trust;
  const float misfit = unit * chance * terms.fit * discount * (1 + discount * terms.handicap) *
                       (1 + doubt * terms.inward);
  const float unwanted =
      unit * w.foreign * terms.foreignness + kCostUnit * w.salient * terms.saliency;
  return misfit + doubt * unwanted + kCostUnit * w.missing * terms.missing;
}

// What each candidate shows in the hole's cells, and its seams with the picture.
std::vector<DataTerms> read_candidates(Context& context, const SourceSet& sources,
                                       const Guess& guess, const Cells& cells,
                                       const CellSamples& hole,
                                       const std::vector<Candidate>& candidates) {
  const CellSamples boundary(guess, cells.numbers.box, [&](Point at, auto&& add) {
    if (cells.numbers[at] < 0) return;
    (Cells::pixels_of(at) & guess.hole).each([&](Point p) {
      for (const Point step : kNeighbours)
        if (guess.in_hole[p] && guess.ring.get(p + step) > 0) add(p + step);
    });
  });
  std::vector<DataTerms> all(candidates.size());
  context.parallel_for(candidates.size(), [&](size_t k) {
    const SourceView view(sources, guess.level, candidates[k].transform);
    all[k] = read_cells(cells, hole, view, candidates[k].area);
    add_boundary_seams(all[k], boundary, view);
  });
  return all;
}

}  // namespace

std::vector<DataTerms> data_terms(Context& context, const SourceSet& sources, const Guess& guess,
                                  const Cells& cells, const std::vector<Candidate>& candidates,
                                  const DataWeights& weights) {
  const CellSamples hole(guess, cells.numbers.box, [&](Point at, auto&& add) {
    if (cells.numbers[at] >= 0)
      for (const Point p : cells.all[size_t(cells.numbers[at])].samples) add(p);
  });
  std::optional<RingTerm> ring;
  std::vector<DataTerms> all;
  Image<uint8_t> salient;
  context.side_by_side(
      [&] { ring.emplace(context, sources, guess, cells, candidates, weights); },
      [&] { all = read_candidates(context, sources, guess, cells, hole, candidates); },
      [&] { salient = saliency(context, sources[guess.level]); });

  const Transform to_full = Transform::from_level(guess.level);
  const float full_radius = guess.radius * float(1 << guess.level);
  context.parallel_for(candidates.size(), [&](size_t k) {
    const Candidate& candidate = candidates[k];
    const SourceView view(sources, guess.level, candidate.transform);
    const bool shift = candidate.transform.exact() && !view.mirrored();
    float excess = -1;  // A shift's handicap is the same everywhere.
    for (Entry& entry : all[k].entries) {
      const Cells::Cell& cell = cells.all[size_t(entry.cell)];
      const Pixel* guessed = &hole.pixels[size_t(entry.cell) * Cells::kSamples];
      const RingVerdict verdict = ring->judge(k, cell.at, candidate.trust);
      const Origins origins = corner_origins(view, cell);
      if (excess < 0 || !shift)
        excess = handicap(candidate.transform, to_full(entry.at), full_radius, weights);
      const Terms terms{
          .fit = fit(verdict, distance_of_means(entry.shown.data(), guessed, weights.texture),
                     weights),
          .handicap = excess,
          .inward = inward(guess, entry, weights),
          .trust = verdict.trust,
          .foreignness = foreignness(guess, cell, origins),
          .saliency = standing_out(salient, origins, weights.salient_floor),
          .missing = float(entry.data) / Cells::kSamples,
      };
      const float cost = cost_of(terms, data_unit(guess), candidate.chance, weights);
      entry.data = cell.pixels * int32_t(std::min(kMostCost, cost));
    }
  });
  return all;
}

}  // namespace patchmend
