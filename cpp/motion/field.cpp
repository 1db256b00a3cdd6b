#include "motion/field.hpp"

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// Each level is relaxed so many times. More sweeps come nearer to the minimum.
constexpr int kSweeps = 2;

// Gauss-Seidel, in the order of a chessboard's colours.
void relax(Field& field, const Field& sums, const Image<float>& weights) {
  const int rows = field.box.height(), columns = field.box.width();
  for (int pass = 0; pass < 2 * kSweeps; ++pass)
    for (int y = 0; y < rows; ++y) {
      const ptrdiff_t first = ptrdiff_t{y} * columns, up = y ? -columns : 0,
                      down = y + 1 < rows ? columns : 0;
      for (int x = (y + pass) & 1; x < columns; x += 2) {
        Four* at = field.data + first + x;
        *at = (sums.data[first + x] + (at[up] + at[down]) + (at[-(x > 0)] + at[x + 1 < columns])) *
              (1 / (weights.data[first + x] + 4));
      }
    }
}

}  // namespace

Region region_of(View<const uint8_t> marks, int level) {
  std::vector<Box> rows;
  for (int y = marks.box.top; y < marks.box.bottom; ++y)
    each_stretch(marks, 1, y, [&](Point first, int count) {
      rows.push_back(Box{0, 0, 1, count}.moved(first) * (1 << level));
    });
  return Region(rows);
}

Field spread(const Field& sums, const Image<float>& weights) {
  const int rows = sums.box.height(), columns = sums.box.width();
  Field field = Field::uncleared(sums.box);
  if (rows == 1 && columns == 1) {
    *field.data = *weights.data > 0 ? Four(*sums.data / *weights.data) : Four::Zero();
    return field;
  }
  const Box box{0, 0, rows, columns};
  Field coarse_sums(box >> 1, 1, Four::Zero());
  Image<float> coarse_weights(box >> 1);
  size_t i = 0;
  box.each([&](Point p) {
    coarse_sums[p >> 1] += sums.data[i], coarse_weights[p >> 1] += weights.data[i], ++i;
  });
  const Field coarse = spread(coarse_sums, coarse_weights);
  for (int y = 0; y < rows; ++y) {
    const int other = std::clamp((y >> 1) + (y & 1 ? 1 : -1), 0, coarse.box.bottom - 1);
    const Four *near = coarse.at({y >> 1, 0}), *far = coarse.at({other, 0});
    Four* to = field.data + ptrdiff_t{y} * columns;
    Four before = 0.75f * near[0] + 0.25f * far[0], here = before;
    for (int x = 0; x < columns; x += 2) {
      const int next = std::min(x / 2 + 1, coarse.box.right - 1);
      const Four after = 0.75f * near[next] + 0.25f * far[next];
      to[x] = here + 0.25f * (before - here);
      if (x + 1 < columns) to[x + 1] = here + 0.25f * (after - here);
      before = here, here = after;
    }
  }
  relax(field, sums, weights);
  return field;
}

}  // namespace patchmend
