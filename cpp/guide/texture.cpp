#include "guide/texture.hpp"

#include <numeric>
#include <stdexcept>

namespace patchmend {

void paint_texture(Context& context, GuideLevel& level, int radius, float gain) {
  const int height = level.state.box.bottom, width = level.state.box.right;
  // Sums of the steepness across, of that down, and the counts of their terms, 16 bits each.
  constexpr uint64_t kOneTerm = uint64_t{1} << 32;
  const auto steepness = [&](int y, uint64_t* row) {
    const int next = std::min(y + 1, height - 1);
    const uint8_t *state = level.state.at({y, 0}), *state_below = level.state.at({next, 0});
    const uint8_t *pixel = level.guide.at({y, 0}), *below = level.guide.at({next, 0});
    for (int x = 0; x < width; ++x) {
      const int right = std::min(x + 1, width - 1);
      const uint64_t across = kOneTerm + uint64_t(std::abs(pixel[8 * right] - pixel[8 * x]));
      const uint64_t down = (kOneTerm + uint64_t(std::abs(below[8 * x] - pixel[8 * x]))) << 16;
      row[x] =
          (state[x] & state[right] & kKnown) * across + (state[x] & state_below[x] & kKnown) * down;
    }
  };
  const int side = 2 * radius + 1;
  if (side > 15) throw std::invalid_argument("the texture's radius is at most 7");
  float share[15 * 15 + 1] = {};
  for (int count = 1; count <= side * side; ++count) share[count] = gain / float(count);
  context.parallel_ranges(0, height, 64, [&](ptrdiff_t top, ptrdiff_t bottom) {
    std::vector<uint64_t> rows(size_t(side) * width), columns(size_t(width + side));
    for (int y = int(top) - radius, slot = 0; y < bottom + radius; ++y, slot = (slot + 1) % side) {
      uint64_t *row = &rows[size_t(slot) * width], *column = &columns[size_t(radius)];
      for (int x = 0; x < width; ++x) column[x] -= row[x];
      if (y >= 0 && y < height)
        steepness(y, row);
      else
        std::fill_n(row, width, 0);
      for (int x = 0; x < width; ++x) column[x] += row[x];
      if (y - radius < top) continue;
      uint8_t* pixel = level.guide.at({y - radius, 0});
      const uint8_t* state = level.state.at({y - radius, 0});
      uint64_t sum = std::accumulate(column, column + radius, uint64_t{0});
      for (int x = 0; x < width; sum -= column[x++ - radius]) {
        sum += column[x + radius];
        if (!(state[x] & kKnown)) continue;
        pixel[8 * x + 4] =
            uint8_t(std::min(255, int(float(uint16_t(sum)) * share[uint16_t(sum >> 32)])));
        pixel[8 * x + 5] =
            uint8_t(std::min(255, int(float(uint16_t(sum >> 16)) * share[sum >> 48])));
      }
    }
  });
}

}  // namespace patchmend
