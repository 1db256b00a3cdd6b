#include "kriging/predictor.hpp"

#include <cmath>

#include "simd/kernels.hpp"

namespace patchmend {
namespace {

using Eigen::Index;

constexpr int kReach = Neighbourhood::kSupportReach;  // with the search's range, within the margin

// The support has this many known pixels, and more for each pixel of depth. More predict a little
// better, at the cube of the time.
constexpr float kSupport = 20, kSupportPerDepth = 6;
// Each ring further from the hole counts as so much further away. More spreads the support along
// the hole's edge.
constexpr float kRingPenalty = 2;
// The share of the variance that is not to be explained: more is steadier, and softer.
constexpr float kNugget = 0.01f;
// The deviation of the spectrum's window, and its growth with depth. A wider one resolves waves
// better, and bends less.
constexpr float kWindow = 7.5f, kWindowPerDepth = 0.5f;
// From this depth or extent of the support on, the larger and slower spectrum is needed.
constexpr int kDeep = 4, kWide = 14;
// The share of the isotropic prior in the measured covariance: alone, and beside similar patches.
// More rings less, and continues edges less far.
constexpr float kPriorAlone = 0.05f, kPriorBeside = 0.2f;
// The weight of that covariance beside the similar patches' scatter.
constexpr float kStationary = 2;
// How slowly a patch's weight falls with its distance: more averages more patches.
constexpr float kSoftness = 2;
// The weight of the last pass's estimates in that distance: more repeats their errors.
constexpr float kEstimateWeight = 0.1f;
// How much further a patch is if it is all estimates itself.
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
  for (const Point p : points_) places.push_back(around.grey.index(p));
  const int known = int(known_), unknown = int(targets.size());
  const ptrdiff_t* guessed = places.data() + known;
  similar_.clear();
  for (int y = -options_.range; y < options_.range; ++y) {
    const ptrdiff_t first = y * around.grey.stride() - kScanWidth / 2;
    float costs[kScanWidth], guesses[kScanWidth], sure[kScanWidth];
    distances(around.grey.data, places.data(), known, first, costs);
    distances(around.grey.data, guessed, unknown, first, guesses);
    distances(around.estimated.data, guessed, unknown, first, sure);  // a target's own flag is 1
    for (int k = 0; k < kScanWidth; ++k)
      costs[k] = (costs[k] + kEstimateWeight * guesses[k]) *
                 (1 + kEstimatePenalty - sure[k] * (kEstimatePenalty / float(unknown)));
    for (int x = -options_.range; x < options_.range; ++x)
      if (const float cost = costs[x + kScanWidth / 2]; cost <= Neighbourhood::kAbsent && (y || x))
        similar_.push_back({cost * (1 / float(known)), {y, x}});
  }
  const auto end =
      similar_.begin() + std::min<ptrdiff_t>(options_.neighbours, std::ssize(similar_));
  std::nth_element(similar_.begin(), end, similar_.end());
  similar_.erase(end, similar_.end());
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
  samples_.resize(size, count);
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
  covariance_.topRows(known_).triangularView<Eigen::Lower>() +=
      samples_.topRows(known_) * samples_.topRows(known_).transpose();
  covariance_.bottomRows(size - known_).noalias() +=
      samples_.bottomRows(size - known_) * samples_.topRows(known_).transpose();

  for (size_t t = 0; t < targets.size(); ++t)
    for (const auto& [cost, shift] : similar_)
      if (const Point from = targets[t] + shift; around.state[from] == kSource) {
        origins[t] = from;
        break;
      }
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
  const Index size = Index(points_.size()), channels = around.colours.channels;
  covariance_.resize(size, known_);
  for (Index j = 0; j < known_; ++j)
    for (Index i = j; i < size; ++i)  // the 1 leaves the mean free
      covariance_(i, j) = 1 + local(points_[size_t(i)] - points_[size_t(j)]);
  means_.setZero(size, channels);
  if (options_.neighbours > 0) find_similar(around);
  if (!similar_.empty()) learn_from_similar(around, local.variance());

  Eigen::MatrixXf seen(known_, channels);
  for (Index i = 0; i < known_; ++i)
    seen.row(i) =
        Eigen::Map<const Eigen::RowVectorXf>(around.colours.at(points_[size_t(i)]), channels) -
        means_.row(i);
  const Eigen::RowVectorXf level = seen.colwise().mean();
  seen.rowwise() -= level;
  Eigen::Ref<Eigen::MatrixXf> among = covariance_.topRows(known_);
  among.diagonal().array() += kNugget + 1e-5f * among.diagonal().maxCoeff();
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXf>> factors(among);
  colours = means_.bottomRows(size - known_).rowwise() + level;
  if (factors.info() == Eigen::Success)
    colours.noalias() += covariance_.bottomRows(size - known_) * factors.solve(seen);
  return true;
}

}  // namespace patchmend
