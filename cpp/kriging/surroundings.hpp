// Reads the picture around a block of a thin hole, and scales it by the range of its source pixels.
#pragma once

#include "kriging/blocks.hpp"
#include "kriging/neighbourhood.hpp"

namespace patchmend {

class Surroundings : public Neighbourhood {
 public:
  // The hole is taken to end this many pixels beyond the block. It has no values yet.
  static constexpr int kHoleMargin = kMargin - kSupportReach - 4;

  Surroundings(const Raster& pixels, const Region& hole, const Region& source, const Block& block);

  double scaled_step(double step) const { return step / span_; }
  float scaled(double value, size_t c) const;
  double unscaled(float value, size_t c) const {
    return range_.low[c] + (double(value) + 1) * span_;
  }
  // Sets a pixel's grey from its colours.
  void update_grey(int32_t place);

 private:
  void read(const Raster& pixels, const Region& source);

  ValueRange range_;
  double span_;
};

}  // namespace patchmend
