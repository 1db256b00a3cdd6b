// Cuts thin damage into blocks, cells and tiles.
//
// A block is read from the picture once, and restored by itself. Its cells are the pieces of work
// that threads share. A tile is predicted at once.
#pragma once

#include "core/raster.hpp"
#include "core/region.hpp"

namespace patchmend {

// The least and the greatest value of each channel.
struct ValueRange {
  explicit ValueRange(size_t channels) : low(channels, HUGE_VAL), high(channels, -HUGE_VAL) {}

  void widen(const ValueRange& other);
  // Half the widest channel's range, or zero if it has no value.
  double span() const;

  std::vector<double> low, high;
};

struct Cell {
  // Cells lie on a grid of squares of this many pixels a side.
  static constexpr int kSide = 48;

  Box box;           // around the hole's pixels in its square
  ValueRange range;  // of the source around it
  size_t area;       // of the hole in it
};

struct Block {
  Box box;
  std::vector<Cell> cells;
};

// The largest first.
std::vector<Block> cut_into_blocks(Context& context, const Raster& pixels, const Region& hole,
                                   const Region& source);

// Boxes of up to `side` pixels each way, at most 8, that cover the flagged pixels in a cell's box.
std::vector<Box> cut_into_tiles(View<const uint8_t> flags, Box box, int side);

}  // namespace patchmend
