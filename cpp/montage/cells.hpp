// The hole cut into small squares. A layout gives each of them one candidate, and so has a ninth of
// the nodes that pixels would need. Its costs are still measured on pixels.
#pragma once

#include "graphcut/topology.hpp"
#include "montage/guess.hpp"

namespace patchmend {

struct Cells {
  static constexpr int kSide = 3;
  // A cell is compared by so many of its pixels. One with fewer has some twice.
  static constexpr int kSamples = 8;
  using Colours = std::array<Pixel, kSamples>;

  struct Cell {
    Point at;    // in the grid of cells
    int pixels;  // of the hole
    std::array<Point, kSamples> samples;
    // For each of kNeighbours, the pairs of the hole's pixels that meet on that side.
    std::array<uint8_t, 4> lengths;
  };

  static Point cell_of(Point p) { return {p.y / kSide, p.x / kSide}; }
  static Box cells_of(Box box) {
    return {box.top / kSide, box.left / kSide, (box.bottom - 1) / kSide + 1,
            (box.right - 1) / kSide + 1};
  }
  static Box pixels_of(Point cell) { return Box::around(cell, 0) * kSide; }

  explicit Cells(const Guess& guess);

  std::vector<Cell> all;          // row by row
  Image<graphcut::Node> numbers;  // in `all`, or -1
};

}  // namespace patchmend
