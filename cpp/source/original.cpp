#include "source/original.hpp"

namespace patchmend {
namespace {

Region cropped(const Region& region, Box window) {
  return region.within(window).moved(Point{} - window.corner());
}

}  // namespace

Original::Original(const Raster& picture, Box window, const Region& known, const Region& source,
                   const Region& window_hole, int block_halvings)
    : corner(window.corner()),
      pixels(picture.from(corner)),
      frame{0, 0, window.height(), window.width()},
      hole(cropped(window_hole, window)),
      halvings(block_halvings),
      known_(cropped(known, window)),
      source_(cropped(source, window)),
      blocks_(block_states(frame, known_, source_, hole, halvings)) {}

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

}  // namespace patchmend
