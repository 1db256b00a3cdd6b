// A window of the picture at its full size and precision, in the window's own coordinates.
#pragma once

#include "core/raster.hpp"
#include "core/region.hpp"

namespace patchmend {

class Original {
 public:
  // The pixels, the window and the regions are in the picture's coordinates. A pixel may be copied
  // only if its whole block, `block_halvings` up a pyramid, is source. So a piece that was laid out
  // at that level reads nothing that the layout could not see.
  Original(const Raster& picture, Box window, const Region& known, const Region& source,
           const Region& window_hole, int block_halvings);

  bool allows(Point p) const { return frame.contains(p) && blocks_[p >> halvings] & kSource; }
  bool allows(Box box) const;
  // That of its block, and zero beyond the window.
  uint8_t state_at(Point p) const { return frame.contains(p) ? blocks_[p >> halvings] : 0; }
  // The exact state of each pixel.
  Image<uint8_t> state(Box box) const;

  const Point corner;  // of the window in the picture
  const Raster pixels;
  const Box frame;
  const Region hole;
  const int halvings;

 private:
  Region known_, source_;
  Image<uint8_t> blocks_;
};

}  // namespace patchmend
