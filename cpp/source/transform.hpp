// A map from places in the picture to the places that they are copied from: a homography, of which
// shifts, mirrors, rotations and scalings are special cases. Places are in full-size pixels.
#pragma once

#include <array>
#include <cmath>

#include "core/image.hpp"

namespace patchmend {

struct Position {
  double y, x;

  Position(double row, double column) : y(row), x(column) {}
  Position(Point p) : y(p.y), x(p.x) {}
  // What is not a number, or far off, gives a finite place outside any picture.
  Position bounded() const { return {bound(y), bound(x)}; }
  // The nearest pixel to that.
  Point rounded() const { return {round(y), round(x)}; }
  double distance(Position o) const {
    return std::sqrt((y - o.y) * (y - o.y) + (x - o.x) * (x - o.x));
  }

 private:
  static constexpr double kFar = 1 << 28;
  static double bound(double v) { return std::min(kFar, std::max(-kFar, v)); }
  static int round(double v) { return int(bound(v) + (kFar + 0.5)) - int(kFar); }
};

// (y, x) goes to (m0 y + m1 x + m2, m3 y + m4 x + m5) / (m6 y + m7 x + m8).
struct Transform {
  std::array<double, 9> m = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  static Transform scaling(double y, double x, Position then) {
    return {{y, 0, then.y, 0, x, then.x, 0, 0, 1}};
  }
  static Transform shift(Position by) { return scaling(1, 1, by); }
  // From the pixels of a level of the pyramid to their centres at the full size.
  static Transform from_level(int level) {
    const double side = 1 << level;
    return scaling(side, side, {(side - 1) / 2, (side - 1) / 2});
  }

  // Beyond the horizon of a perspective the result is infinite.
  Position operator()(Position p) const {
    const double w = 1 / std::max(divisor(p), 0.0);
    return {(m[0] * p.y + m[1] * p.x + m[2]) * w, (m[3] * p.y + m[4] * p.x + m[5]) * w};
  }
  // This, and then a shift.
  Transform then(Point by) const {
    Transform result = *this;
    for (size_t j = 0; j < 3; ++j)
      result.m[j] += by.y * m[6 + j], result.m[3 + j] += by.x * m[6 + j];
    return result;
  }
  // First `o`, then this.
  Transform operator*(const Transform& o) const {
    Transform product;
    for (size_t i = 0; i < 9; i += 3)
      for (size_t j = 0; j < 3; ++j)
        product.m[i + j] = m[i] * o.m[j] + m[i + 1] * o.m[3 + j] + m[i + 2] * o.m[6 + j];
    return product;
  }
  Transform inverse() const {
    const auto at = [&](size_t i, size_t j) { return m[i % 3 * 3 + j % 3]; };
    Transform result;
    for (size_t i = 0; i < 3; ++i)
      for (size_t j = 0; j < 3; ++j)
        result.m[3 * j + i] =
            at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
    const double determinant = m[0] * result.m[0] + m[1] * result.m[3] + m[2] * result.m[6];
    for (double& value : result.m) value /= determinant;
    return result;
  }
  // Between the pixels of a level. The place that it gives is multiplied by `zoom`.
  Transform at_level(int level, double zoom = 1) const {
    const double side = 1 << level, middle = (side - 1) / 2, share = zoom / side;
    Transform result;
    for (size_t i = 0; i < 9; i += 3)
      result.m[i] = m[i] * side, result.m[i + 1] = m[i + 1] * side,
      result.m[i + 2] = (m[i] + m[i + 1]) * middle + m[i + 2];
    for (size_t i = 0; i < 6; ++i)
      result.m[i] = (result.m[i] - middle * result.m[6 + i % 3]) * share;
    return result;
  }

  // Whether it is a shift or a mirror by whole pixels, which needs no resampling.
  bool exact() const {
    return std::abs(m[0]) == 1 && std::abs(m[4]) == 1 && !m[1] && !m[3] && !m[6] && !m[7] &&
           m[8] == 1 && m[2] == std::floor(m[2]) && m[5] == std::floor(m[5]);
  }
  // The derivatives at p: dy'/dy, dy'/dx, dx'/dy and dx'/dx.
  std::array<double, 4> jacobian(Position p) const {
    const Position q = (*this)(p);
    const double w = 1 / divisor(p);
    return {(m[0] - q.y * m[6]) * w, (m[1] - q.y * m[7]) * w, (m[3] - q.x * m[6]) * w,
            (m[4] - q.x * m[7]) * w};
  }
  // By how much more than 1 it stretches or shrinks at p, in the worst direction.
  float distortion(Position p) const {
    const auto [a, b, c, d] = jacobian(p);
    const double turning = Position{a + d, c - b}.distance({0, 0}) / 2,
                 flipping = Position{a - d, b + c}.distance({0, 0}) / 2;
    return float(std::max(turning + flipping, 1 / std::abs(turning - flipping)) - 1);
  }

 private:
  double divisor(Position p) const { return m[6] * p.y + m[7] * p.x + m[8]; }
};

}  // namespace patchmend
