// The range of the source pixels that a fill has read, which none of its values may pass.
#pragma once

#include <array>

#include "core/raster.hpp"

namespace patchmend {

using Colour = std::array<double, Raster::kMostChannels>;

struct ColourRange {
  ColourRange() { low.fill(HUGE_VAL), high.fill(-HUGE_VAL); }
  void widen(const Colour& lower, const Colour& upper, size_t channels) {
    for (size_t c = 0; c < channels; ++c)
      low[c] = std::min(low[c], lower[c]), high[c] = std::max(high[c], upper[c]);
  }
  // By `count` pixels with interleaved channels.
  void widen(const double* values, size_t count, size_t channels) {
    for (size_t c = 0; c < channels; ++c) {
      double least = low[c], most = high[c];
      for (size_t i = c; i < count * channels; i += channels)
        least = std::min(least, values[i]), most = std::max(most, values[i]);
      low[c] = least, high[c] = most;
    }
  }
  Colour low, high;
};

}  // namespace patchmend
