// The user's pixels, of any number type, read and written as doubles.
#pragma once

#include <cmath>
#include <limits>
#include <type_traits>

#include "core/image.hpp"

namespace patchmend {

class Raster {
 public:
  static constexpr int kMostChannels = 32;

  template <class T>
  explicit Raster(View<T> pixels)
      : box(pixels.box),
        channels(pixels.channels),
        data_(pixels.data),
        read_(read_as<T>),
        write_(write_as<T>),
        bytes_(sizeof(T)),
        is_uint8_(std::is_same_v<T, uint8_t>) {}

  // The same pixels, with `corner` as the origin of the coordinates.
  Raster from(Point corner) const {
    Raster moved = *this;
    moved.box = box.moved(Point{} - corner);
    return moved;
  }

  // `count` pixels of one row, from p on.
  void read(Point p, double* values, int count = 1) const {
    read_(address(p), values, count * channels);
  }
  // Integers are rounded. Values are clipped to the type's range, and a NaN is not written.
  void write(Point p, const double* values, int count = 1) const {
    write_(address(p), values, count * channels);
  }
  // The commonest type is worth loops of its own. Null for any other.
  uint8_t* as_uint8(Point p) const {
    return is_uint8_ ? static_cast<uint8_t*>(address(p)) : nullptr;
  }
  void copy(Point to, Point from) const { std::memcpy(address(to), address(from), pixel_bytes()); }
  bool equal(Point p, Point q) const { return !std::memcmp(address(p), address(q), pixel_bytes()); }

  Box box;
  int channels;

 private:
  size_t pixel_bytes() const { return bytes_ * size_t(channels); }
  void* address(Point p) const {
    return static_cast<char*>(data_) + size_t(View<char>{nullptr, box}.index(p)) * pixel_bytes();
  }

  template <class T>
  static void read_as(const void* from, double* to, int count) {
    std::copy_n(static_cast<const T*>(from), count, to);
  }
  template <class T>
  static void write_as(void* to, const double* from, int count) {
    using Limits = std::numeric_limits<T>;
    for (int i = 0; i < count; ++i) {
      if (std::isnan(from[i])) continue;
      double value = std::clamp(from[i], double(Limits::lowest()), double(Limits::max()));
      if constexpr (std::is_integral_v<T>) value += std::copysign(0.5, value);
      static_cast<T*>(to)[i] = static_cast<T>(value);
    }
  }

  void* data_;
  void (*read_)(const void*, double*, int);
  void (*write_)(void*, const double*, int);
  size_t bytes_;
  bool is_uint8_;
};

}  // namespace patchmend
