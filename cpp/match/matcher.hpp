// The moves of PatchMatch for one target of a field at a time. Each keeps the cheapest source.
#pragma once

#include <cmath>

#include "core/morphology.hpp"
#include "match/masked_patch.hpp"
#include "match/nearest_neighbour_field.hpp"

namespace patchmend {

class Matcher {
 public:
  explicit Matcher(NearestNeighbourField& field)
      : field_(field),
        grid_(field.grid),
        cost_(field.cost_),
        side_(2 * grid_.radius + 1),
        bytes_(chunks_of(side_, 8) * kChunk),
        full_(size_t(bytes_)),
        black_(size_t(bytes_)),
        partial_(size_t(side_) * bytes_) {
    std::fill_n(full_.begin(), 8 * side_, 255);
  }

  // Turns to a target, and evaluates its match afresh.
  void set_target(size_t number, bool whole) {
    at_ = grid_.targets[number].at;
    best_ = &field_.matches[number];
    if (cost_.prior) cell_ = &cost_.prior->cell(at_, cost_.level);
    if (cost_.colours) foreignness_ = cost_.colours->foreignness(at_, cost_.level);
    const Point corner = at_ - Point{grid_.radius, grid_.radius};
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
      int counted = 0;
      for (int y = 0, side = side_; y < side; ++y) {
        const uint8_t* counts = field_.counts_.at(corner + Point{y, 0});
        uint8_t* mask = &partial_[size_t(y * bytes_)];
        for (int x = 0; x < side; ++x) {
          const uint64_t bits = counts[x] ? UINT64_MAX : 0;
          counted += int(bits & 1);
          std::memcpy(mask + 8 * x, &bits, 8);
        }
      }
      pixels_ = float(counted);
    }
    if (cost_.gain_limit > 0) power_ = float(distance_(patch_, black_.data(), 0)) - pixels_;
    const Point cell{at_.y / grid_.stride, at_.x / grid_.stride};
    for (int side = 0; side < 4; ++side) {
      const int32_t other = grid_.target(cell + kNeighbours[side]);
      beside_[side] = other < 0
                          ? kNowhere
                          : field_.matches[size_t(other)].from - kNeighbours[side] * grid_.stride;
    }
    best_->cost = HUGE_VALF;
    evaluate(best_->from, 1);
  }

  void offer(Point from, float acceptance_ratio = 1) {
    if (from != best_->from && grid_.allows(from)) evaluate(from, acceptance_ratio);
  }

  void propagate() {
    for (const Point* from = beside_; from < beside_ + 4; ++from)
      if (std::find<const Point*>(beside_, from, *from) == from) offer(*from);
  }

  void random_search(int range, float acceptance_ratio, Random& random) {
    for (; range > 0; range /= 2)
      offer(best_->from + Point{random.within(range), random.within(range)}, acceptance_ratio);
  }

  // A source at one of the prior's best offsets.
  void offer_from_prior(Random& random) {
    if (!cell_ || cell_->best.empty()) return;
    const int level = cost_.prior->level, slack = (1 << std::max(0, level - cost_.level)) / 2;
    const Point offset = OffsetPrior::rescaled(
        cell_->best[size_t(random.below(cell_->best.size()))], level, cost_.level);
    offer(at_ + offset + Point{random.within(slack), random.within(slack)});
  }

  void offer_nearby(int range, float acceptance_ratio, Random& random) {
    offer(at_ + Point{random.within(range), random.within(range)}, acceptance_ratio);
  }

 private:
  // The exponential of a float overflows a little above this.
  static constexpr float kLargestExponent = 80;

  // The sum of squares of what the target is compared with. A whole patch's is remembered, and
  // threads that race to do so store the same value.
  float source_power(Point from, const uint8_t* source) const {
    std::atomic<uint32_t>& kept = field_.powers_[size_t(grid_.picture.state.index(from))];
    const bool whole = patch_.mask == full_.data();
    uint32_t power = whole ? kept.load(std::memory_order_relaxed) : 0;
    if (power == 0) {
      PatchRows black = patch_;
      black.pixels = black_.data();
      black.stride = 0;
      power = distance_(black, source, grid_.picture.guide.stride());
      if (whole) kept.store(power, std::memory_order_relaxed);
    }
    return float(power) - pixels_;
  }

  void evaluate(Point from, float acceptance_ratio) {
    const float away = std::sqrt(float((from - at_).norm2()));
    const float limit = best_->cost * acceptance_ratio;
    float cost = 0, gain = 1;
    if (cost_.locality_weight > 0) {
      cost = pixels_ * cost_.locality_weight /
             (1 + std::exp(std::min(kLargestExponent,
                                    cost_.locality_slope * (cost_.locality_reach - away))));
      if (cost >= limit) return;
    }
    float foreign = 0, factor = 1 + cost_.distance_penalty * away;
    if (foreignness_) {
      const float levels = foreignness_[cost_.colours->cluster(from, cost_.level)];
      foreign = pixels_ * cost_.foreign_weight * levels * levels;
    }
    if (cell_) factor *= cost_.prior->factor(*cell_, from - at_, cost_.level);
    if (foreign * factor >= limit) return;
    const View<const uint8_t>& guide = grid_.picture.guide;
    const uint8_t* source = guide.at(from - Point{grid_.radius, grid_.radius});
    float ssd = float(distance_(patch_, source, guide.stride()));
    if (cost_.gain_limit > 0) {
      const float theirs = source_power(from, source);
      if (theirs > 0)
        gain = std::clamp(std::sqrt(power_ / theirs), 1 - cost_.gain_limit, 1 + cost_.gain_limit);
      ssd = std::max(0.f, gain * ssd + (1 - gain) * (power_ - gain * theirs));
    }
    cost += (ssd + foreign) * factor;
    if (cost < limit) *best_ = {from, cost, gain};
  }

  NearestNeighbourField& field_;
  const PatchGrid& grid_;
  const MatchCost cost_;
  const decltype(Kernels::distance) distance_ = kernels().distance;
  const int side_, bytes_;
  std::vector<uint8_t> full_, black_, partial_;
  Point at_, beside_[4];  // `beside_` continues each neighbour's match
  NearestNeighbourField::Match* best_ = nullptr;
  const OffsetPrior::Cell* cell_ = nullptr;
  const float* foreignness_ = nullptr;
  PatchRows patch_{};
  float pixels_ = 0, power_ = 0;  // `power_` is the target's sum of squares
};

}  // namespace patchmend
