// What may be copied from: the picture's guide at each level, seen through a transform.
#pragma once

#include <vector>

#include "guide/level.hpp"
#include "source/transform.hpp"

namespace patchmend {

// The 8 bytes of a guide. The last is 1 in a pixel that holds something, so zero stands for none.
using Pixel = uint64_t;
inline constexpr Pixel kPresent = Pixel{1} << 56;

inline Pixel pixel_at(View<const uint8_t> guide, Point p) {
  Pixel pixel;
  std::memcpy(&pixel, guide.at(p), 8);
  return pixel;
}

// The sum of its two texture features.
inline int texture(Pixel pixel) { return int(pixel >> 32 & 255) + int(pixel >> 40 & 255); }

inline int squared_distance(Pixel a, Pixel b) {
  int sum = 0;
  for (int shift = 0; shift < 48; shift += 8) {
    const int apart = int(a >> shift & 255) - int(b >> shift & 255);
    sum += apart * apart;
  }
  return sum;
}

struct SourceSet {
  GuideView operator[](int level) const { return levels[size_t(level)]; }

  std::vector<GuideView> levels;  // of an 8-byte guide, finest first
};

// One transform of the source, at one level. Above the full size it averages four pixels of the
// next finer level, and so is placed to half a pixel without any extra blur.
class SourceView {
 public:
  SourceView(const SourceSet& sources, int level, const Transform& transform)
      : from_(sources[std::max(level - 1, 0)]),
        block_(level > 0),
        corners_{0, 0, from_.state.box.bottom - block_, from_.state.box.right - block_},
        exact_(transform.exact()),
        map_(Transform::scaling(1 + block_, 1 + block_, {0, 0}) * transform.at_level(level)),
        step_{int(transform.m[0] < 0 ? -1 : 1) * (1 + block_),
              int(transform.m[4] < 0 ? -1 : 1) * (1 + block_)},
        start_(map_(Point{}).rounded()) {}

  bool mirrored() const { return exact_ && step_.x < 0; }

  // The pixel of this level that p is copied from.
  Point origin(Point p) const {
    const Point q = corner(p);
    return {q.y >> block_, q.x >> block_};
  }

  // Zero if it does not lie in the source.
  Pixel operator()(Point p) const {
    const Point q = corner(p);
    if (!corners_.contains(q)) return 0;
    const ptrdiff_t index = from_.state.index(q), below = corners_.right + 1;
    const uint8_t* state = from_.state.data + index;
    Pixel upper[2], lower[2];
    std::memcpy(upper, from_.guide.data + 8 * index, 8);
    if (!block_) return *state & kSource ? upper[0] : 0;
    if (!(state[0] & state[1] & state[below] & state[below + 1] & kSource)) return 0;
    std::memcpy(upper, from_.guide.data + 8 * index, 16);
    std::memcpy(lower, from_.guide.data + 8 * (index + below), 16);
    const Pixel a = mean_down(upper[0], upper[1]), b = mean_down(lower[0], lower[1]);
    return (a | b) - half_apart(a, b);
  }

 private:
  static Pixel half_apart(Pixel a, Pixel b) { return ((a ^ b) & 0xFEFEFEFEFEFEFEFEu) >> 1; }
  static Pixel mean_down(Pixel a, Pixel b) { return (a & b) + half_apart(a, b); }
  Point corner(Point p) const {
    return exact_ ? Point{step_.y * p.y, step_.x * p.x} + start_ : map_(p).rounded();
  }

  GuideView from_;
  int block_;
  Box corners_;
  bool exact_;
  Transform map_;
  Point step_, start_;
};

}  // namespace patchmend
