// Reads the picture around a part of a thin hole, and scales it by the range of its source pixels.
#pragma once

#include "core/raster.hpp"
#include "core/region.hpp"
#include "kriging/predictor.hpp"

namespace patchmend {

// The largest distance, in rows or columns, that a pixel of the hole may lie from the source.
inline constexpr int kThinDepth = 10;

class Surroundings : public Neighbourhood {
 public:
  // Unless the hole's pixels have been `guessed`, they are not read, and it reaches only as far as
  // a prediction from the isotropic prior needs.
  Surroundings(const Raster& pixels, const Region& hole, const Region& source, Box core,
               bool guessed);

  double scaled_step(double step) const { return step / span_; }
  double unscaled(float value, size_t c) const {
    return std::clamp(low_[c] + (double(value) + 1) * span_, low_[c], high_[c]);
  }

 private:
  size_t channels_;
  std::vector<double> low_, high_;
  double span_ = 1e-300;
};

}  // namespace patchmend
