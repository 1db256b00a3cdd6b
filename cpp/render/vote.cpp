#include "render/vote.hpp"

#include <mutex>

namespace patchmend {
namespace {

constexpr double kSteepest = 1e6;  // a gradient is cut off here, so that it fits a float

// One offset among the patches over a pixel, with their summed weights, and those times the gains.
struct Vote {
  Point offset;
  double weight, gain_weighted;
};

Image<double> gaussian_window(int radius, float spread) {
  Image<double> window(Box::around({}, radius), 1, 1);
  if (spread > 0)
    window.box.each(
        [&](Point d) { window[d] = std::exp(-double(d.norm2()) / (2 * spread * spread)); });
  return window;
}

// The weightiest comes first, and the weights add up to one.
void collect_votes(const SourceMap& sources, View<const double> window, Point p,
                   std::vector<Vote>& votes) {
  votes.clear();
  double total = 0;
  sources.covering(p).each([&](Point cell) {
    const SourceMap::Source& source = sources.cells[cell];
    const double weight = source.weight * window[p - cell * sources.stride];
    auto same = std::find_if(votes.begin(), votes.end(),
                             [&](auto& v) { return v.offset == source.offset; });
    if (same == votes.end()) same = votes.insert(same, {source.offset, 0, 0});
    same->weight += weight, same->gain_weighted += weight * source.gain, total += weight;
  });
  std::iter_swap(votes.begin(), std::max_element(votes.begin(), votes.end(), [](auto& a, auto& b) {
                   return a.weight < b.weight;
                 }));
  for (Vote& vote : votes) vote.weight /= total, vote.gain_weighted /= total;
}

struct Tally {
  // Sums differences from the weightiest pixel, so that equal pixels give exactly their value.
  void count(size_t i, const std::vector<Vote>& votes) {
    const Point p = fill.points[i];
    Colour base, colour;
    double* value = fill.value(i);
    pixels.read(fill.origins[i] = p + votes[0].offset, base.data());
    std::copy_n(base.data(), fill.channels, value);
    for (const auto [offset, weight, gain_weighted] : votes) {
      pixels.read(p + offset, colour.data());
      seen.widen(colour, colour, fill.channels);
      for (size_t c = 0; c < fill.channels; ++c) value[c] += weight * (colour[c] - base[c]);
      for (size_t c = 0; c < size_t(options.gain_channels); ++c)
        value[c] += (gain_weighted - weight) * (colour[c] - encoding.low[c]);
      if (options.gradients) add_gradients(i, p + offset, colour, weight);
    }
  }

  void add_gradients(size_t i, Point from, const Colour& colour, double weight) {
    Colour beside;
    for (int side = 0; side < 4; ++side) {
      if (!(state.get(from + kNeighbours[side]) & kSource)) continue;
      pixels.read(from + kNeighbours[side], beside.data());
      for (size_t c = 0; c < fill.channels; ++c)
        fill.gradient(i, side)[c] +=
            float(weight * bounded((beside[c] - colour[c]) * encoding.scale[c], kSteepest));
    }
  }

  Fill& fill;
  View<const uint8_t> state;
  const Raster& pixels;
  const GuideEncoding& encoding;
  const VoteOptions& options;
  ColourRange seen = {};
};

}  // namespace

Fill vote(Context& context, const SourceMap& sources, View<const uint8_t> state,
          const Raster& pixels, const GuideEncoding& encoding, const VoteOptions& options) {
  Fill fill(state, pixels.channels, options.gradients);
  const Image<double> window = gaussian_window(sources.radius, options.spread);
  std::mutex mutex;
  context.parallel_ranges(0, std::ssize(fill.points), 1024, [&](ptrdiff_t first, ptrdiff_t last) {
    std::vector<Vote> votes;
    Tally tally{fill, state, pixels, encoding, options};
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      collect_votes(sources, window, fill.points[i], votes);
      tally.count(i, votes);
    }
    const std::lock_guard lock(mutex);
    fill.range.widen(tally.seen.low, tally.seen.high, fill.channels);
  });
  return fill;
}

}  // namespace patchmend
