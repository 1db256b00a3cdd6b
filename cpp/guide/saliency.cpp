#include "guide/saliency.hpp"

#include "core/morphology.hpp"
#include "simd/kernels.hpp"

namespace patchmend {
namespace {

// A thing stands out if it differs from a circle of this radius around it. Wider things are not
// found, and a larger circle would find curves too.
constexpr int kRadius = 4;
constexpr Point kQuarterCircle[] = {{0, 4}, {1, 4}, {2, 3}, {3, 3}, {3, 2}, {4, 1}};

}  // namespace

Image<uint8_t> saliency(Context& context, GuideView picture) {
  const Box box = picture.state.box;
  Image<uint32_t> colours(box.grown(kRadius)), penalties(colours.box, 1, 255 * 255);
  context.parallel_rows(box.top, box.bottom, box.width(), [&](int y) {
    each_stretch(picture.state, kKnown, y, [&](Point p, int length) {
      std::fill_n(penalties.at(p), length, 0);
      uint32_t* out = colours.at(p);
      const uint8_t* pixel = picture.guide.at(p);
      for (int x = 0; x < length; ++x) std::memcpy(out + x, pixel + 8 * x, 4);
    });
  });
  std::vector<ptrdiff_t> circle;
  for (Point d : kQuarterCircle)
    for (int turn = 0; turn < 4; ++turn, d = {d.x, -d.y})
      circle.push_back(d.y * colours.stride() + d.x);
  Image<uint8_t> least(box.grown(1));
  const int width = box.width(), padded = (width + 7) / 8 * 8;
  context.parallel_rows(box.top, box.bottom, 2 * width, [&, width](int y) {
    const Point first{y, box.left};
    Buffer<int32_t> apart(static_cast<size_t>(padded));
    kernels().least_distances(colours.at(first), penalties.at(first), circle.data(),
                              int(circle.size()), padded, apart.data());
    const uint8_t* state = picture.state.at(first);
    const int32_t* found = apart.data();
    uint8_t* row = least.at(first);
    for (int x = 0; x < width; ++x) row[x] = uint8_t(found[x] * (state[x] & kKnown));
  });
  auto spread = Image<uint8_t>::uncleared(box);
  const ptrdiff_t below = least.stride();
  context.parallel_rows(box.top, box.bottom, width / 4, [&, width, below](int y) {
    const uint8_t* row = least.at({y, box.left});
    uint8_t* __restrict out = spread.at({y, box.left});
    const auto column = [&](int x) { return std::max({row[x - below], row[x], row[x + below]}); };
    for (int x = 0; x < width; ++x) out[x] = std::max({column(x - 1), column(x), column(x + 1)});
  });
  return spread;
}

}  // namespace patchmend
