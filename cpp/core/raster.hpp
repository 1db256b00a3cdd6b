// The user's pixels, of any number type, read as doubles. Nothing in the core writes to them.
#pragma once

#include <cmath>
#include <limits>
#include <type_traits>

#include "core/image.hpp"

namespace patchmend {

// How the values of one number type are converted to and from doubles.
struct NumberType {
  template <class T>
  static NumberType of() {
    const char kind = std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u';
    return {read_as<T>, write_as<T>, sizeof(T), kind};
  }

  void (*read)(const void* from, double* to, int count);
  // Integers are rounded. Values are clipped to the type's range, and a NaN is not written.
  void (*write)(void* to, const double* from, int count);
  size_t bytes;
  char kind;  // 'u', 'i' or 'f', for unsigned, signed or floating-point

 private:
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
};

class Raster {
 public:
  static constexpr int kMostChannels = 32;

  Raster(const void* data, NumberType number_type, Box area, int channel_count)
      : box(area), channels(channel_count), type(number_type), data_(data) {}

  // The same pixels, with `corner` as the origin of the coordinates.
  Raster from(Point corner) const { return {data_, type, box.moved(Point{} - corner), channels}; }

  // `count` pixels of one row, from p on.
  void read(Point p, double* values, int count = 1) const {
    type.read(address(p), values, count * channels);
  }
  // The commonest type is worth loops of its own. Null for any other.
  const uint8_t* as_uint8(Point p) const {
    return type.bytes == 1 && type.kind == 'u' ? address(p) : nullptr;
  }
  bool equal(Point p, Point q) const { return !std::memcmp(address(p), address(q), pixel_bytes()); }

  size_t pixel_bytes() const { return type.bytes * size_t(channels); }
  const uint8_t* address(Point p) const {
    return static_cast<const uint8_t*>(data_) +
           size_t(View<char>{nullptr, box}.index(p)) * pixel_bytes();
  }

  Box box;
  int channels;
  NumberType type;

 private:
  const void* data_;
};

}  // namespace patchmend
