// The blend's correction on a grid of square cells. Each cell belongs to the piece at its middle,
// and a pixel is interpolated from the cells of its own piece, so a step stays where its seam is.
#pragma once

#include "render/steps.hpp"

namespace patchmend {

class Membrane {
 public:
  // The tiles cover the hole, and no cell lies in two of them.
  Membrane(Context& context, const Original& original, const SourceMap& sources, const Steps& steps,
           const BlendOptions& options, const std::vector<Box>& tiles);

  // For `count` pixels of one piece, from p on.
  void read(Point p, int count, int32_t piece, Eigen::Array4f* out) const;

  ColourRange range;  // of the source pixels beside the hole, and of one for each cell

 private:
  struct Cell {
    int32_t piece = -1;
    float anchor = 0;
    Eigen::Array4f value = Eigen::Array4f::Zero();  // first the right-hand side, then the solution
  };

  ColourRange measure_tile(const Original& original, const SourceMap& sources, const Steps& steps,
                           Box tile);
  void add_seams(Context& context, const Steps& steps, const std::vector<Point>& used);

  int level_;
  Image<Cell> cells_;
};

}  // namespace patchmend
