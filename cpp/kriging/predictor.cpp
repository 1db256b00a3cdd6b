#include "kriging/predictor.hpp"

#include <cmath>

#include "simd/kernels.hpp"

namespace patchmend {
namespace {

using Eigen::Index;

// The support is taken from within this many pixels. With the search's range, that fits the margin.
constexpr int kReach = Neighbourhood::kSupportReach;

// The support has kSupport known pixels, plus kSupportPerDepth for each pixel of depth. More
// predict a little better, and the time grows with their cube.
constexpr float kSupport = 20, kSupportPerDepth = 6;
// A known pixel counts as this much further away for each ring that it lies from the hole. A larger
// penalty spreads the support along the hole's edge.
constexpr float kRingPenalty = 2;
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

struct Step {
  Point by;
  float length;
};

// From the corner between four pixels, nearest first.
const std::vector<Step>& spiral() {
  static const std::vector<Step> steps = [] {
    std::vector<Step> all;
    Box{-kReach, -kReach, kReach, kReach}.each(
        [&](Point d) { all.push_back({d, std::hypot(float(d.y) + 0.5f, float(d.x) + 0.5f)}); });
    std::stable_sort(all.begin(), all.end(), [](auto& a, auto& b) { return a.length < b.length; });
    return all;
  }();
  return steps;
}

}  // namespace

bool KrigingPredictor::choose_support(const Neighbourhood& around, Point centre) {
  const std::vector<Step>& steps = spiral();
  ranked_.clear();
  size_t wanted = 1;
  for (size_t k = 0; k < steps.size() && ranked_.size() < 4 * wanted; ++k) {
    const Point p = centre + steps[k].by;
    if (around.state[p] != kSource) continue;
    if (ranked_.empty()) {
      depth_ = int(steps[k].length);
      wanted = size_t(kSupport + kSupportPerDepth * steps[k].length);
    }
    ranked_.push_back({steps[k].length + kRingPenalty * around.rings[p], int(k)});
  }
  if (ranked_.empty()) return false;
  if (ranked_.size() > wanted) {
    std::nth_element(ranked_.begin(), ranked_.begin() + ptrdiff_t(wanted), ranked_.end());
    ranked_.resize(wanted);
  }
  points_.clear();
  extent_ = 0;
  for (const auto& [score, k] : ranked_) {
    points_.push_back(centre + steps[size_t(k)].by);
    extent_ = std::max(extent_, int(steps[size_t(k)].length));
  }
  known_ = Index(points_.size());
  origins.assign(
      targets.size(),
      centre + steps[size_t(std::min_element(ranked_.begin(), ranked_.end())->second)].by);
  points_.insert(points_.end(), targets.begin(), targets.end());
  return true;
}

void KrigingPredictor::find_similar(const Neighbourhood& around) {
  const auto distances = kernels().shifted_distances;
  std::vector<ptrdiff_t> places;
  const int known = int(known_);
  for (int i = 0; i < known; ++i) places.push_back(around.grey.index(points_[size_t(i)]));
  for (const Point p : targets)
    if (places.size() == size_t(known) || targets.size() < kFewTargets || (p.y + 2 * p.x) % 5 == 0)
      places.push_back(around.grey.index(p));
  const int unknown = int(places.size()) - known;
  const ptrdiff_t* guessed = places.data() + known;
  const float estimate_weight = kEstimateWeight * float(targets.size()) / float(unknown);
  similar_.clear();
  for (int y = -options_.range; y < options_.range; ++y) {
    const ptrdiff_t first = y * around.grey.stride() - kScanWidth / 2;
    float costs[kScanWidth], guesses[kScanWidth], sure[kScanWidth];
    distances(around.grey.data, places.data(), known, first, costs);
    distances(around.grey.data, guessed, unknown, first, guesses);
    distances(around.estimated.data, guessed, unknown, first, sure);  // a target's own flag is 1
    for (int k = 0; k < kScanWidth; ++k)
      costs[k] = (costs[k] + estimate_weight * guesses[k]) *
                 (1 + kEstimatePenalty - sure[k] * (kEstimatePenalty / float(unknown)));
    for (int x = -options_.range; x < options_.range; ++x)
      if (const float cost = costs[x + kScanWidth / 2]; cost <= Neighbourhood::kAbsent && (y || x))
        similar_.push_back({cost * (1 / float(known)), {y, x}});
  }
  const auto end =
      similar_.begin() + std::min<ptrdiff_t>(options_.neighbours, std::ssize(similar_));
  std::nth_element(similar_.begin(), end, similar_.end());
  similar_.erase(end, similar_.end());
  std::erase_if(similar_, [&](const Similar& patch) {  // not all of its pixels were compared
    return std::any_of(targets.begin(), targets.end(),
                       [&](Point p) { return !around.state[p + patch.shift]; });
  });
  std::sort(similar_.begin(), similar_.end());
}

// The similar patches' weighted mean becomes the expected picture, and their scatter about it is
// added to the covariance.
void KrigingPredictor::learn_from_similar(const Neighbourhood& around, float variance) {
  const Index count = Index(similar_.size()), size = Index(points_.size());
  const int channels = around.colours.channels;
  Eigen::VectorXf weights(count);
  const float typical = similar_[size_t(count / 8)].cost + 1e-12f;
  for (Index s = 0; s < count; ++s)
    weights[s] = std::exp(
        std::max(-30.f, (similar_[0].cost - similar_[size_t(s)].cost) / (kSoftness * typical)));
  weights /= weights.sum();
  samples_.resize(size + Cholesky::kSpareRows, count);
  samples_.bottomRows<Cholesky::kSpareRows>().setZero();
  std::vector<ptrdiff_t> moves;
  for (const auto& [cost, shift] : similar_)
    moves.push_back(shift.y * around.grey.stride() + shift.x);
  for (Index i = 0; i < size; ++i) {
    const float *grey = around.grey.at(points_[size_t(i)]),
                *colour = around.colours.at(points_[size_t(i)]);
    for (Index s = 0; s < count; ++s) samples_(i, s) = grey[moves[size_t(s)]];
    for (int c = 0; c < channels; c += 4) {
      Eigen::Array4f sum = Eigen::Array4f::Zero();
      for (Index s = 0; s < count; ++s)
        sum +=
            weights[s] * Eigen::Map<const Eigen::Array4f>(colour + moves[size_t(s)] * channels + c);
      means_.block<1, 4>(i, c) = sum.matrix().transpose();
    }
  }
  samples_.colwise() -= (samples_ * weights).eval();
  const float unit = 1 / (kStationary * std::sqrt(typical * variance) + 1e-4f * typical + 1e-12f);
  samples_ = samples_ * (unit * weights).cwiseSqrt().asDiagonal();
  system_.add_scatter(samples_);

  for (size_t t = 0; t < targets.size(); ++t)
    for (const auto& [cost, shift] : similar_)
      if (const Point from = targets[t] + shift; around.state[from] == kSource) {
        origins[t] = from;
        break;
      }
}

// Sets four channels of the targets' colours.
void KrigingPredictor::extend(const Neighbourhood& around, const LocalCovariance& local,
                              bool solvable, int first) {
  using Four = Eigen::Array4f;
  const size_t known = size_t(known_);
  const auto mean = [&](size_t i) { return Four(means_.block<1, 4>(Index(i), first)); };
  Cholesky::Values weights(known);
  Four baseline = Four::Zero();
  for (size_t i = 0; i < known; ++i)
    baseline += weights[i] = Four(around.colours.at(points_[i]) + first) - mean(i);
  baseline /= float(known);
  for (Four& weight : weights) weight = solvable ? Four(weight - baseline) : Four::Zero();
  if (solvable) system_.solve(weights);
  for (const Four& weight : weights) baseline += weight;

  Cholesky::Values sums(targets.size(), baseline);
  for (size_t j = 0; j < known; ++j)
    for (size_t t = 0; t < targets.size(); ++t)
      sums[t] += local(targets[t] - points_[j]) * weights[j];
  for (Index s = 0; s < std::ssize(similar_); ++s) {
    const float* sample = samples_.col(s).data();
    Four share = Four::Zero();
    for (size_t j = 0; j < known; ++j) share += sample[j] * weights[j];
    for (size_t t = 0; t < targets.size(); ++t) sums[t] += sample[known + t] * share;
  }
  for (size_t t = 0; t < targets.size(); ++t)
    colours.block<1, 4>(Index(t), first) = sums[t] + mean(known + t);
}

bool KrigingPredictor::predict(const Neighbourhood& around, Box box) {
  const Point centre{(box.top + box.bottom) / 2, (box.left + box.right) / 2};
  targets.clear();
  box.each([&](Point p) {
    if (around.state[p] == kHole) targets.push_back(p);
  });
  if (!choose_support(around, centre)) return false;

  const bool deep = depth_ >= kDeep;
  LocalCovariance& local = deep || extent_ >= kWide ? far_ : near_;
  if (options_.spectrum)
    local.measure(around.grey, around.present, centre, kWindow + kWindowPerDepth * float(depth_),
                  options_.neighbours > 0 ? kPriorBeside : kPriorAlone);
  else
    local.assume_isotropic();
  const int known = int(known_), channels = around.colours.channels;
  system_.reset(known);
  for (int j = 0; j < known; ++j)
    for (int i = j; i < known; ++i)  // the 1 leaves the mean free
      system_(i, j) = 1 + local(points_[size_t(i)] - points_[size_t(j)]);
  means_.setZero(std::ssize(points_), channels);
  if (options_.neighbours > 0) find_similar(around);
  if (!similar_.empty()) learn_from_similar(around, local.variance());

  const float nugget = kNugget + 1e-5f * system_.largest_diagonal();
  for (int j = 0; j < known; ++j) system_(j, j) += nugget;
  const bool solvable = system_.factorise();
  colours.resize(std::ssize(targets), channels);
  for (int first = 0; first < channels; first += 4) extend(around, local, solvable, first);
  return true;
}

}  // namespace patchmend
