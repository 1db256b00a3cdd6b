// A hole's values at full precision, on their way into the user's pixels.
#pragma once

#include <array>
#include <vector>

#include "core/context.hpp"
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

struct Fill {
  Fill(View<const uint8_t> state, int channel_count);

  double* value(size_t i) { return &values[i * channels]; }

  // Writes the values, clipped to `range`.
  void write(Context& context, const Raster& pixels);

  size_t channels;
  std::vector<Point> points;   // the hole, row by row
  std::vector<Point> origins;  // the source pixel that counts most in each
  std::vector<double> values;
  ColourRange range;  // of the source pixels that were read
};

}  // namespace patchmend
