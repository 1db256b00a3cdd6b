// Solves (screening + anchors_p) x_p + sum_q (x_p - x_q) = b_p over a set of pixels, where q runs
// over p's 4-neighbours in the set, by multigrid. Its cost follows the set, not its box. Each
// level takes conjugate-gradient steps (the K-cycle of Notay and Vassilevski, 2008), so the error
// falls on a set of any shape.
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
  Poisson(Context& context, std::vector<Point> pixels, const std::vector<float>& anchors,
          float screening);

  Values solve(Context& context, const Values& b, int cycles) const {
    return descend(context, 0, b, cycles);
  }

 private:
  struct Cell {
    Eigen::Array4f neighbour_sum(const Values& x) const {
      return weight[0] * x[size_t(next[0])] + weight[1] * x[size_t(next[1])] +
             (weight[2] * x[size_t(next[2])] + weight[3] * x[size_t(next[3])]);
    }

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
  // Each gives an approximate solution at one level.
  Values cycle(Context& context, size_t number, const Values& b) const;
  Values descend(Context& context, size_t number, Values b, int steps) const;

  std::vector<Level> levels_;
};

}  // namespace patchmend
