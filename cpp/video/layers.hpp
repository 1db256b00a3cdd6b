// The layers of a scene (Wang and Adelson, 1994): the affine motions, beyond the camera's, that
// many of the paths around a hole share. A walker is one, and so is a fence in front of a far
// scene.
#pragma once

#include <optional>

#include "video/samples.hpp"

namespace patchmend {

using Affine = Eigen::Matrix<float, 3, 2>;  // from the `place` of a sample to its move

inline Four move_of(const Affine& affine, const Eigen::RowVector3f& place) {
  const Eigen::RowVector2f move = place * affine;
  return four(move[0], move[1]);
}

class Layers {
 public:
  // Each point around the hole votes with its `trust`. `pixel` is the size of the fine level's.
  Layers(const Samples& samples, const Moves& paths, const Moves& camera, std::vector<float> trust,
         float pixel);

  // The layer with the most votes that neither the camera nor an earlier layer explains, if any.
  std::optional<Affine> next();

 private:
  float agreement(const Four& error) const;
  void take_out(const Affine& affine);

  const float squared_tolerance_;
  std::vector<Eigen::RowVector3f> places_;
  Moves own_;  // the paths' moves beyond the camera's
  std::vector<float> votes_;
  float least_ = 0;
};

}  // namespace patchmend
