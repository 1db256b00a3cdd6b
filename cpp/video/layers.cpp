#include "video/layers.hpp"

#include <Eigen/Cholesky>

namespace patchmend {
namespace {

// A path counts a quarter for a layer if it ends this many pixels of the fine level from it.
constexpr float kTolerance = 3;
// A layer needs this share of all votes.
constexpr float kLeastVotes = 0.03f;
// Every so many paths, one is tried as a layer's shift.
constexpr size_t kTried = 3;
// The best is refined by kRounds of reweighted least squares. kDamping, as a share of its votes,
// keeps a small layer from turning or growing on little evidence.
constexpr int kRounds = 2;
constexpr float kDamping = 0.01f;

}  // namespace

Layers::Layers(const Samples& samples, const Moves& paths, const Moves& camera,
               std::vector<float> trust, float pixel)
    : squared_tolerance_(kTolerance * pixel * kTolerance * pixel), votes_(std::move(trust)) {
  for (size_t i = samples.in_hole; i < paths.size(); ++i)
    places_.push_back(samples.place(i)), own_.push_back(paths[i] - camera[i]);
  for (const float vote : votes_) least_ += kLeastVotes * vote;
  take_out(Affine::Zero());
}

float Layers::agreement(const Four& error) const {
  const float root = squared_tolerance_ / (squared_tolerance_ + squared_length(error));
  return root * root;
}

void Layers::take_out(const Affine& affine) {
  for (size_t j = 0; j < own_.size(); ++j)
    votes_[j] *= 1 - std::sqrt(agreement(own_[j] - move_of(affine, places_[j])));
}

std::optional<Affine> Layers::next() {
  Affine affine = Affine::Zero();
  float most = least_;
  for (size_t tried = 0; tried < own_.size(); tried += kTried) {
    float sum = 0;
    for (size_t j = 0; j < own_.size(); ++j) sum += votes_[j] * agreement(own_[j] - own_[tried]);
    if (sum > most) most = sum, affine.row(2) << own_[tried][kDown], own_[tried][kAcross];
  }
  if (most == least_) return {};
  for (int round = 0; round < kRounds; ++round) {
    Eigen::Matrix3f normal = kDamping * most * Eigen::Matrix3f::Identity();
    Affine right = Affine::Zero();
    for (size_t j = 0; j < own_.size(); ++j) {
      const Four error = own_[j] - move_of(affine, places_[j]);
      const Eigen::Vector3f weighted = votes_[j] * agreement(error) * places_[j].transpose();
      normal += weighted * places_[j], right += weighted * error.head<2>().matrix().transpose();
    }
    affine += normal.llt().solve(right);
  }
  if (!affine.allFinite()) return {};
  take_out(affine);
  return affine;
}

}  // namespace patchmend
