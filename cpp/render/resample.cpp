#include "render/resample.hpp"

#include "simd/kernels.hpp"

namespace patchmend {
namespace {

// Halfway between two pixels any symmetric filter loses the finest grain. So the third difference
// is added, this many times the squared distance from the nearest. More rings at sharp edges.
constexpr double kGrain = 0.36;

std::array<double, 4> cubic_weights(double t, bool keeps_grain) {
  const double s = 1 - t, before = kCubicSharpness * t * s * s, after = kCubicSharpness * s * t * t;
  const double rise = t * t * (3 - 2 * t), grain = keeps_grain * kGrain * (t < s ? t * t : -s * s);
  return {before - grain, 1 - rise - after + 3 * grain, rise - before - 3 * grain, after + grain};
}

using Weights = std::array<double, 4>;

void interpolate(const Raster& pixels, Point first, Weights down, Weights across, double* value) {
  const size_t channels = size_t(pixels.channels);
  double rows[4][4 * Raster::kMostChannels];
  for (int y = 0; y < 4; ++y) pixels.read(first + Point{y, 0}, rows[y], 4);
  for (size_t c = 0; c < channels; ++c) {
    double sum = 0;  // of differences, so that equal pixels give exactly their value
    for (size_t y = 0; y < 4; ++y) {
      double row = 0;
      for (size_t x = 0; x < 4; ++x) row += across[x] * (rows[y][x * channels + c] - value[c]);
      sum += down[y] * row;
    }
    if (std::isfinite(value[c] + sum)) value[c] += sum;
  }
}

// The same for two to four channels of bytes.
void interpolate_bytes(const Raster& pixels, Point first, Weights down, Weights across,
                       double* value) {
  const int channels = pixels.channels;
  const float weights[4] = {float(down[0]), float(down[1]), float(down[2]), float(down[3])};
  float row[16];
  kernels().weigh_rows(pixels.as_uint8(first), ptrdiff_t{pixels.box.width()} * channels,
                       4 * channels, weights, row);
  for (int c = 0; c < channels; ++c)
    value[c] = across[0] * row[c] + across[1] * row[channels + c] +
               (across[2] * row[2 * channels + c] + across[3] * row[3 * channels + c]);
}

}  // namespace

bool resample(const Original& original, Position at, double* value, bool keeps_grain) {
  const Raster& pixels = original.pixels;
  const Point nearest = at.rounded();
  if (!original.allows(nearest)) return false;
  const Point first{nearest.y - 1 - (at.y < nearest.y), nearest.x - 1 - (at.x < nearest.x)};
  if ((at.y == nearest.y && at.x == nearest.x) || !original.allows(Box{0, 0, 4, 4}.moved(first)))
    return pixels.read(nearest, value), true;
  const Weights down = cubic_weights(at.y - first.y - 1, keeps_grain),
                across = cubic_weights(at.x - first.x - 1, keeps_grain);
  if (pixels.as_uint8(first) && pixels.channels >= 2 && pixels.channels <= 4)
    return interpolate_bytes(pixels, first, down, across, value), true;
  pixels.read(nearest, value);
  interpolate(pixels, first, down, across, value);
  return true;
}

}  // namespace patchmend
