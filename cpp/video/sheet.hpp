// A part of a frame as floats in grey steps, which can be read between its pixels.
#pragma once

#include "video/footage.hpp"

namespace patchmend {

class Sheet {
 public:
  // `read` needs this many pixels around the nearest one.
  static constexpr int kReach = 2;

  // Only `part` is converted, and it may reach beyond the frame. The colours are multiplied by
  // `gain`.
  Sheet(const Footage& frame, const Units& units, const Region& part, float gain);

  // Interpolates by a cubic, or bilinearly beside a pixel that may not be copied. The nearest pixel
  // must have a finite variance.
  void read(float y, float x, Point nearest, Four* packs) const;
  // The brightness of the known pixels, so many levels up a pyramid. The others are NaN.
  Image<float> luma(int level) const;

  Field values;  // NaN where nothing may be copied, and not set outside the part
  // Zero in the source, and the fill's own in a hole that is filled. Infinite elsewhere, and within
  // kReach of the part's edge.
  Image<float> variances;

 private:
  void convert(const Raster& pixels, const Units& units, const Region& region, float gain);

  Image<float> luma_;
};

}  // namespace patchmend
