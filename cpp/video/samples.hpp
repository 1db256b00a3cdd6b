// A few points in and around a hole, by which a view is judged before it is aligned.
#pragma once

#include "video/site.hpp"

namespace patchmend {

using Moves = std::vector<Four>;  // one for each sample

class Samples {
 public:
  explicit Samples(const Site& site);

  // (y, x, 1), with the hole's surroundings spanning about -1 to 1.
  Eigen::RowVector3f place(float y, float x) const {
    return {unit_ * (y - float(middle_.y)), unit_ * (x - float(middle_.x)), 1};
  }
  Eigen::RowVector3f place(size_t i) const { return place(float(points[i].y), float(points[i].x)); }

  // For each point around the hole, how well the view's brightness bears out its move, up to 1.
  std::vector<float> trust(const FrameView& view, const Moves& moves) const;
  // For each point of the hole, the inverse of the variance to expect. It is zero if none is shown.
  // The variance of the view's own fill is multiplied by `discount`.
  std::vector<float> worth(const FrameView& view, const Moves& moves, float discount) const;

  std::vector<Point> points;  // those of the hole, and then those around it
  const size_t in_hole;
  std::vector<float> spatial_variances;  // at the points of the hole

 private:
  float brightness(const Footage& frame, Point p, const Four& move) const;
  // Our brightness less the view's at each point around the hole, or NaN.
  Eigen::ArrayXf errors(const FrameView& view, const Moves& moves) const;

  const Site& site_;
  const int level_;
  std::vector<float> ours_;
  Point middle_;
  float unit_;
  Eigen::MatrixXf nearness_;  // how much each point around the hole says about each in it
};

}  // namespace patchmend
