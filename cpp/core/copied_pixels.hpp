// What a stage returns in place of painting a hole: its pixels, their origins and their values.
#pragma once

#include "core/raster.hpp"

namespace patchmend {

class CopiedPixels {
 public:
  // Room for `count` pixels of the picture's number type and channels.
  CopiedPixels(const Raster& picture, size_t count)
      : points(2 * count),
        origins(2 * count),
        values(count * picture.pixel_bytes()),
        picture_(picture) {}

  // Notes where pixel i lies, and the source pixel that counts most in it.
  void place(size_t i, Point at, Point origin) {
    points[2 * i] = at.y, points[2 * i + 1] = at.x;
    origins[2 * i] = origin.y, origins[2 * i + 1] = origin.x;
  }
  // Sets the values of `count` pixels from pixel i on.
  void write(size_t i, const double* colours, int count) {
    type().write(&values[i * picture_.pixel_bytes()], colours, count * channels());
  }
  // Sets the values of pixel i. A channel whose sum has overflowed to NaN takes that of `fallback`.
  void write_or_copy(size_t i, const double* colour, Point fallback) {
    const size_t bytes = picture_.pixel_bytes();
    std::memcpy(&values[i * bytes], picture_.address(fallback), bytes);
    write(i, colour, 1);
  }
  // Sets the pixels from i on to all of `other`.
  void insert(size_t i, const CopiedPixels& other) {
    std::copy_n(other.points.data(), other.points.size(), &points[2 * i]);
    std::copy_n(other.origins.data(), other.origins.size(), &origins[2 * i]);
    std::copy_n(other.values.data(), other.values.size(), &values[i * picture_.pixel_bytes()]);
  }

  size_t size() const { return points.size() / 2; }
  int channels() const { return picture_.channels; }
  const NumberType& type() const { return picture_.type; }
  // The values of the pixels from i on, as a row that starts at `first`.
  Raster as_row(size_t i, Point first, int length) const {
    const Box row = Box{0, 0, 1, length}.moved(first);
    return {&values[i * picture_.pixel_bytes()], type(), row, channels()};
  }

  Buffer<int32_t> points, origins;  // rows and columns in turn
  Buffer<uint8_t> values;

 private:
  Raster picture_;
};

}  // namespace patchmend
