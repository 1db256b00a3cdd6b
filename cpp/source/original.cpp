#include "source/original.hpp"

#include <Eigen/Core>

namespace patchmend {
namespace {

Region cropped(const Region& region, Box window) {
  return region.within(window).moved(Point{} - window.corner());
}

}  // namespace

Original::Original(const Raster& window_pixels, const GuideEncoding& guide_encoding, Box window,
                   const Region& known, const Region& source, const Region& window_hole,
                   View<const uint8_t> blocks, int finest)
    : pixels(window_pixels),
      encoding(guide_encoding),
      frame{0, 0, window.height(), window.width()},
      hole(cropped(window_hole, window)),
      halvings(finest),
      known_(cropped(known, window)),
      source_(cropped(source, window)),
      blocks_(blocks),
      bytes_(encoding.keeps_bytes(pixels)) {
  for (int c = 0; c <= pixels.channels; ++c)
    for (int k = 0; k < 4; ++k)
      columns_.push_back(encoding.mix[size_t(k * (pixels.channels + 1) + c)]);
}

bool Original::allows(Box box) const {
  if ((box & frame) != box) return false;
  uint8_t all = kSource;
  (box >> halvings).each([&](Point p) { all &= blocks_[p]; });
  return all;
}

Image<uint8_t> Original::state(Box box) const {
  Image<uint8_t> found(box);
  known_.paint(found, kKnown);
  source_.paint(found, kKnown | kSource);
  hole.paint(found, kHole);
  return found;
}

uint64_t Original::encoded(Point p) const {
  const auto column = [&](int c) {
    return Eigen::Map<const Eigen::Array4f>(&columns_[size_t(4 * c)]);
  };
  Eigen::Array4f sum = column(pixels.channels);
  if (bytes_) {
    const uint8_t* levels = pixels.as_uint8(p);
    for (int c = 0; c < pixels.channels; ++c) sum += column(c) * float(levels[c]);
  } else {
    double values[Raster::kMostChannels];
    pixels.read(p, values);
    for (int c = 0; c < pixels.channels; ++c) sum += column(c) * encoding.level(values[c], c);
  }
  const Eigen::Array4i bytes = (sum.max(0).min(255) + 0.5f).cast<int>();
  return uint32_t(bytes[0] | bytes[1] << 8 | bytes[2] << 16) | uint64_t(bytes[3]) << 24 |
         uint64_t{1} << 56;
}

}  // namespace patchmend
