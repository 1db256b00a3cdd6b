#include "masks/slopes.hpp"

#include <cmath>

namespace patchmend {

Image<int8_t> slopes_of(Context& context, View<const uint8_t> grey) {
  Image<int8_t> slopes(grey.box, 2);
  const Box inner = grey.box.grown(-1);
  if (inner.empty()) return slopes;
  context.parallel_rows(inner.top, inner.bottom, inner.width(), [&](int y) {
    const uint8_t* __restrict row = grey.at({y, inner.left});
    int8_t* __restrict to = slopes.at({y, inner.left});
    const ptrdiff_t stride = grey.stride();
    for (int x = 0, width = inner.width(); x < width; ++x) {
      const float down = float(row[x + stride] - row[x - stride]),
                  across = float(row[x + 1] - row[x - 1]),
                  scale = kFullSlope / (kHalfStep + std::sqrt(down * down + across * across));
      to[2 * x] = int8_t(scale * down), to[2 * x + 1] = int8_t(scale * across);
    }
  });
  return slopes;
}

Image<float> slope_products(Context& context, View<const int8_t> ours, View<const int8_t> theirs,
                            int side) {
  Image<float> means({0, 0, (ours.box.height() - 1) / side + 1, (ours.box.width() - 1) / side + 1});
  context.parallel_each(means.box, side * side / 4, [&](Point cell) {
    const Box box = (Box::around(cell, 0) * side).moved(ours.box.corner()) & ours.box;
    int32_t sum = 0;
    for (int y = box.top; y < box.bottom; ++y) {
      const int8_t *a = ours.at({y, box.left}), *b = theirs.at({y, box.left});
      for (int i = 0; i < 2 * box.width(); ++i) sum += a[i] * b[i];
    }
    means[cell] = float(sum) / (kFullSlope * kFullSlope * float(box.area()));
  });
  return means;
}

}  // namespace patchmend
