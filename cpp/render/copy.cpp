#include "render/copy.hpp"

#include <mutex>

namespace patchmend {
namespace {

// The parameter of Keys's cubic. At -0.5 it is the most accurate, and softens the finest detail.
constexpr float kSharpness = -0.9f;

std::array<double, 4> cubic_weights(double t) {
  const double s = 1 - t, before = kSharpness * t * s * s, after = kSharpness * s * t * t;
  const double rise = t * t * (3 - 2 * t);
  return {before, 1 - rise - after, rise - before, after};
}

}  // namespace

bool Resampler::read(Position at, double* value) const {
  const Point nearest = at.rounded();
  if (!(state_.get(nearest) & kSource)) return false;
  pixels_.read(nearest, value);
  if (at.y == nearest.y && at.x == nearest.x) return true;
  const Point first{nearest.y - 1 - (at.y < nearest.y), nearest.x - 1 - (at.x < nearest.x)};
  const Box taps = Box{0, 0, 4, 4}.moved(first);
  if ((taps & state_.box) != taps) return true;
  uint8_t all = kSource;
  taps.each([&](Point p) { all &= state_[p]; });
  if (!all) return true;
  const auto down = cubic_weights(at.y - first.y - 1), across = cubic_weights(at.x - first.x - 1);
  const size_t channels = size_t(pixels_.channels);
  double rows[4][4 * Raster::kMostChannels];
  for (int y = 0; y < 4; ++y) pixels_.read(first + Point{y, 0}, rows[y], 4);
  for (size_t c = 0; c < channels; ++c) {
    double sum = 0;  // of differences, so that equal pixels give exactly their value
    for (size_t y = 0; y < 4; ++y) {
      double row = 0;
      for (size_t x = 0; x < 4; ++x) row += across[x] * (rows[y][x * channels + c] - value[c]);
      sum += down[y] * row;
    }
    if (std::isfinite(value[c] + sum)) value[c] += sum;
  }
  return true;
}

Fill copy(Context& context, const SourceMap& sources, View<const uint8_t> state,
          const Raster& pixels) {
  Fill fill(state, pixels.channels);
  const Resampler resampler(pixels, state);
  std::mutex mutex;
  context.parallel_ranges(0, std::ssize(fill.points), 2048, [&](ptrdiff_t first, ptrdiff_t last) {
    ColourRange seen;
    Colour nearest;
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      const Position at =
          sources.transforms[size_t(sources.pieces[fill.points[i]])](fill.points[i]);
      if (!resampler.read(at, fill.value(i))) throw std::logic_error("a piece shows no source");
      pixels.read(fill.origins[i] = at.rounded(), nearest.data());
      seen.widen(nearest, nearest, fill.channels);
    }
    const std::lock_guard lock(mutex);
    fill.range.widen(seen.low, seen.high, fill.channels);
  });
  return fill;
}

}  // namespace patchmend
