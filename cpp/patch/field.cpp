#include "patch/field.hpp"

#include <cmath>
#include <numeric>

#include "core/morphology.hpp"
#include "patch/cutout.hpp"

namespace patchmend {
namespace {

constexpr size_t kTargetsPerStrip = 200;
constexpr int kPeelTrials = 24;
constexpr float kSmallCost = 100;  // a choosy vote does not tell cheaper matches apart

}  // namespace

// Tries sources for one target at a time, and keeps the best.
class Field::Probe {
 public:
  explicit Probe(Field& field)
      : field_(field),
        lattice_(field.lattice),
        cost_(field.cost_),
        side_(2 * lattice_.radius + 1),
        bytes_(chunks_of(side_, 8) * kChunk),
        full_(size_t(bytes_)),
        black_(size_t(bytes_)),
        partial_(size_t(side_) * bytes_) {
    std::fill_n(full_.begin(), 8 * side_, 255);
  }

  // Turns to a target, and prices its match afresh.
  void aim(size_t number, bool whole) {
    at_ = lattice_.targets[number].at;
    best_ = &field_.matches[number];
    if (cost_.prior) cell_ = &cost_.prior->cell(at_, cost_.level);
    const Point corner = at_ - Point{lattice_.radius, lattice_.radius};
    patch_ = {field_.estimate.at(corner),
              field_.estimate.stride(),
              full_.data(),
              0,
              side_,
              bytes_ / kChunk};
    pixels_ = float(side_ * side_);
    if (!whole) {
      patch_.mask = partial_.data();
      patch_.mask_stride = bytes_;
      pixels_ = 0;
      Box{0, 0, side_, side_}.each([&](Point k) {
        const bool counts = field_.counts_[corner + k];
        std::memset(&partial_[size_t(k.y * bytes_ + 8 * k.x)], counts ? 255 : 0, 8);
        pixels_ += counts;
      });
    }
    if (cost_.gain_limit > 0) power_ = float(distance_(patch_, black_.data(), 0)) - pixels_;
    const Point cell{at_.y / lattice_.stride, at_.x / lattice_.stride};
    for (int side = 0; side < 4; ++side) {
      const int32_t other = lattice_.target(cell + kNeighbours[side]);
      beside_[side] =
          other < 0 ? kNowhere
                    : field_.matches[size_t(other)].from - kNeighbours[side] * lattice_.stride;
    }
    best_->cost = HUGE_VALF;
    price(best_->from, 1);
  }

  void offer(Point from, float loyalty = 1) {
    if (from != best_->from && lattice_.allows(from)) price(from, loyalty);
  }

  void offer_neighbours() {
    for (const Point* from = beside_; from < beside_ + 4; ++from)
      if (std::find<const Point*>(beside_, from, *from) == from) offer(*from);
  }

  void offer_around(int range, float loyalty, Random& random) {
    for (; range > 0; range /= 2)
      offer(best_->from + Point{random.within(range), random.within(range)}, loyalty);
  }

  // A source at one of the prior's best offsets.
  void offer_likely(Random& random) {
    if (!cell_ || cell_->best.empty()) return;
    const int level = cost_.prior->level, slack = (1 << std::max(0, level - cost_.level)) / 2;
    const Point offset = OffsetPrior::rescaled(
        cell_->best[size_t(random.below(cell_->best.size()))], level, cost_.level);
    offer(at_ + offset + Point{random.within(slack), random.within(slack)});
  }

  void offer_nearby(int range, float loyalty, Random& random) {
    offer(at_ + Point{random.within(range), random.within(range)}, loyalty);
  }

 private:
  // The sum of squares of what the target is compared with. A whole patch's is remembered, and
  // threads that race to do so store the same value.
  float source_power(Point from, const uint8_t* source) const {
    std::atomic<uint32_t>& kept = field_.powers_[size_t(lattice_.scene.state.index(from))];
    const bool whole = patch_.mask == full_.data();
    uint32_t power = whole ? kept.load(std::memory_order_relaxed) : 0;
    if (power == 0) {
      MaskedPatch black = patch_;
      black.pixels = black_.data();
      black.stride = 0;
      power = distance_(black, source, lattice_.scene.guide.stride());
      if (whole) kept.store(power, std::memory_order_relaxed);
    }
    return float(power) - pixels_;
  }

  void price(Point from, float loyalty) {
    const float away = std::sqrt(float((from - at_).norm2()));
    const float limit = best_->cost * loyalty;
    float cost = 0, gain = 1;
    if (cost_.pull > 0) {
      cost =
          pixels_ * cost_.pull / (1 + std::exp(std::min(80.f, cost_.slope * (cost_.reach - away))));
      if (cost >= limit) return;
    }
    const View<const uint8_t>& guide = lattice_.scene.guide;
    const uint8_t* source = guide.at(from - Point{lattice_.radius, lattice_.radius});
    float squares = float(distance_(patch_, source, guide.stride()));
    if (cost_.gain_limit > 0) {
      const float theirs = source_power(from, source);
      if (theirs > 0)
        gain = std::clamp(std::sqrt(power_ / theirs), 1 - cost_.gain_limit, 1 + cost_.gain_limit);
      squares = std::max(0.f, gain * squares + (1 - gain) * (power_ - gain * theirs));
    }
    if (cell_) squares *= cost_.prior->factor(*cell_, from - at_, cost_.level);
    const auto breaks =
        std::count_if(beside_, beside_ + 4, [&](Point other) { return other != from; });
    cost += squares * (1 + cost_.cohesion * float(breaks)) * (1 + cost_.growth * away);
    if (cost < limit) *best_ = {from, cost, gain};
  }

  Field& field_;
  const Lattice& lattice_;
  const MatchCost cost_;
  const decltype(Kernels::distance) distance_ = kernels().distance;
  const int side_, bytes_;
  std::vector<uint8_t> full_, black_, partial_;
  Point at_, beside_[4];  // `beside_` continues each neighbour's match
  Match* best_ = nullptr;
  const OffsetPrior::Cell* cell_ = nullptr;
  MaskedPatch patch_{};
  float pixels_ = 0, power_ = 0;  // `power_` is the target's sum of squares
};

Field::Field(const Lattice& targets, const MatchCost& cost, Random random)
    : lattice(targets),
      estimate(targets.scene.guide, targets.hole.grown(2 * targets.radius)),
      cost_(cost),
      random_(random),
      counts_(targets.scene.state, estimate.box),
      powers_(cost.gain_limit > 0 ? size_t(targets.scene.state.box.area()) : 0) {
  counts_.box.each([&](Point p) { estimate.at(p)[7] = 1; });
  matches.resize(targets.targets.size());
  for (Match& match : matches) match = {lattice.any_source(random_), 0, 1};
}

void Field::inherit(Context& context, const Field& coarse, int scale) {
  const int pitch = coarse.lattice.stride * scale;
  context.parallel_ranges(0, ptrdiff_t(matches.size()), 4096, [&](ptrdiff_t first, ptrdiff_t last) {
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      const Point p = lattice.targets[i].at;
      const Point cell{(p.y + (pitch - 1) / 2) / pitch, (p.x + (pitch - 1) / 2) / pitch};
      for (const Point step : {Point{}, {0, -1}, {-1, 0}, {-1, -1}, {0, 1}, {1, 0}}) {
        const int32_t parent = coarse.lattice.target(cell + step);
        if (parent < 0) continue;
        const Match& match = coarse.matches[size_t(parent)];
        const Point from = p + match.from * scale - (cell + step) * pitch;
        if (!lattice.allows(from)) continue;
        matches[i] = {from, 0, match.gain};
        break;
      }
    }
  });
  vote(context);
}

void Field::peel(Context& context, int range) {
  std::vector<std::pair<float, size_t>> order;
  for (size_t i = 0; i < matches.size(); ++i)
    order.push_back({lattice.targets[i].depth + float(random_.uniform()), i});
  std::sort(order.begin(), order.end());
  const auto empty = [&](Point p) { return (lattice.scene.state.get(p) & kHole) && !counts_[p]; };
  lattice.hole.each([&](Point p) { counts_[p] &= uint8_t(~kHole); });
  Probe probe(*this);
  for (const auto& [depth, i] : order) {
    context.poll();
    probe.aim(i, false);
    probe.offer_neighbours();
    probe.offer(lattice.any_source(random_));
    for (int k = 0; k < kPeelTrials; ++k) {
      probe.offer_nearby(range, 1, random_);
      if (k % 2) probe.offer_likely(random_);
    }
    probe.offer_around(4, 1, random_);
    const Point at = lattice.targets[i].at;
    Box::around(at, lattice.radius).each([&](Point p) {
      if (!empty(p)) return;
      std::memcpy(estimate.at(p), lattice.scene.guide.at(p + matches[i].from - at), 8);
      counts_[p] = kHole;
    });
  }
}

// Strips of rows are swept side by side, the even ones and then the odd, so no thread reads a
// match that another is changing.
double Field::search(Context& context, int range) {
  const bool backwards = sweeps_++ % 2;
  const uint64_t seed = random_.next();
  const int top = lattice.targets.front().at.y, rows = lattice.targets.back().at.y + 1 - top;
  const int wanted = int(std::min<size_t>(64, matches.size() / (4 * kTargetsPerStrip) * 4));
  const int height = std::max(2 * lattice.stride, (rows + wanted) / std::max(wanted, 1));
  const int strips = (rows + height - 1) / height;
  for (const int parity : {0, 1})
    context.parallel_for(size_t((strips + 1 - parity) / 2), [&](size_t pair) {
      const int strip = 2 * int(pair) + parity;
      const auto [first, last] = lattice.in_rows(top + strip * height, top + (strip + 1) * height);
      Random random(seed, uint64_t(strip));
      Probe probe(*this);
      for (size_t k = first; k < last; ++k) {
        if (k % 1024 == 0) context.poll();
        const size_t i = backwards ? first + last - 1 - k : k;
        probe.aim(i, lattice.targets[i].whole);
        probe.offer_neighbours();
        if (range > 4) {
          probe.offer_nearby(range, cost_.loyalty, random);
          probe.offer_likely(random);
        }
        probe.offer_around(range, cost_.loyalty, random);
      }
    });
  return energy();
}

double Field::search_all(Context& context) {
  context.parallel_ranges(0, ptrdiff_t(matches.size()), 8, [&](ptrdiff_t first, ptrdiff_t last) {
    Probe probe(*this);
    const Box box = lattice.scene.state.box;
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      probe.aim(i, lattice.targets[i].whole);
      for (int y = box.top; y < box.bottom; ++y) {
        if (y % 64 == 0) context.poll();
        for (int x = box.left; x < box.right; ++x) probe.offer({y, x});
      }
    }
  });
  return energy();
}

double Field::energy() const {
  double total = 0;
  for (size_t i = 0; i < matches.size(); ++i)
    total += double(lattice.targets[i].weight) * matches[i].cost;
  return total;
}

double Field::roughness() const {
  double total = 0;
  for (const Match& match : matches) total += std::sqrt(match.cost);
  return total / double(matches.size());
}

void Field::vote(Context& context) {
  const Box hole = lattice.hole;
  const View<const uint8_t>& guide = lattice.scene.guide;
  const auto accumulate = kernels().accumulate;
  const int rows = matches.size() < 4 * kTargetsPerStrip ? 64 : 16;
  context.parallel_ranges(hole.top, hole.bottom, rows, [&](ptrdiff_t top, ptrdiff_t bottom) {
    Image<float> sums({int(top), hole.left, int(bottom), hole.right}, 8);
    const auto [first, last] =
        lattice.in_rows(int(top) - lattice.radius, int(bottom) + lattice.radius);
    for (size_t i = first; i < last; ++i) {
      const Lattice::Target& target = lattice.targets[i];
      const Box part = Box::around(target.at, lattice.radius) & sums.box;
      const float say =
          target.weight / (cost_.choosy ? std::sqrt(1 + matches[i].cost / kSmallCost) : 1);
      const float lit = say * matches[i].gain,
                  weights[8] = {lit, lit, lit, lit, lit, lit, lit, say};
      accumulate(guide.at(part.corner() + matches[i].from - target.at), guide.stride(),
                 sums.at(part.corner()), sums.stride(), part.height(), part.width(), weights);
    }
    sums.box.each([&](Point p) {
      if (!(counts_[p] & kHole)) return;
      const float *sum = sums.at(p), share = 1 / sum[7];
      uint8_t pixel[8];
      for (int c = 0; c < 8; ++c) pixel[c] = uint8_t(std::min(255, int(sum[c] * share + 0.5f)));
      std::memcpy(estimate.at(p), pixel, 8);
    });
  });
}

void settle(Context& context, const std::vector<Field*>& fields, bool peel, int iterations,
            int range) {
  context.parallel_for(fields.size(), [&](size_t i) {
    if (peel) fields[i]->peel(context, range);
    for (int k = 0; k < iterations; ++k) {
      fields[i]->search(context, range);
      fields[i]->vote(context);
      context.report(double(k + 1) / iterations);
    }
  });
}

}  // namespace patchmend
