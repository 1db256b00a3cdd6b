// Reads the picture around a part of a thin hole, and scales it by the range of its source pixels.
#pragma once

#include "core/copied_pixels.hpp"
#include "core/region.hpp"
#include "kriging/predictor.hpp"

namespace patchmend {

// A pixel of a thin hole lies at most this many rows or columns from the source.
inline constexpr int kThinDepth = 10;

// The values that an earlier pass has given a hole.
class Estimate {
 public:
  // `pixels` lists the hole row by row.
  Estimate(const Region& hole, const CopiedPixels& pixels);

  // The values of a part of one of the hole's runs.
  Raster along(Region::Run part) const;

 private:
  const Region& hole_;
  const CopiedPixels& pixels_;
  std::vector<size_t> starts_;  // the number of each run's first pixel
};

class Surroundings : public Neighbourhood {
 public:
  // Without an estimate, it reaches only as far as a prediction from the isotropic prior needs.
  Surroundings(const Raster& pixels, const Region& hole, const Region& source, Box core,
               const Estimate* estimate);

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
