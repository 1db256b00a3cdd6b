// A rectangle copied out of a guide, with the pixels that count marked, ready to be compared.
#pragma once

#include <vector>

#include "core/image.hpp"
#include "simd/kernels.hpp"

namespace patchmend {

inline int chunks_of(int pixels, int bytes_per_pixel) {
  return (pixels * bytes_per_pixel + kChunk - 1) / kChunk;
}

class MaskedPatch {
 public:
  // Pixels of `area` count if they lie in the guide and counts(p) is true.
  template <class F>
  void cut(View<const uint8_t> guide, Box area, F&& counts) {
    box_ = area;
    bytes_per_pixel_ = guide.channels;
    stride_ = chunks_of(area.width(), bytes_per_pixel_) * kChunk;
    pixels_.assign(size_t(stride_) * area.height(), 0);
    mask_.assign(pixels_.size(), 0);
    counted_ = 0;
    (area & guide.box).each([&](Point p) {
      if (!counts(p)) return;
      for (int k = 0; k < bytes_per_pixel_; k += 4) {
        std::memcpy(&pixels_[place(p) + k], guide.at(p) + k, 4);
        std::memset(&mask_[place(p) + k], 255, 4);
      }
      ++counted_;
    });
  }

  Box box() const { return box_; }
  int counted() const { return counted_; }
  bool counts(Point p) const { return mask_[place(p)]; }
  const uint8_t* at(Point p) const { return &pixels_[place(p)]; }

  // Rows top..bottom-1 for the kernels.
  PatchRows rows(int top, int bottom) const {
    const size_t first = place({top, box_.left});
    return {&pixels_[first], stride_, &mask_[first], stride_, bottom - top, stride_ / kChunk};
  }
  PatchRows rows() const { return rows(box_.top, box_.bottom); }

  // The pixels and the mask, as a key: equal patches of one box have equal keys.
  std::vector<uint8_t> contents() const {
    std::vector<uint8_t> both = pixels_;
    both.insert(both.end(), mask_.begin(), mask_.end());
    return both;
  }

 private:
  size_t place(Point p) const {
    return size_t(p.y - box_.top) * stride_ + size_t(p.x - box_.left) * bytes_per_pixel_;
  }

  Box box_;
  int bytes_per_pixel_ = 0, stride_ = 0, counted_ = 0;
  std::vector<uint8_t> pixels_, mask_;
};

}  // namespace patchmend
