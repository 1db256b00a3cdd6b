#include "match/nearest_neighbour_field.hpp"

#include <cmath>

#include "match/matcher.hpp"

namespace patchmend {
namespace {

// A strip of the search holds about this many patches. Smaller strips keep more threads busy, and
// stop propagation sooner.
constexpr size_t kTargetsPerStrip = 200;
// The onion peel tries this many sources for each patch. More find a better start, and take longer.
constexpr int kPeelTrials = 12;
// A search within this many pixels only refines, and draws no new source.
constexpr int kLocalRange = 4;
// A similarity-weighted vote treats all costs below this alike, so that noise decides nothing.
constexpr float kSmallCost = 100;
// A vote's exponent is cut off here, which keeps the least weights above zero as floats.
constexpr float kMostDissimilar = 30;
// The estimate starts from a sketch where that has over this share.
constexpr float kStartsFrom = 0.5f;
// A sketch draws a vote's colour by at most this many grey steps. More follows an exact picture
// closer, and a drawing into colours that the source does not have.
constexpr float kMostPull = 40;

}  // namespace

NearestNeighbourField::NearestNeighbourField(const PatchGrid& targets, const MatchCost& cost,
                                             Random random)
    : grid(targets),
      estimate(targets.picture.guide, targets.hole.grown(2 * targets.radius)),
      cost_(cost),
      random_(random),
      counts_(targets.picture.state, estimate.box),
      powers_(cost.gain_limit > 0 ? size_t(targets.picture.state.box.area()) : 0) {
  counts_.box.each([&](Point p) { estimate.at(p)[7] = 1; });
  matches.resize(targets.targets.size());
  for (Match& match : matches) match = {grid.any_source(random_), 0, 1};
}

void NearestNeighbourField::follow(const Sketch& wanted) {
  sketch = &wanted;
  grid.hole.each([&](Point p) {
    if (wanted.shares[p] > kStartsFrom) std::memcpy(estimate.at(p), wanted.pixels.at(p), 8);
  });
}

void NearestNeighbourField::upsample(Context& context, const NearestNeighbourField& coarse,
                                     int scale) {
  const int pitch = coarse.grid.stride * scale;
  context.parallel_ranges(0, ptrdiff_t(matches.size()), 4096, [&](ptrdiff_t first, ptrdiff_t last) {
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      const Point p = grid.targets[i].at;
      const Point cell{(p.y + (pitch - 1) / 2) / pitch, (p.x + (pitch - 1) / 2) / pitch};
      for (const Point step : {Point{}, {0, -1}, {-1, 0}, {-1, -1}, {0, 1}, {1, 0}}) {
        const int32_t parent = coarse.grid.target(cell + step);
        if (parent < 0) continue;
        const Match& match = coarse.matches[size_t(parent)];
        const Point from = p + match.from * scale - (cell + step) * pitch;
        if (!grid.allows(from)) continue;
        matches[i] = {from, 0, match.gain};
        break;
      }
    }
  });
  vote(context);
}

void NearestNeighbourField::onion_peel(Context& context, int range) {
  std::vector<std::pair<float, size_t>> order;
  for (size_t i = 0; i < matches.size(); ++i)
    order.push_back({grid.targets[i].depth + float(random_.uniform()), i});
  std::sort(order.begin(), order.end());
  const auto empty = [&](Point p) { return (grid.picture.state.get(p) & kHole) && !counts_[p]; };
  grid.hole.each([&](Point p) {
    if (!(sketch && sketch->shares[p] > kStartsFrom)) counts_[p] &= uint8_t(~kHole);
  });
  Matcher matcher(*this);
  for (const auto& [depth, i] : order) {
    context.poll();
    matcher.set_target(i, false);
    matcher.propagate();
    matcher.offer(grid.any_source(random_));
    for (int k = 0; k < kPeelTrials; ++k) {
      matcher.offer_nearby(range, 1, random_);
      if (k % 2) matcher.offer_from_prior(random_);
    }
    matcher.random_search(kLocalRange, 1, random_);
    const Point at = grid.targets[i].at, shift = matches[i].from - at;
    Box::around(at, grid.radius).each([&](Point p) {
      if (!empty(p)) return;
      std::memcpy(estimate.at(p), grid.picture.guide.at(p + shift), 8);
      counts_[p] = kHole;
    });
  }
}

// Strips of rows are swept side by side, the even ones and then the odd, so no thread reads a
// match that another is changing.
double NearestNeighbourField::search(Context& context, int range) {
  const bool backwards = sweeps_++ % 2;
  const uint64_t seed = random_.next();
  const int top = grid.targets.front().at.y, rows = grid.targets.back().at.y + 1 - top;
  const int wanted = int(std::min<size_t>(64, matches.size() / (4 * kTargetsPerStrip) * 4));
  const int height = std::max(2 * grid.stride, (rows + wanted) / std::max(wanted, 1));
  const int strips = (rows + height - 1) / height;
  for (const int parity : {0, 1})
    context.parallel_for(size_t((strips + 1 - parity) / 2), [&](size_t pair) {
      const int strip = 2 * int(pair) + parity;
      const auto [first, last] = grid.in_rows(top + strip * height, top + (strip + 1) * height);
      Random random(seed, uint64_t(strip));
      Matcher matcher(*this);
      for (size_t k = first; k < last; ++k) {
        if (k % 1024 == 0) context.poll();
        const size_t i = backwards ? first + last - 1 - k : k;
        matcher.set_target(i, grid.targets[i].whole);
        matcher.propagate();
        if (range > kLocalRange) {
          matcher.offer_nearby(range, cost_.acceptance_ratio, random);
          matcher.offer_from_prior(random);
        }
        matcher.random_search(range, cost_.acceptance_ratio, random);
      }
    });
  return energy();
}

double NearestNeighbourField::search_all(Context& context) {
  context.parallel_ranges(0, ptrdiff_t(matches.size()), 8, [&](ptrdiff_t first, ptrdiff_t last) {
    Matcher matcher(*this);
    const Box box = grid.picture.state.box;
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      matcher.set_target(i, grid.targets[i].whole);
      for (int y = box.top; y < box.bottom; ++y) {
        if (y % 64 == 0) context.poll();
        for (int x = box.left; x < box.right; ++x) matcher.offer({y, x});
      }
    }
  });
  return energy();
}

double NearestNeighbourField::energy() const {
  double total = 0;
  for (size_t i = 0; i < matches.size(); ++i)
    total += double(grid.targets[i].weight) * matches[i].cost;
  return total;
}

std::vector<float> NearestNeighbourField::vote_weights() const {
  std::vector<float> weights(matches.size());
  float sigma2 = 0;
  if (cost_.similarity_width > 0) {
    for (size_t i = 0; i < matches.size(); ++i) weights[i] = matches[i].cost;
    const auto quartile = weights.begin() + std::ssize(weights) * 3 / 4;
    std::nth_element(weights.begin(), quartile, weights.end());
    sigma2 = cost_.similarity_width * (*quartile + 1);
  }
  for (size_t i = 0; i < matches.size(); ++i) {
    const float cost = matches[i].cost;
    weights[i] = grid.targets[i].weight;
    if (sigma2 > 0)
      weights[i] *= std::exp(-std::min(cost / (2 * sigma2), kMostDissimilar));
    else if (cost_.similarity_weighted)
      weights[i] /= std::sqrt(1 + cost / kSmallCost);
  }
  return weights;
}

PatchSources NearestNeighbourField::sources() const {
  const std::vector<float> weights = vote_weights();
  PatchSources map{grid.radius, grid.stride, Image<PatchSources::Source>(grid.cells())};
  for (size_t i = 0; i < matches.size(); ++i) {
    const Point at = grid.targets[i].at;
    map.cells[{at.y / grid.stride, at.x / grid.stride}] = {matches[i].from - at, weights[i],
                                                           matches[i].gain};
  }
  return map;
}

double NearestNeighbourField::mean_root_cost() const {
  double total = 0;
  for (const Match& match : matches) total += std::sqrt(match.cost);
  return total / double(matches.size());
}

void NearestNeighbourField::vote(Context& context) {
  const Box hole = grid.hole;
  const View<const uint8_t>& guide = grid.picture.guide;
  const auto accumulate = kernels().accumulate;
  const std::vector<float> vote_weights = this->vote_weights();
  const int rows = matches.size() < 4 * kTargetsPerStrip ? 64 : 16;
  context.parallel_ranges(hole.top, hole.bottom, rows, [&](ptrdiff_t top, ptrdiff_t bottom) {
    Image<float> sums({int(top), hole.left, int(bottom), hole.right}, 8);
    const auto [first, last] = grid.in_rows(int(top) - grid.radius, int(bottom) + grid.radius);
    for (size_t i = first; i < last; ++i) {
      const PatchGrid::Target& target = grid.targets[i];
      const Box part = Box::around(target.at, grid.radius) & sums.box;
      const float vote_weight = vote_weights[i];
      const float gain_weighted = vote_weight * matches[i].gain,
                  weights[8] = {gain_weighted, gain_weighted, gain_weighted, gain_weighted,
                                gain_weighted, gain_weighted, gain_weighted, vote_weight};
      accumulate(guide.at(part.corner() + matches[i].from - target.at), guide.stride(),
                 sums.at(part.corner()), sums.stride(), part.height(), part.width(), weights);
    }
    sums.box.each([&](Point p) {
      if (!(counts_[p] & kHole)) return;
      const float *sum = sums.at(p), share = 1 / sum[7];
      uint8_t pixel[8];
      for (int c = 0; c < 8; ++c) pixel[c] = uint8_t(std::min(255, int(sum[c] * share + 0.5f)));
      for (int c = 0; c < 4 && sketch && sketch->shares[p] > 0; ++c) {
        const float pull =
            std::clamp(float(sketch->pixels.at(p)[c] - pixel[c]), -kMostPull, kMostPull);
        pixel[c] = uint8_t(pixel[c] + sketch->shares[p] * pull + 0.5f);
      }
      std::memcpy(estimate.at(p), pixel, 8);
    });
  });
}

void em_iterate(Context& context, const std::vector<NearestNeighbourField*>& fields, bool peel,
                int iterations, int range) {
  context.parallel_for(fields.size(), [&](size_t i) {
    if (peel) fields[i]->onion_peel(context, range);
    for (int k = 0; k < iterations; ++k) {
      fields[i]->search(context, range);
      fields[i]->vote(context);
      context.report(double(k + 1) / iterations);
    }
  });
}

}  // namespace patchmend
