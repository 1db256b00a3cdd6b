#include "guide/pyramid.hpp"

namespace patchmend {
namespace {

template <int kBytes>
void halve_row(GuideView fine, int y, View<uint8_t> guide, View<uint8_t> state) {
  const Box box = fine.state.box;
  const int upper = 2 * y, lower = std::min(upper + 1, box.bottom - 1);
  const uint8_t* states[2] = {fine.state.at({upper, 0}), fine.state.at({lower, 0})};
  const uint8_t* pixels[2] = {fine.guide.at({upper, 0}), fine.guide.at({lower, 0})};
  uint8_t* out = guide.at({y, 0});
  uint8_t* out_state = state.at({y, 0});
  for (int x = 0, width = state.box.right; x < width; ++x, out += kBytes) {
    const int left = 2 * x, right = std::min(left + 1, box.right - 1);
    const uint8_t a = states[0][left], b = states[0][right], c = states[1][left],
                  d = states[1][right];
    const int known = (a & kKnown) + (b & kKnown) + (c & kKnown) + (d & kKnown);
    const bool whole = lower > upper && right > left, hole = (a | b | c | d) & kHole;
    out_state[x] = uint8_t(hole ? kHole : (known > 0) | (whole ? a & b & c & d & kSource : 0));
    uint16_t sum[kBytes];  // what is not known is zero
    for (int k = 0; k < kBytes; ++k)
      sum[k] = uint16_t(pixels[0][left * kBytes + k] + pixels[0][right * kBytes + k] +
                        pixels[1][left * kBytes + k] + pixels[1][right * kBytes + k]);
    if (known == 4)
      for (int k = 0; k < kBytes; ++k) out[k] = uint8_t((sum[k] + 1 + (x & 1)) >> 2);
    else
      for (int k = 0; k < kBytes; ++k)
        out[k] = uint8_t(hole || !known ? 0 : (sum[k] + known / 2) / known);
  }
}

}  // namespace

GuideLevel halved(Context& context, GuideView fine) {
  const Box box{0, 0, (fine.state.box.bottom + 1) / 2, (fine.state.box.right + 1) / 2};
  GuideLevel coarse(box, fine.guide.channels);
  context.parallel_rows(0, box.bottom, 2 * box.right, [&](int y) {
    (fine.guide.channels == 4 ? halve_row<4> : halve_row<8>)(fine, y, coarse.guide, coarse.state);
  });
  return coarse;
}

}  // namespace patchmend
