// Solves (screening + anchors_p) x_p + sum_q (x_p - x_q) = b_p over a set of pixels, where q runs
// over p's 4-neighbours in the set, by multigrid. Its cost follows the set, not its box.
#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "core/context.hpp"
#include "core/image.hpp"

namespace patchmend {

class Poisson {
 public:
  using Values = std::vector<Eigen::Array4f>;  // four channels at once

  // `pixels` go row by row. `anchors` counts each one's neighbours that are held at zero.
  Poisson(Context& context, std::vector<Point> pixels, const std::vector<uint8_t>& anchors,
          float screening);

  // The number of pixel p's neighbour in the direction kNeighbours[side], or p if it has none.
  size_t neighbour(size_t p, int side) const {
    return size_t(levels_[0].cells[p].next[size_t(side)]);
  }

  Values solve(Context& context, const Values& b, int cycles) const;

 private:
  struct Cell {
    std::array<int32_t, 4> next;
    std::array<float, 4> weight;
    float anchor, mass, diagonal;
    int32_t parent;
  };
  struct Level {
    std::vector<Cell> cells;
    std::vector<int32_t> colours[2];  // of a chessboard
  };

  static Level connect(Context& context, const std::vector<Point>& pixels);
  void cycle(Context& context, size_t number, const Values& b, Values& x) const;

  std::vector<Level> levels_;
};

}  // namespace patchmend
