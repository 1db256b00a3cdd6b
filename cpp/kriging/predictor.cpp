#include "kriging/predictor.hpp"

#include <cmath>

#include "kriging/least.hpp"

namespace patchmend {
namespace {

// The support is taken from a square of this side. With the search's range, that fits the margin.
constexpr int kReach = Neighbourhood::kSupportReach, kSide = 2 * kReach;
// Distances within it are bytes, with this many steps to a pixel.
constexpr int kSteps = 6;

// The support has kSupport known pixels, plus kSupportPerDepth for each pixel of depth. More
// predict a little better, and the time grows with their cube.
constexpr float kSupport = 20, kSupportPerDepth = 6;
// A known pixel counts as this much further away for each ring that it lies from the hole. A larger
// penalty spreads the support along the hole's edge.
constexpr int kRingPenalty = 2;
// This share of the variance is taken for noise. A larger one is steadier, and softer.
constexpr float kNugget = 0.01f;
// The spectrum's window has a deviation of kWindow pixels, plus kWindowPerDepth for each pixel of
// depth. A wider one resolves waves better, and follows their bends less.
constexpr float kWindow = 7.5f, kWindowPerDepth = 0.5f;
// The larger and slower spectrum is used from a depth of kDeep pixels on, or once the support
// extends over kWide.
constexpr int kDeep = 4, kWide = 14;
// The isotropic prior has the share kPriorAlone in the measured covariance, or kPriorBeside in a
// pass that also uses similar patches. A larger share rings less, and continues edges less far.
constexpr float kPriorAlone = 0.05f, kPriorBeside = 0.2f;
// The similar patches' scatter is divided by this before it is added to the measured covariance. So
// a larger value gives that covariance more weight.
constexpr float kStationary = 2;
// A similar patch's weight falls by e over this many typical distances. A larger value averages
// more patches.
constexpr float kSoftness = 2;
// In that distance, the last pass's estimates have this weight. A higher one repeats their errors.
constexpr float kEstimateWeight = 0.1f;
// Estimates are smooth, so if a tile has this many or more, only every fifth is compared.
constexpr size_t kFewTargets = 20;
// A patch that consists wholly of estimates counts as 1 + kEstimatePenalty times as distant.
constexpr float kEstimatePenalty = 2;

Point step_to(int k) { return {k / kSide - kReach, k % kSide - kReach}; }

// From the square's middle, which is the corner between four pixels.
const uint8_t* distances() {
  static const std::vector<uint8_t> table = [] {
    std::vector<uint8_t> all;
    Box{-kReach, -kReach, kReach, kReach}.each(
        [&](Point d) { all.push_back(uint8_t(kSteps * std::hypot(d.y + 0.5, d.x + 0.5) + 0.5)); });
    return all;
  }();
  return table.data();
}

// Sets out[i] to the sum of term(i, k) over k, for four values of i at a time.
template <class Value, class F>
void sum_each(size_t count, size_t terms, Value zero, Value* out, F&& term) {
  for (size_t a = 0; a < count; a += 4) {
    const size_t b = std::min(a + 1, count - 1), c = std::min(a + 2, count - 1),
                 d = std::min(a + 3, count - 1);
    const auto of_a = term(a), of_b = term(b), of_c = term(c), of_d = term(d);
    Value p = zero, q = zero, r = zero, s = zero;
    for (size_t k = 0; k < terms; ++k) p += of_a(k), q += of_b(k), r += of_c(k), s += of_d(k);
    out[a] = p, out[b] = q, out[c] = r, out[d] = s;
  }
}

}  // namespace

bool KrigingPredictor::choose_support(const Neighbourhood& around, Point centre,
                                      TileEstimate& tile) {
  const uint8_t* distance = distances();
  uint8_t scores[kSide * kSide], nearest = Neighbourhood::kNoRing;
  for (int y = 0; y < kSide; ++y)
    std::memcpy(scores + y * kSide, around.rings.at(centre + step_to(y * kSide)), kSide);
  uint8_t barred[kSide * kSide];
  for (int k = 0; k < kSide * kSide; ++k) barred[k] = uint8_t(-(scores[k] >> 7));  // for kNoRing
  for (int k = 0; k < kSide * kSide; ++k)
    nearest = std::min(nearest, uint8_t(distance[k] | barred[k]));
  for (int k = 0; k < kSide * kSide; ++k)
    scores[k] = uint8_t((distance[k] + kRingPenalty * kSteps * scores[k]) | barred[k]);
  if (nearest == Neighbourhood::kNoRing) return false;
  depth_ = nearest / kSteps;
  list_least<uint8_t>(scores, size_t(kSupport + kSupportPerDepth * float(nearest) / kSteps),
                      least_);
  support_.clear(), places_.clear(), codes_.clear();
  int farthest = 0, best = INT32_MAX;
  for (const int k : least_) {
    support_.push_back(centre + step_to(k));
    farthest = std::max<int>(farthest, distance[k]);
    best = std::min(best, scores[k] * kSide * kSide + k);
  }
  extent_ = farthest / kSteps;
  std::fill(tile.origins.begin(), tile.origins.end(), centre + step_to(best % (kSide * kSide)));
  for (const auto* points : {&support_, &tile.targets})
    for (const Point p : *points)
      places_.push_back(around.place(p)), codes_.push_back(LocalCovariance::code(p - centre));
  return true;
}

void KrigingPredictor::find_similar(const Neighbourhood& around, const KrigingOptions& options,
                                    const TileEstimate& tile) {
  const std::vector<Point>& targets = tile.targets;
  const int known = int(support_.size()), range = options.range;
  compared_.resize(targets.size());
  size_t count = 0;
  for (const Point p : targets) {
    compared_[count] = around.place(p);
    count += (count == 0) | (targets.size() < kFewTargets) | ((p.y + 2 * p.x) % 5 == 0);
  }
  const ShiftTerm terms[] = {{around.grey.data, places_.data(), known, 1},
                             {around.grey.data, compared_.data(), int(count),
                              kEstimateWeight * float(targets.size()) / float(count)}};
  const ShiftCost cost{terms,
                       2,
                       0,
                       around.estimated.data,
                       compared_.data(),
                       int(count),
                       kEstimatePenalty / float(count)};
  ShiftRow rows[2 * KrigingOptions::kLongestRange];
  for (int y = -range; y < range; ++y)
    rows[y + range] = {y * around.grey.stride() - kScanWidth / 2, 1 / float(known)};
  costs_.resize(size_t(2 * range * kScanWidth));
  kernels().shift_costs(cost, rows, 2 * range, costs_.data());
  const View<float> costs{costs_.data(), {-range, -kScanWidth / 2, range, kScanWidth / 2}};
  costs[{0, 0}] = NAN;
  list_least<float>(costs_, size_t(options.neighbours), least_);

  // Each one's rank is counted, which is quicker than a sort. Not all of its pixels were compared.
  const int32_t* target = places_.data() + known;
  std::erase_if(least_, [&](int k) {
    const uint8_t* state = around.state.data + rows[k / kScanWidth].shift + k % kScanWidth;
    return std::any_of(target, target + targets.size(), [&](int32_t at) { return !state[at]; });
  });
  scales_.clear();
  for (const int k : least_) scales_.push_back(costs_[size_t(k)]);
  similar_.resize(least_.size());
  const float* own = scales_.data();
  for (int s = 0, all = int(least_.size()); s < all; ++s) {
    int rank = 0;
    for (int other = 0; other < all; ++other)
      rank += (own[other] < own[s]) | ((own[other] == own[s]) & (other < s));
    const int k = least_[size_t(s)];
    const Point shift = costs.box.corner() + Point{k / kScanWidth, k % kScanWidth};
    similar_[size_t(rank)] = {shift, int32_t(shift.y * around.grey.stride() + shift.x), own[s], 0};
  }
}

// The similar patches' weighted mean becomes the expected picture, and their scatter about it is
// added to the covariance.
void KrigingPredictor::learn_from_similar(const Neighbourhood& around, TileEstimate& tile) {
  const size_t count = similar_.size(), known = support_.size(), pitch = size_t(system_.pitch());
  const float typical = similar_[count / 8].cost + 1e-12f,
              unit = 1 / (kStationary * std::sqrt(typical * local_.variance()) + 1e-4f * typical +
                          1e-12f);
  scales_.resize(count);
  float total = 0;
  for (Similar& patch : similar_)
    total += patch.weight =
        std::exp(std::max(-30.f, (similar_[0].cost - patch.cost) / (kSoftness * typical)));
  for (size_t s = 0; s < count; ++s) scales_[s] = std::sqrt(unit * (similar_[s].weight /= total));

  samples_.assign(count * pitch, 0);
  mean_greys_.assign(pitch, 0);
  for (size_t s = 0; s < count; ++s) {
    const float *grey = around.grey.data + similar_[s].move, weight = similar_[s].weight;
    float* __restrict sample = &samples_[s * pitch];
    for (size_t i = 0; i < known; ++i) sample[i] = grey[places_[i]];
    for (size_t i = 0; i < pitch; ++i) mean_greys_[i] += weight * sample[i];
  }
  for (size_t s = 0; s < count; ++s) {
    Eigen::Map<Eigen::ArrayXf> sample(&samples_[s * pitch], Eigen::Index(pitch));
    sample = (sample - Eigen::Map<Eigen::ArrayXf>(mean_greys_.data(), sample.size())) * scales_[s];
  }
  system_.add_scatter(samples_.data(), int(count));

  for (size_t t = 0; t < tile.targets.size(); ++t)
    for (const Similar& patch : similar_)
      if (around.state.data[places_[known + t] + patch.move] == kSource) {
        tile.origins[t] = tile.targets[t] + patch.shift;
        break;
      }
}

// Sets four channels of the targets' colours.
void KrigingPredictor::extend(const Four* colours, const float* grey, bool solvable, Four* out) {
  const size_t known = support_.size(), targets = places_.size() - known, count = similar_.size();
  const Similar* similar = similar_.data();
  const Four zero = Four::Zero();
  weights_.resize(known);
  sum_each(known, count, zero, weights_.data(), [&](size_t i) {
    return [similar, at = colours + places_[i]](size_t s) -> Four {
      return similar[s].weight * at[similar[s].move];
    };
  });
  Four baseline = zero;
  for (size_t i = 0; i < known; ++i) baseline += weights_[i] = colours[places_[i]] - weights_[i];
  baseline /= float(known);
  for (Four& weight : weights_) weight = solvable ? Four(weight - baseline) : zero;
  if (solvable) system_.solve(weights_);
  for (const Four& weight : weights_) baseline += weight;

  const Four* weights = weights_.data();
  sum_each(targets, known, baseline, out, [&](size_t t) {
    return [weights, codes = codes_.data(), lags = local_.lags() + codes_[known + t]](
               size_t j) -> Four { return lags[-codes[j]] * weights[j]; };
  });
  if (!count) return;

  // Each patch's share of the scatter weighs its grey less the mean grey. So that one is taken from
  // the shares, and not from every target.
  shares_.resize(count + targets);
  Four *shares = shares_.data(), all = zero;
  sum_each(count, known, zero, shares, [&](size_t s) {
    return [weights, sample = &samples_[s * size_t(system_.pitch())]](size_t j) -> Four {
      return sample[j] * weights[j];
    };
  });
  for (size_t s = 0; s < count; ++s) all += shares[s] *= scales_[s];
  for (size_t s = 0; s < count; ++s) shares[s] -= similar[s].weight * all;
  sum_each(targets, count, zero, shares + count, [&](size_t t) {
    const int32_t place = places_[known + t];
    return [similar, shares, colour = colours + place, own = grey + place](size_t s) -> Four {
      return similar[s].weight * colour[similar[s].move] + own[similar[s].move] * shares[s];
    };
  });
  for (size_t t = 0; t < targets; ++t) out[t] += shares[count + t];
}

bool KrigingPredictor::predict(const Neighbourhood& around, const KrigingOptions& options, Box box,
                               TileEstimate& tile) {
  const Point centre{(box.top + box.bottom) / 2, (box.left + box.right) / 2};
  tile.aim(around, box);
  if (!choose_support(around, centre, tile)) return false;

  if (options.spectrum)
    local_.measure(around.grey, centre, depth_ >= kDeep || extent_ >= kWide ? 64 : 32,
                   kWindow + kWindowPerDepth * float(depth_),
                   options.neighbours > 0 ? kPriorBeside : kPriorAlone,
                   std::max(support_.back().y, box.bottom - 1) - std::min(support_[0].y, box.top));
  else
    local_.assume_isotropic();
  const int known = int(support_.size());
  system_.reset(known);
  for (int j = 0; j < known; ++j) {
    const float* lags = local_.lags() - codes_[size_t(j)];
    float* column = system_.column(j);
    for (int i = j; i < known; ++i) column[i] = 1 + lags[codes_[size_t(i)]];  // 1 frees the mean
  }
  similar_.clear();
  if (options.neighbours > 0) find_similar(around, options, tile);
  if (!similar_.empty()) learn_from_similar(around, tile);

  float largest = 0;
  for (int j = 0; j < known; ++j) largest = std::max(largest, system_.column(j)[j]);
  for (int j = 0; j < known; ++j) system_.column(j)[j] += kNugget + 1e-5f * largest;
  const bool solvable = system_.factorise();
  for (size_t k = 0; k < around.colours.size(); ++k)
    extend(around.colours[k].data, around.grey.data, solvable,
           &tile.colours[k * tile.targets.size()]);
  return true;
}

}  // namespace patchmend
