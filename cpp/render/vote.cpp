#include "render/vote.hpp"

#include <mutex>

namespace patchmend {
namespace {

// One offset among the patches over a pixel, with their summed weights, and those times the gains.
struct Vote {
  Point offset;
  double weight, gain_weighted;
};

// The weightiest comes first, and the weights add up to one.
void collect_votes(const PatchSources& sources, Point p, std::vector<Vote>& votes) {
  votes.clear();
  double total = 0;
  sources.covering(p).each([&](Point cell) {
    const PatchSources::Source& source = sources.cells[cell];
    const double weight = source.weight;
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
      for (size_t c = 0; c < size_t(gain_channels); ++c)
        value[c] += (gain_weighted - weight) * (colour[c] - encoding.low[c]);
    }
  }

  Fill& fill;
  const Raster& pixels;
  const GuideEncoding& encoding;
  int gain_channels;
  ColourRange seen = {};
};

}  // namespace

Fill vote(Context& context, const PatchSources& sources, View<const uint8_t> state,
          const Raster& pixels, const GuideEncoding& encoding, int gain_channels) {
  Fill fill(state, pixels.channels);
  std::mutex mutex;
  context.parallel_ranges(0, std::ssize(fill.points), 1024, [&](ptrdiff_t first, ptrdiff_t last) {
    std::vector<Vote> votes;
    Tally tally{fill, pixels, encoding, gain_channels};
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      collect_votes(sources, fill.points[i], votes);
      tally.count(i, votes);
    }
    const std::lock_guard lock(mutex);
    fill.range.widen(tally.seen.low, tally.seen.high, fill.channels);
  });
  return fill;
}

}  // namespace patchmend
