#include "render/vote.hpp"

#include <mutex>

#include "core/morphology.hpp"
#include "render/colour_range.hpp"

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
  void count(Point p, const std::vector<Vote>& votes, double* value) {
    const size_t channels = size_t(pixels.channels);
    Colour base, colour;
    pixels.read(p + votes[0].offset, base.data());
    std::copy_n(base.data(), channels, value);
    for (const auto [offset, weight, gain_weighted] : votes) {
      pixels.read(p + offset, colour.data());
      seen.widen(colour, colour, channels);
      for (size_t c = 0; c < channels; ++c) value[c] += weight * (colour[c] - base[c]);
      for (size_t c = 0; c < size_t(gain_channels); ++c)
        value[c] += (gain_weighted - weight) * (colour[c] - encoding.low[c]);
    }
  }

  const Raster& pixels;
  const GuideEncoding& encoding;
  int gain_channels;
  ColourRange seen = {};
};

}  // namespace

CopiedPixels vote(Context& context, const PatchSources& sources, View<const uint8_t> state,
                  const Raster& pixels, const GuideEncoding& encoding, int gain_channels) {
  const std::vector<Point> hole = points(state, kHole);
  const size_t channels = size_t(pixels.channels);
  std::vector<Point> origins(hole.size());
  std::vector<double> means(hole.size() * channels);
  ColourRange range;
  std::mutex mutex;
  context.parallel_ranges(0, std::ssize(hole), 1024, [&](ptrdiff_t first, ptrdiff_t last) {
    std::vector<Vote> votes;
    Tally tally{pixels, encoding, gain_channels};
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      collect_votes(sources, hole[i], votes);
      origins[i] = hole[i] + votes[0].offset;
      tally.count(hole[i], votes, &means[i * channels]);
    }
    const std::lock_guard lock(mutex);
    range.widen(tally.seen.low, tally.seen.high, channels);
  });
  CopiedPixels voted(pixels, hole.size());
  context.parallel_ranges(0, std::ssize(hole), 4096, [&](ptrdiff_t first, ptrdiff_t last) {
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      double* mean = &means[i * channels];
      for (size_t c = 0; c < channels; ++c)
        mean[c] = std::clamp(mean[c], range.low[c], range.high[c]);
      voted.place(i, hole[i], origins[i]);
      voted.write_or_copy(i, mean, origins[i]);
    }
  });
  return voted;
}

}  // namespace patchmend
