// Values that vary slowly, kept once for each cell of a grid. The cells of a level are the pixels
// of that level of a pyramid, and a value stands at its cell's middle.
#pragma once

#include <Eigen/Core>

#include "core/region.hpp"

namespace patchmend {

using Four = Eigen::Array4f;
using Field = Image<Four>;

// Eigen's constructor stores the four values one by one, and the vector load that follows stalls.
inline Four four(float a, float b, float c = 0, float d = 0) {
#ifdef __GNUC__
  using Vector = float __attribute__((vector_size(sizeof(Four))));
  const Vector values{a, b, c, d};
  Four made;
  std::memcpy(made.data(), &values, sizeof values);
  return made;
#else
  return {a, b, c, d};
#endif
}

// Bilinear, at a place that is counted in cells. Beyond the edge, the edge's values go on.
template <class T>
inline T interpolated(const View<T>& field, float y, float x) {
  const int rows = field.box.height() - 1, columns = field.box.width() - 1;
  y = std::min(float(rows), std::max(0.0f, y - float(field.box.top)));
  x = std::min(float(columns), std::max(0.0f, x - float(field.box.left)));
  const int row = int(y), column = int(x), right = column < columns;
  const T *upper = field.data + row * field.stride() + column,
          *lower = row < rows ? upper + field.stride() : upper;
  const float down = y - float(row), across = x - float(column);
  const T a = upper[0] + across * (upper[right] - upper[0]),
          b = lower[0] + across * (lower[right] - lower[0]);
  return a + down * (b - a);
}

// Calls visit(x, value) for each pixel of a run. A cell is 2^level pixels wide, and the field must
// reach one cell beyond the run.
template <class F>
void each_interpolated(const View<Four>& field, int level, Region::Run run, F&& visit) {
  const int side = 1 << level, row = (run.y - side / 2) >> level;
  const float unit = 1 / float(side), middle = float(side - 1) / 2,
              down = (float(run.y - row * side) - middle) * unit;
  int column = (run.left - side / 2) >> level;
  const Four *upper = field.at({row, column}), *lower = upper + field.stride();
  Four right = *upper + down * (*lower - *upper);
  for (int x = run.left; x < run.right; ++column) {
    const Four left = right;
    ++upper, ++lower;
    right = *upper + down * (*lower - *upper);
    const Four slope = (right - left) * unit;
    for (const int end = std::min(run.right, (column + 1) * side + side / 2); x < end; ++x)
      visit(x, Four(left + (float(x - column * side) - middle) * slope));
  }
}

// The full-size pixels of the cells of a level that are marked with 1.
Region region_of(View<const uint8_t> marks, int level);

// The field x that about minimises
//
//   sum over cells of weight |x - sum / weight|^2 + sum over neighbours of |x - x'|^2,
//
// by one pass from coarse to fine. It carries what is known in some cells into all the others. With
// no weight anywhere it is zero.
Field spread(const Field& sums, const Image<float>& weights);

}  // namespace patchmend
