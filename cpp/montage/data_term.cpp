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

// Of a mirror. A level edge looks the same in it, so only what differs from left to right counts.
float visibility(const Entry& entry, const DataWeights& w) {
  const auto apart = [&](size_t left, size_t right) {
    return std::abs(float(entry.shown[left] & 255) - float(entry.shown[right] & 255));
  };
  const float shapes = (apart(0, 2) + apart(3, 4) + apart(5, 7)) / 3,
              rough = float(texture(entry.shown[1]) + texture(entry.shown[6])) / 2;
  return w.mirrored_shapes * std::max(0.f, shapes - w.mirrored_floor) + w.mirrored_texture * rough;
}

// Whether an earlier layout shows about the same source there.
bool repeats(const Demands& demands, const Entry& entry, float reach) {
  return std::any_of(demands.earlier.begin(), demands.earlier.end(), [&](const Montage* it) {
    const Label label = it->labels[entry.at];
    return label >= 0 &&
           float((it->view(label).origin(entry.at) - entry.from).norm2()) < reach * reach;
  });
}

void add_line_costs(DataTerms& terms, const LineTerm& lines, const SourceView& view) {
  const float share = terms.liability < 1 ? std::max(terms.liability, lines.miss(view)) : 1;
  lines.each_cost(
      view, terms.numbers.box * Cells::kSide, share,
      [&](Point p) { return terms.numbers[Cells::cell_of(p)] >= 0; },
      [&](Point p, float cost) {
        terms.entries[size_t(terms.numbers[Cells::cell_of(p)])].data += int32_t(kCostUnit * cost);
      });
}

// One candidate's terms in one cell, as the header's formula names them.
struct Terms {
  float fit, handicap, inward, trust, foreignness, saliency, missing, visibility, given;
};

float fit(const RingVerdict& ring, float low, float given, const DataWeights& w) {
  const float weight = (1 - given) * w.guess * ring.guess_weight + given * w.given;
  return w.ring * std::sqrt(ring.misfit) + weight * low + w.floor;
}

// For each of the cell's pixels. `unit` is the data unit.
float cost_of(const Terms& terms, float unit, float chance, const DataWeights& w) {
  const float discount = 1 - w.trust * terms.trust, doubt = 1 - terms.trust, free = 1 - terms.given;
  const float misfit = unit * chance * terms.fit * discount *
                       (1 + free * discount * terms.handicap) * (1 + free * doubt * terms.inward);
  const float unwanted =
      unit * w.foreign * terms.foreignness + kCostUnit * w.salient * terms.saliency;
  return misfit + doubt * free * unwanted + unit * terms.visibility +
         kCostUnit * w.missing * terms.missing;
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
                                  const DataWeights& weights, const Demands& demands) {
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
    float ratios = 0, trusts = 0;
    float excess = -1;  // A shift's handicap is the same everywhere.
    for (Entry& entry : all[k].entries) {
      const Cells::Cell& cell = cells.all[size_t(entry.cell)];
      const Pixel* guessed = &hole.pixels[size_t(entry.cell) * Cells::kSamples];
      const RingVerdict verdict = ring->judge(k, cell.at, candidate.trust);
      ratios += verdict.ratio, trusts += verdict.trust;
      const Origins origins = corner_origins(view, cell);
      if (excess < 0 || !shift)
        excess = handicap(candidate.transform, to_full(entry.at), full_radius, weights);
      const float given = guess.given[entry.at];
      const float unfounded = view.mirrored() ? (1 - verdict.trust) * (1 - verdict.trust) : 0;
      const Terms terms{
          .fit = fit(verdict, distance_of_means(entry.shown.data(), guessed, weights.texture),
                     given, weights),
          .handicap = excess + weights.unfounded * unfounded,
          .inward = inward(guess, entry, weights),
          .trust = verdict.trust,
          .foreignness = foreignness(guess, cell, origins),
          .saliency = standing_out(salient, origins, weights.salient_floor),
          .missing = float(entry.data) / Cells::kSamples,
          .visibility = unfounded > 0 ? unfounded * visibility(entry, weights) : 0,
          .given = given,
      };
      float cost = cost_of(terms, data_unit(guess), candidate.chance, weights);
      if (repeats(demands, entry, weights.repeat_reach * guess.radius))
        cost += weights.repeat * cost + weights.repeat_floor * data_unit(guess);
      entry.data = cell.pixels * int32_t(std::min(kMostCost, cost));
    }
    const float count = float(std::max<size_t>(1, all[k].entries.size())),
                flaw = std::min(ratios / count - weights.exempt,
                                weights.exempt_trust - trusts / count);
    all[k].liability = std::clamp(flaw / weights.liable, 0.f, 1.f);
    if (demands.lines) add_line_costs(all[k], (*demands.lines)[guess.level], view);
  });
  return all;
}

}  // namespace patchmend
