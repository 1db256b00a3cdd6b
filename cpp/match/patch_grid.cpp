#include "match/patch_grid.hpp"

#include <cmath>
#include <stdexcept>

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// A weight's exponent is cut off here, which keeps the deepest weights above zero as floats.
constexpr float kMostDecay = 50;

}  // namespace

PatchGrid::PatchGrid(Context& context, GuideView level, int patch_radius, int step, double falloff)
    : picture(level),
      radius(patch_radius),
      stride(step),
      hole(extent(level.state, kHole)),
      allowed_(erode(level.state, kSource, patch_radius)) {
  if (picture.guide.channels != 8 || stride < 1 || stride > radius + 1 || hole.empty())
    throw std::invalid_argument(
        "a patch grid needs a hole, an 8-byte guide and overlapping patches");
  sources_ = spread_points(allowed_, 1);
  if (sources_.empty()) throw std::invalid_argument("no whole patch lies in the source");

  const Box area = hole.grown(radius) & picture.state.box;
  const Image<uint8_t> near(picture.state, area.grown(radius));
  const Image<uint8_t> touching = dilate(near, kHole, radius, area);
  const Image<uint8_t> whole = erode(near, kKnown | kHole, radius);
  const Image<float> depth = falloff > 1 ? distances_to_known(context, near, area) : Image<float>();
  const auto cells = [&](int pixels) { return (pixels + stride - 1) / stride; };
  numbers_ = Image<int32_t>(
      {cells(area.top), cells(area.left), cells(area.bottom), cells(area.right)}, 1, -1);
  const float decay = float(std::log(falloff));
  context.each(numbers_.box, [&](Point cell) {
    const Point p = cell * stride;
    if (!touching[p]) return;
    numbers_[cell] = int32_t(targets.size());
    const float d = near[p] & kHole ? depth.get(p) : 0;
    targets.push_back({p, d, std::exp(-std::min(decay * d, kMostDecay)), whole[p] != 0});
  });
}

std::pair<size_t, size_t> PatchGrid::in_rows(int top, int bottom) const {
  const auto first_in = [&](int y) {
    return size_t(std::partition_point(targets.begin(), targets.end(),
                                       [&](const Target& t) { return t.at.y < y; }) -
                  targets.begin());
  };
  return {first_in(top), first_in(bottom)};
}

}  // namespace patchmend
