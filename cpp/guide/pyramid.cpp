#include "guide/pyramid.hpp"

#include "simd/kernels.hpp"

namespace patchmend {
namespace {

uint8_t halved_state(uint8_t a, uint8_t b, uint8_t c, uint8_t d, uint8_t whole) {
  const uint8_t any = a | b | c | d;
  return any & kHole ? uint8_t{kHole} : uint8_t((any & kKnown) | (a & b & c & d & whole));
}

// The mean of the known ones among up to four pixels. What is not known is zero.
void halve_pixel(GuideView fine, Point p, uint8_t* out) {
  const Box box = fine.state.box;
  int sums[8] = {}, known = 0, any = 0;
  Box{0, 0, 2, 2}.moved(p * 2).each([&](Point q) {
    q = {std::min(q.y, box.bottom - 1), std::min(q.x, box.right - 1)};
    known += fine.state[q] & kKnown, any |= fine.state[q];
    for (int k = 0; k < fine.guide.channels; ++k) sums[k] += fine.guide.at(q)[k];
  });
  const int rounding = known == 4 ? 1 + (p.x & 1) : known / 2;
  for (int k = 0; k < fine.guide.channels; ++k)
    out[k] = uint8_t(any & kHole || !known ? 0 : (sums[k] + rounding) / known);
}

void halve_row(GuideView fine, int y, GuideLevel& coarse) {
  const Box box = fine.state.box;
  const Point upper{2 * y, 0}, lower{std::min(upper.y + 1, box.bottom - 1), 0};
  const uint8_t *a = fine.state.at(upper), *b = fine.state.at(lower);
  const int pairs = box.right / 2, bytes = fine.guide.channels;
  const uint8_t whole = lower.y > upper.y ? kSource : 0;
  uint8_t *state = coarse.state.at({y, 0}), *out = coarse.guide.at({y, 0});
  for (int x = 0; x < pairs; ++x)
    state[x] = halved_state(a[2 * x], a[2 * x + 1], b[2 * x], b[2 * x + 1], whole);
  kernels().halve(fine.guide.at(upper), fine.guide.at(lower), bytes, pairs, out);
  for (int x = 0; x < pairs; ++x) {
    if (state[x] & kSource) continue;
    if (state[x] & kKnown)
      halve_pixel(fine, {y, x}, out + x * bytes);
    else
      std::fill_n(out + x * bytes, bytes, 0);
  }
  if (box.right % 2 == 0) return;
  state[pairs] = halved_state(a[2 * pairs], a[2 * pairs], b[2 * pairs], b[2 * pairs], 0);
  halve_pixel(fine, {y, pairs}, out + pairs * bytes);
}

}  // namespace

GuideLevel halved(Context& context, GuideView fine) {
  GuideLevel coarse(fine.state.box >> 1, fine.guide.channels);
  const Box box = coarse.state.box;
  context.parallel_rows(0, box.bottom, box.right, [&](int y) { halve_row(fine, y, coarse); });
  return coarse;
}

GuideLevel smoothly_halved(Context& context, GuideView fine) {
  GuideLevel coarse = halved(context, fine);
  const int bytes = fine.guide.channels;
  context.parallel_each(coarse.state.box, 16, [&](Point p) {
    if (!(coarse.state[p] & kKnown)) return;
    int sums[8] = {}, total = 0;
    (Box{-1, -1, 3, 3}.moved(p * 2) & fine.state.box).each([&](Point q) {
      const int weight =
          (q.y / 2 == p.y ? 3 : 1) * (q.x / 2 == p.x ? 3 : 1) * (fine.state[q] & kKnown);
      for (int k = 0; k < bytes; ++k) sums[k] += weight * fine.guide.at(q)[k];
      total += weight;
    });
    const float share = 1 / float(total);
    for (int k = 0; k < bytes; ++k) coarse.guide.at(p)[k] = uint8_t(float(sums[k]) * share + 0.5f);
  });
  return coarse;
}

}  // namespace patchmend
