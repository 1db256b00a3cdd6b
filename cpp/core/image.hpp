// Points, boxes and row-major images with interleaved channels.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "core/buffer.hpp"

namespace patchmend {

struct Point {
  int y = 0, x = 0;

  Point operator+(Point o) const { return {y + o.y, x + o.x}; }
  Point operator-(Point o) const { return {y - o.y, x - o.x}; }
  Point operator*(int k) const { return {y * k, x * k}; }
  Point operator>>(int halvings) const { return {y >> halvings, x >> halvings}; }
  bool operator==(const Point&) const = default;
  int64_t norm2() const { return int64_t{y} * y + int64_t{x} * x; }
};

inline constexpr Point kNeighbours[4] = {{0, 1}, {1, 0}, {0, -1}, {-1, 0}};

// Rows top..bottom-1 and columns left..right-1.
struct Box {
  int top = 0, left = 0, bottom = 0, right = 0;

  static Box around(Point p, int radius) { return Box{p.y, p.x, p.y + 1, p.x + 1}.grown(radius); }

  int height() const { return bottom - top; }
  int width() const { return right - left; }
  int64_t area() const { return int64_t{height()} * width(); }
  Point corner() const { return {top, left}; }
  bool empty() const { return bottom <= top || right <= left; }
  bool contains(Point p) const { return p.y >= top && p.y < bottom && p.x >= left && p.x < right; }
  bool operator==(const Box&) const = default;
  Box grown(int by) const { return {top - by, left - by, bottom + by, right + by}; }
  Box moved(Point by) const { return {top + by.y, left + by.x, bottom + by.y, right + by.x}; }
  Box operator*(int k) const { return {top * k, left * k, bottom * k, right * k}; }
  // The pixels that it touches, so many levels up a pyramid.
  Box operator>>(int halvings) const {
    return {top >> halvings, left >> halvings, ((bottom - 1) >> halvings) + 1,
            ((right - 1) >> halvings) + 1};
  }
  Box operator&(Box o) const {
    return {std::max(top, o.top), std::max(left, o.left), std::min(bottom, o.bottom),
            std::min(right, o.right)};
  }
  Box operator|(Box o) const {
    if (empty() || o.empty()) return empty() ? o : *this;
    return {std::min(top, o.top), std::min(left, o.left), std::max(bottom, o.bottom),
            std::max(right, o.right)};
  }
  template <class F>
  void each(F&& visit) const {
    for (int y = top; y < bottom; ++y)
      for (int x = left; x < right; ++x) visit(Point{y, x});
  }
};

// Pixels that someone else owns. They are addressed by the coordinates of `box`, which need not
// start at the origin, so a crop or a padded copy keeps the coordinates of its picture.
template <class T>
struct View {
  T* data = nullptr;
  Box box;
  int channels = 1;

  ptrdiff_t stride() const { return ptrdiff_t{box.width()} * channels; }
  ptrdiff_t index(Point p) const { return ptrdiff_t{p.y - box.top} * box.width() + p.x - box.left; }
  T* at(Point p) const { return data + index(p) * channels; }
  T& operator[](Point p) const { return data[index(p)]; }  // one-channel images only
  T get(Point p, T outside = {}) const { return box.contains(p) ? (*this)[p] : outside; }
  operator View<const T>() const { return {data, box, channels}; }
};

// Owns its pixels, and has room after the last so that a vector load may run over.
template <class T>
class Image : public View<T> {
 public:
  Image() = default;
  explicit Image(Box area, int channel_count = 1, T value = {})
      : Image(uncleared(area, channel_count)) {
    buffer_.fill(value);
  }
  // For one that threads will write in parts: memory costs time when it is first touched.
  static Image uncleared(Box area, int channel_count = 1) {
    Image image;
    image.box = area.empty() ? Box{} : area, image.channels = channel_count;
    const size_t size = static_cast<size_t>(image.stride()) * image.box.height();
    image.buffer_.resize(size + kSlack);
    image.data = image.buffer_.data();
    return image;
  }
  // The part of `from` that lies in `area`, and `outside` elsewhere.
  Image(View<const T> from, Box area, T outside = {}) : Image(area, from.channels, outside) {
    const Box common = area & from.box;
    if (common.empty()) return;
    for (int y = common.top; y < common.bottom; ++y)
      std::copy_n(from.at({y, common.left}), common.width() * from.channels,
                  this->at({y, common.left}));
  }

 private:
  static constexpr size_t kSlack = 64;
  Buffer<T> buffer_;
};

// The bits of a state map. A pixel with none of them holds nothing and is not to be filled.
enum State : uint8_t { kKnown = 1, kSource = 2, kHole = 4 };

}  // namespace patchmend
