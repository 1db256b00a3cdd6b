// Some pixels of the guess, cell by cell, so that a view can be read along a row of cells at once.
#pragma once

#include "montage/cells.hpp"

namespace patchmend {

class CellSamples {
 public:
  // Calls list(cell, add), which calls add(p) for each of that cell's samples.
  template <class F>
  CellSamples(const Guess& guess, Box cells, F&& list) : cells_(cells) {
    cells_.each([&](Point cell) {
      starts_.push_back(pixels.size());
      list(cell, [&](Point p) {
        y.push_back(float(p.y)), x.push_back(float(p.x));
        pixels.push_back(guess.pixels[p]), weights.push_back(guess.ring[p]);
      });
    });
    starts_.push_back(pixels.size());
    y.resize(y.size() + 8), x.resize(x.size() + 8);
  }

  // Calls visit(cell, first sample, count, what the view shows there) for each that has samples.
  template <class F>
  void each_cell(Box cells, const SourceView& view, F&& visit) const {
    Buffer<Pixel> shown;
    for (int row = cells.top; row < cells.bottom; ++row) {
      const size_t* start = View<const size_t>{starts_.data(), cells_}.at({row, cells.left});
      const size_t first = start[0], count = start[cells.width()] - first;
      if (count == 0) continue;
      shown.resize(count + 8);
      view.read(&y[first], &x[first], int(count + 7) / 8 * 8, shown.data());
      for (int k = 0; k < cells.width(); ++k)
        if (start[k + 1] > start[k])
          visit(Point{row, cells.left + k}, start[k], start[k + 1] - start[k],
                &shown[start[k] - first]);
    }
  }

  size_t count(Box cells) const {
    const View<const size_t> starts{starts_.data(), cells_};
    size_t total = 0;
    for (int row = cells.top; row < cells.bottom; ++row)
      total += starts[{row, cells.right}] - starts[{row, cells.left}];
    return total;
  }

  std::vector<float> y, x, weights;
  std::vector<Pixel> pixels;

 private:
  Box cells_;
  std::vector<size_t> starts_;
};

}  // namespace patchmend
