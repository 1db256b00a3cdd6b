// The picture at its full size and precision, in the coordinates of a window. A large one has no
// guide at that size: the few pixels that are compared there are encoded when they are read.
#pragma once

#include "core/region.hpp"
#include "guide/encoding.hpp"

namespace patchmend {

class Original {
 public:
  // The regions are in the picture's coordinates. `blocks` is the state of the finest guide, at
  // level `finest`. Only its source is copied from.
  Original(const Raster& window_pixels, const GuideEncoding& guide_encoding, Box window,
           const Region& known, const Region& source, const Region& window_hole,
           View<const uint8_t> blocks, int finest);

  bool allows(Point p) const { return frame.contains(p) && blocks_[p >> halvings] & kSource; }
  bool allows(Box box) const;
  // The exact state of each pixel.
  Image<uint8_t> state(Box box) const;
  // A known pixel as 8 bytes of a guide, without texture features.
  uint64_t encoded(Point p) const;

  const Raster pixels;
  const GuideEncoding encoding;
  const Box frame;
  const Region hole;
  const int halvings;

 private:
  Region known_, source_;
  View<const uint8_t> blocks_;
  bool bytes_;
  std::vector<float> columns_;  // of the encoding's mix, four values each
};

}  // namespace patchmend
