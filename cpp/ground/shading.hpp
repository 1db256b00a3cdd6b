// Describes some pixels around a hole as smooth shading and grain, if that is all that they are.
//
// The shading is a quadratic surface and a slow ripple. What is left must be faint, without an
// outlier such as a line would leave, and without a period.
#pragma once

#include <Eigen/Core>
#include <optional>

#include "core/image.hpp"

namespace patchmend {

// A row for each pixel and a column for each channel, in grey steps.
using Colours = Eigen::MatrixXf;

class Shading {
 public:
  // An `open` hole lies on the picture's border. It gets a plane, since a curve would run away.
  static std::optional<Shading> fit(std::vector<Point> points, const Colours& colours, Box hole,
                                    bool open);
  // False if a sample of the pixels shows already that they are not flat.
  static bool may_fit(const std::vector<Point>& sample, const Colours& colours, Box hole,
                      bool open);

  Colours surface(const std::vector<Point>& at) const { return basis(at) * coefficients_; }
  // The share of some other pixels that the shading and its grain explain.
  float share_explained(const std::vector<Point>& at, const Colours& colours) const;
  // Whether the grain is a pattern, which is no flat ground. This is the slowest of the tests.
  bool periodic() const;

  std::vector<Point> points;
  Image<int32_t> rows;    // of each point; -1 elsewhere
  Colours ripple, grain;  // the surface and these two add up to the colours

 private:
  // Returns what it leaves of the colours.
  Colours fit_surface(const std::vector<Point>& at, const Colours& colours, Box hole, bool open);
  Eigen::MatrixXf basis(const std::vector<Point>& at) const;
  Colours local_means(const Colours& values, int side) const;

  Box hole_;
  int terms_;
  float tolerance_;
  Eigen::MatrixXf coefficients_;
};

}  // namespace patchmend
