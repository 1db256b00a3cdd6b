#include "patch/kriging.hpp"

#include <cmath>

namespace patchmend {
namespace {

using Eigen::Index;

constexpr int kReach = 18;  // of the context; with the search's range, within the margin

// The context has this many known pixels, and more for each pixel of depth. Each ring further from
// the hole counts as so much further away.
constexpr float kContext = 20, kDeepening = 6, kHugging = 2;
constexpr float kNoise = 0.01f;  // the share of the variance that is not to be explained
constexpr float kWindow = 7.5f;  // of the spectrum, where the hole is shallow
// The share of the plain covariance in the measured one: alone, and beside similar patches.
constexpr float kPlainAlone = 0.05f, kPlainBeside = 0.2f;
constexpr float kStationary = 2;  // the weight of that beside the similar patches' scatter
constexpr float kSoftness = 2;    // how slowly a patch's weight falls with its distance
constexpr float kGuessed = 0.1f;  // the weight of the last pass's guesses in that distance
constexpr float kDoubt = 2;       // how much further a patch is if it is all guesses itself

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

bool Kriging::choose_context(const Neighbourhood& around, Point centre) {
  const std::vector<Step>& steps = spiral();
  ranked_.clear();
  size_t wanted = 1;
  for (size_t k = 0; k < steps.size() && ranked_.size() < 4 * wanted; ++k) {
    const Point p = centre + steps[k].by;
    if (around.state[p] != kSource) continue;
    if (ranked_.empty()) {
      depth_ = int(steps[k].length);
      wanted = size_t(kContext + kDeepening * steps[k].length);
    }
    ranked_.push_back({steps[k].length + kHugging * around.rings[p], int(k)});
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

void Kriging::find_similar(const Neighbourhood& around) {
  using Lane = Eigen::Array<float, 8, 1>;
  using Row = Eigen::Map<const Lane>;
  const int range = rules_.range;
  std::vector<ptrdiff_t> places;
  for (const Point p : points_) places.push_back(around.grey.index(p));
  const float* grey = around.grey.data;
  similar_.clear();
  shifts_.clear();
  for (int y = -range; y < range; y += 2)
    for (int x = -range; x < range; x += 8) {
      const ptrdiff_t upper = y * around.grey.stride() + x, lower = upper + around.grey.stride();
      Lane sums[2] = {Lane::Zero(), Lane::Zero()}, guesses[2] = {Lane::Zero(), Lane::Zero()},
           doubts[2] = {Lane::Zero(), Lane::Zero()};
      for (size_t i = 0; i < size_t(known_); ++i) {
        const float* at = grey + places[i];
        sums[0] += (Row(at + upper) - *at).square();
        sums[1] += (Row(at + lower) - *at).square();
      }
      for (size_t i = size_t(known_); i < places.size(); ++i) {
        const float *at = grey + places[i], *doubt = around.doubt.data + places[i];
        guesses[0] += (Row(at + upper) - *at).square();
        guesses[1] += (Row(at + lower) - *at).square();
        doubts[0] += Row(doubt + upper);
        doubts[1] += Row(doubt + lower);
      }
      for (int row = 0; row < 2; ++row) {
        const Lane cost = (sums[row] + kGuessed * guesses[row]) *
                          (1 + doubts[row] * (kDoubt / float(targets.size())));
        for (int k = 0; k < 8; ++k) {
          if (cost[k] > Neighbourhood::kAbsent || (y + row == 0 && x + k == 0)) continue;
          similar_.push_back({cost[k] / float(known_), int(shifts_.size())});
          shifts_.push_back({y + row, x + k});
        }
      }
    }
  const auto end = similar_.begin() + std::min<ptrdiff_t>(rules_.neighbours, std::ssize(similar_));
  std::nth_element(similar_.begin(), end, similar_.end());
  similar_.erase(end, similar_.end());
  std::sort(similar_.begin(), similar_.end());
}

// The similar patches' weighted mean becomes the expected picture, and their scatter about it is
// added to the covariance.
void Kriging::learn_from_similar(const Neighbourhood& around, float variance) {
  const Index count = Index(similar_.size()), size = Index(points_.size());
  const int channels = around.colours.channels;
  Eigen::VectorXf weights(count);
  const float typical = similar_[size_t(count / 8)].first + 1e-12f;
  for (Index s = 0; s < count; ++s)
    weights[s] = std::exp(
        std::max(-30.f, (similar_[0].first - similar_[size_t(s)].first) / (kSoftness * typical)));
  weights /= weights.sum();
  samples_.resize(size, count);
  std::vector<ptrdiff_t> moves;
  for (const auto& [cost, k] : similar_)
    moves.push_back(shifts_[size_t(k)].y * around.grey.stride() + shifts_[size_t(k)].x);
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
    for (const auto& [cost, k] : similar_)
      if (const Point from = targets[t] + shifts_[size_t(k)]; around.state[from] == kSource) {
        origins[t] = from;
        break;
      }
}

bool Kriging::predict(const Neighbourhood& around, Box box) {
  const Point centre{(box.top + box.bottom) / 2, (box.left + box.right) / 2};
  targets.clear();
  box.each([&](Point p) {
    if (around.state[p] == kHole) targets.push_back(p);
  });
  if (!choose_context(around, centre)) return false;

  const bool deep = depth_ >= 4;
  LocalCovariance& local = deep || extent_ >= 14 ? far_ : near_;
  if (rules_.spectrum)
    local.measure(around.grey, around.present, centre, kWindow + 0.5f * float(depth_),
                  rules_.neighbours > 0 ? kPlainBeside : kPlainAlone);
  else
    local.assume_plain();
  const Index size = Index(points_.size()), channels = around.colours.channels;
  covariance_.resize(size, known_);
  for (Index j = 0; j < known_; ++j)
    for (Index i = j; i < size; ++i)  // the 1 leaves the mean free
      covariance_(i, j) = 1 + local(points_[size_t(i)] - points_[size_t(j)]);
  means_.setZero(size, channels);
  if (rules_.neighbours > 0) find_similar(around);
  if (!similar_.empty()) learn_from_similar(around, local.variance());

  Eigen::MatrixXf seen(known_, channels);
  for (Index i = 0; i < known_; ++i)
    seen.row(i) =
        Eigen::Map<const Eigen::RowVectorXf>(around.colours.at(points_[size_t(i)]), channels) -
        means_.row(i);
  const Eigen::RowVectorXf level = seen.colwise().mean();
  seen.rowwise() -= level;
  Eigen::Ref<Eigen::MatrixXf> among = covariance_.topRows(known_);
  among.diagonal().array() += kNoise + 1e-5f * among.diagonal().maxCoeff();
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXf>> factors(among);
  colours = means_.bottomRows(size - known_).rowwise() + level;
  if (factors.info() == Eigen::Success)
    colours.noalias() += covariance_.bottomRows(size - known_) * factors.solve(seen);
  return true;
}

}  // namespace patchmend
