// What each pixel of a hole sees: the first source pixel in each of 16 directions. Two opposite
// rays make a chord.
#pragma once

#include <array>
#include <cmath>
#include <optional>

#include "core/context.hpp"
#include "core/image.hpp"

namespace patchmend {

class Rays {
 public:
  static constexpr size_t kChords = 8;

  struct Hit {
    Point at;
    float distance;
  };

  Rays(Context& context, View<const uint8_t> state);

  // From points[i], along one end, 0 or 1, of a chord.
  std::optional<Hit> hit(size_t i, size_t chord, int end) const {
    const int steps = steps_[i][2 * chord + size_t(end)];
    if (!steps) return {};
    const Point by = kSteps[chord] * (end ? -steps : steps);
    return Hit{points[i] + by, std::sqrt(float(by.norm2()))};
  }

  const std::vector<Point> points;   // of the hole, row by row
  const std::vector<Point> nearest;  // the source pixel nearest to each

 private:
  static constexpr Point kSteps[kChords] = {{0, 1}, {1, 0}, {1, 1},  {1, -1},
                                            {1, 2}, {2, 1}, {1, -2}, {2, -1}};

  std::vector<std::array<uint16_t, 2 * kChords>> steps_;  // 0 if nothing is hit
};

}  // namespace patchmend
