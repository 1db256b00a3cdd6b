#include "ground/scraps.hpp"

#include <array>

namespace patchmend {
namespace {

// Colours are sorted into bins of this many grey steps a side. A pixel is foreign if the ground has
// nothing in its bin or beside that. Smaller bins find fainter scraps, and more that belongs.
constexpr double kBin = 14;
// There are this many bins along each channel, after which they repeat.
constexpr int kBins = 32;
// The ground is judged by about this many of its pixels. More of them miss fewer rare colours.
constexpr int kSamples = 6000;
// Threads share the tested pixels in pieces of this many runs.
constexpr ptrdiff_t kPiece = 128;

using Bin = std::array<int, 3>;

size_t index_of(Bin bin) {
  return size_t(((bin[0] & (kBins - 1)) * kBins + (bin[1] & (kBins - 1))) * kBins +
                (bin[2] & (kBins - 1)));
}

}  // namespace

Region foreign_pixels(Context& context, const Raster& pixels, const Region& tested,
                      const Region& ground, const std::vector<double>& scale) {
  const auto bin_of = [&](const double* values) {
    Bin bin{};
    for (size_t c = 0; c < std::min(bin.size(), scale.size()); ++c)
      bin[c] = int(std::max(-1e9, std::min(1e9, values[c] * scale[c] * (1 / kBin))));
    return bin;
  };
  enum : uint8_t { kNear = 1, kSeen = 2 };
  std::vector<uint8_t> bins(kBins * kBins * kBins);
  for (const Point p : ground.about(kSamples)) {
    double values[Raster::kMostChannels];
    pixels.read(p, values);
    const Bin bin = bin_of(values);
    if (bins[index_of(bin)] & kSeen) continue;
    bins[index_of(bin)] |= kSeen;
    for (int k = 0; k < 27; ++k)
      bins[index_of({bin[0] + k / 9 - 1, bin[1] + k / 3 % 3 - 1, bin[2] + k % 3 - 1})] |= kNear;
  }
  const std::vector<Region::Run>& runs = tested.runs();
  std::vector<std::vector<Box>> pieces(runs.size() / kPiece + 1);
  context.parallel_ranges(0, std::ssize(runs), kPiece, [&](ptrdiff_t first, ptrdiff_t last) {
    std::vector<double> row;
    for (size_t k = size_t(first); k < size_t(last); ++k) {
      const auto [y, left, right] = runs[k];
      row.resize(size_t(right - left) * size_t(pixels.channels));
      pixels.read({y, left}, row.data(), right - left);
      for (int x = left; x < right; ++x)
        if (!bins[index_of(bin_of(&row[size_t((x - left) * pixels.channels)]))])
          pieces[size_t(first / kPiece)].push_back(Box::around({y, x}, 0));
    }
  });
  std::vector<Box> found;
  for (const std::vector<Box>& some : pieces) found.insert(found.end(), some.begin(), some.end());
  return Region(found);
}

}  // namespace patchmend
