#include "guide/saliency.hpp"

#include "simd/kernels.hpp"

namespace patchmend {
namespace {

// Things wider than this circle are not found, and a wider one finds curves too.
constexpr int kRadius = 4;
constexpr Point kQuarterCircle[] = {{0, 4}, {1, 4}, {2, 3}, {3, 3}, {3, 2}, {4, 1}};

}  // namespace

Image<float> saliency(Context& context, GuideView picture) {
  const Box box = picture.state.box;
  Image<uint64_t> colours(box.grown(kRadius), 1, UINT32_MAX | uint64_t{255} << 32);
  context.each(box, [&](Point p) {
    if (!(picture.state[p] & kKnown)) return;
    colours[p] = 0;
    std::memcpy(&colours[p], picture.guide.at(p), 4);
  });
  Image<int32_t> least(box.grown(1));
  const int width = box.width(), padded = (width + 7) / 8 * 8;
  context.parallel_rows(box.top, box.bottom, 8 * width, [&](int y) {
    std::vector<int32_t> apart(static_cast<size_t>(padded));
    const Point first{y, box.left};
    int32_t* row = least.at(first);
    for (int x = 0; x < width; ++x) row[x] = picture.state.at(first)[x] & kKnown ? 255 : 0;
    for (Point d : kQuarterCircle)
      for (int turn = 0; turn < 4; ++turn, d = {d.x, -d.y}) {
        kernels().pixel_distances(colours.at(first), colours.at(first + d), padded, 1,
                                  apart.data());
        for (int x = 0; x < width; ++x) row[x] = std::min(row[x], apart[size_t(x)]);
      }
  });
  Image<float> spread(box);
  context.each(box, [&](Point p) {
    int32_t most = 0;
    Box::around(p, 1).each([&](Point q) { most = std::max(most, least[q]); });
    spread[p] = float(most);
  });
  return spread;
}

}  // namespace patchmend
