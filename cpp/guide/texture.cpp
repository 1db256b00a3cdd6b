#include "guide/texture.hpp"

#include <stdexcept>

#include "simd/kernels.hpp"

namespace patchmend {

void paint_texture(Context& context, GuideLevel& level, int radius, float gain) {
  const int height = level.state.box.bottom, width = level.state.box.right, side = 2 * radius + 1;
  if (side > 15) throw std::invalid_argument("the texture's radius is at most 7");
  // A band's rows are read by the bands beside it, so the brightness is taken out first.
  auto brightness = Image<uint8_t>::uncleared(level.state.box);
  context.parallel_rows(0, height, width / 2, [&, width](int y) {
    const uint8_t* pixel = level.guide.at({y, 0});
    uint8_t* out = brightness.at({y, 0});
    for (int x = 0; x < width; ++x) out[x] = pixel[8 * x];
  });
  const std::vector<uint8_t> zeros(static_cast<size_t>(width));
  context.parallel_ranges(0, height, 48, [&](ptrdiff_t top, ptrdiff_t bottom) {
    Image<uint32_t> terms({0, 0, 2 * side, width}), sums({0, -radius, 2, width + radius});
    for (int y = int(top) - radius, slot = 0; y < bottom + radius; ++y, slot = (slot + 1) % side) {
      const int row = std::clamp(y, 0, height - 1), next = std::min(row + 1, height - 1);
      const uint8_t* grain = level.grain.data ? level.grain.at({row, 0}) : zeros.data();
      const uint8_t* state = y == row ? level.state.at({row, 0}) : zeros.data();
      const auto update = [&](int which, Point step, int count) {
        const Point beside{step.y ? next : row, step.x};
        kernels().slide_steepness(brightness.at({row, 0}), brightness.at(beside), state,
                                  level.state.at(beside), grain, count,
                                  terms.at({2 * slot + which, 0}), sums.at({which, 0}));
      };
      update(0, {0, 1}, width - 1);
      update(1, {1, 0}, width);
      if (y - radius < top) continue;
      kernels().write_texture(sums.at({0, -radius}), sums.at({1, -radius}), side, gain, width,
                              level.guide.at({y - radius, 0}));
    }
  });
}

}  // namespace patchmend
