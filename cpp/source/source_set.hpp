// What may be copied from: the picture's guide at each level, seen through a transform.
#pragma once

#include <memory>
#include <vector>

#include "core/context.hpp"
#include "guide/level.hpp"
#include "simd/kernels.hpp"
#include "simd/pixel.hpp"
#include "source/encoded_original.hpp"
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

// Zero unless it is source.
inline Pixel source_pixel(GuideView picture, ptrdiff_t index) {
  Pixel pixel;
  std::memcpy(&pixel, picture.guide.data + 8 * index, 8);
  return picture.state.data[index] & kSource ? pixel : 0;
}

// The mean of a pixel of the source, the one on its right and the two below them; zero unless all
// are source.
inline Pixel block_mean(GuideView picture, ptrdiff_t index) {
  const ptrdiff_t below = picture.state.box.right;
  const uint8_t* state = picture.state.data + index;
  if (!(state[0] & state[1] & state[below] & state[below + 1] & kSource)) return 0;
  Pixel upper[2], lower[2];
  std::memcpy(upper, picture.guide.data + 8 * index, 16);
  std::memcpy(lower, picture.guide.data + 8 * (index + below), 16);
  const auto half_apart = [](Pixel a, Pixel b) { return ((a ^ b) & 0xFEFEFEFEFEFEFEFEu) >> 1; };
  const Pixel a = (upper[0] & upper[1]) + half_apart(upper[0], upper[1]),
              b = (lower[0] & lower[1]) + half_apart(lower[0], lower[1]);
  return (a | b) - half_apart(a, b);
}

class SourceSet {
 public:
  // Of an 8-byte guide, finest first. They start at the original's halvings, or at level 0 if
  // there is none. Below them only level 0 can be viewed.
  SourceSet(Context& context, std::vector<GuideView> guides,
            const EncodedOriginal* original = nullptr);

  GuideView operator[](int level) const { return levels_[size_t(level - finest())]; }
  int finest() const { return original_ ? original_->halvings : 0; }
  int coarsest() const { return finest() + int(levels_.size()) - 1; }
  const EncodedOriginal& original() const { return *original_; }
  Box frame() const { return original_ ? original_->frame : levels_[0].state.box; }
  // All that a view of a level can show, ready to be read; null for a level that is read too little
  // to be worth that. The pixel before the first is zero.
  const Pixel* table(int level) const { return level == coarsest() ? table_->at({0, 0}) : nullptr; }

 private:
  std::vector<GuideView> levels_;
  const EncodedOriginal* original_;
  std::shared_ptr<Image<Pixel>> table_;
};

// One transform of the source, at one level. Above the finest it averages four pixels of the
// next finer level, and so is placed to half a pixel without any extra blur.
class SourceView {
 public:
  SourceView(const SourceSet& sources, int level, const Transform& transform);

  bool mirrored() const { return exact_ && step_.x < 0; }

  // The pixel of this level that p is copied from.
  Point origin(Point p) const {
    const Point q = corner(p);
    return {q.y >> block_, q.x >> block_};
  }

  // The same, or if that lies outside the level, the nearest that does not.
  Point nearest_origin(Point p) const {
    const Point q = corner(p);
    return Point{std::clamp(q.y, 0, int(rows_) - 1), std::clamp(q.x, 0, int(columns_) - 1)} >>
           block_;
  }

  // Zero if it does not lie in the source.
  Pixel operator()(Point p) const {
    const Point q = corner(p);
    if ((unsigned(q.y) >= rows_) | (unsigned(q.x) >= columns_)) return 0;
    const ptrdiff_t index = q.y * ptrdiff_t{from_.state.box.right} + q.x;
    if (table_) return table_[index];
    if (block_) return block_mean(from_, index);
    if (original_) return original_->allows(q) ? original_->encoded(q) : 0;
    return source_pixel(from_, index);
  }
  // The same for many places, each `moved`; a multiple of eight. Under a warp, one that falls all
  // but halfway between two pixels may show the other.
  void read(const float* y, const float* x, int count, Pixel* out, Point moved = {}) const;

 private:
  Point corner(Point p) const {
    return exact_ ? Point{step_.y * p.y, step_.x * p.x} + start_ : map_(p).rounded();
  }

  GuideView from_;
  const Pixel* table_;
  const EncodedOriginal* original_;  // if the level has no guide
  int block_;
  unsigned rows_, columns_;  // of the corners that can be read
  bool exact_;
  Transform map_;
  Point step_, start_;
};

// For the kernels.
Projection to_floats(const Transform& transform, int rows, int columns, int pitch);

}  // namespace patchmend
