// The course of one edge, as it is learnt from readings along it.
//
// Places are t along a base line and o across it, in pixels. The edge is o = a + b t + c t^2,
// fitted by least squares under a prior on b and c. So the course also says how far off it may be
// beyond a hole.
#pragma once

#include <Eigen/Core>

#include "source/transform.hpp"

namespace patchmend {

class Course {
 public:
  // A reading is taken to be off by this many pixels. It is more than their noise, since real edges
  // also wander.
  static constexpr double kDeviation = 0.4;

  // `across` has the length 1. The edge is expected to bend with a radius of `radius` or more.
  Course(Position origin, Position across, double radius)
      : origin_(origin), across_(across), bend_(kUnit * kUnit / (2 * radius)) {
    normal_.diagonal() << 1, kUnit * kSlope, bend_;
    normal_.diagonal() = (kDeviation / normal_.diagonal().array()).square();
    inverse_ = inverted(normal_);
  }

  void add(double t, double o) {
    const Eigen::Vector3d row = powers(t);
    normal_ += row * row.transpose(), right_ += o * row, squares_ += o * o, ++count_;
    inverse_ = inverted(normal_), terms_ = inverse_ * right_;
  }

  double offset(double t) const { return terms_.dot(powers(t)); }
  double slope(double t) const { return (terms_[1] + 2 * terms_[2] * t / kUnit) / kUnit; }
  // The standard deviation of that offset.
  double doubt(double t) const {
    return kDeviation * std::sqrt(std::abs(powers(t).dot(inverse_ * powers(t))));
  }
  // The sum of the readings' squared misses, with the prior's share.
  double misfit() const { return std::max(0.0, squares_ - terms_.dot(right_)); }
  int count() const { return count_; }

  Position across() const { return across_; }
  Position place(double t, double o) const {
    return {origin_.y + t * across_.x + o * across_.y, origin_.x - t * across_.y + o * across_.x};
  }
  Position place(double t) const { return place(t, offset(t)); }

 private:
  // Lengths are divided by kUnit, which keeps the system well conditioned. The base line is
  // expected to have the edge's direction within kSlope radians.
  static constexpr double kUnit = 64, kSlope = 0.25;

  // Of a symmetric matrix, by its cofactors.
  static Eigen::Matrix3d inverted(const Eigen::Matrix3d& m) {
    const auto at = [&](int i, int j) { return m(i % 3, j % 3); };
    Eigen::Matrix3d made;
    for (int i = 0; i < 3; ++i)
      for (int j = 0; j < 3; ++j)
        made(i, j) = at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
    return made * (1 / made.col(0).dot(m.col(0)));
  }
  static Eigen::Vector3d powers(double t) { return {1, t / kUnit, t * t / (kUnit * kUnit)}; }

  Position origin_, across_;
  double bend_, squares_ = 0;
  int count_ = 0;
  Eigen::Matrix3d normal_ = Eigen::Matrix3d::Zero(), inverse_;
  Eigen::Vector3d right_ = Eigen::Vector3d::Zero(), terms_ = Eigen::Vector3d::Zero();
};

}  // namespace patchmend
