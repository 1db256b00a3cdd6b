#include "render/blend.hpp"

#include "render/poisson.hpp"

namespace patchmend {
namespace {

constexpr int kCycles = 3;  // of the multigrid solver: each costs the same, and gains less

// For each pixel of the fill, how many of its neighbours are source pixels.
std::vector<uint8_t> count_anchors(Context& context, Fill& fill, View<const uint8_t> state,
                                   const Raster& pixels) {
  std::vector<uint8_t> anchors(fill.points.size());
  Colour beside;
  context.each(anchors.size(), [&](size_t i) {
    for (const Point step : kNeighbours) {
      if (!(state.get(fill.points[i] + step) & kSource)) continue;
      ++anchors[i];
      pixels.read(fill.points[i] + step, beside.data());
      fill.range.widen(beside, beside, fill.channels);
    }
  });
  return anchors;
}

}  // namespace

void poisson_blend(Context& context, Fill& fill, View<const uint8_t> state, const Raster& pixels,
                   const GuideEncoding& encoding, const BlendOptions& options) {
  const Poisson poisson(context, fill.points, count_anchors(context, fill, state, pixels),
                        options.screening);
  // The sum of pixel i's steps, in channels first..end-1.
  const auto divergence = [&](size_t i, size_t first, size_t end) {
    Eigen::Array4f sum = Eigen::Array4f::Zero();
    Colour outside;
    for (int side = 0; side < 4; ++side) {
      const size_t k = poisson.neighbour(i, side);
      const Point next = fill.points[i] + kNeighbours[side];
      if (k == i && !(state.get(next) & kSource)) continue;
      if (k == i) pixels.read(next, outside.data());
      const double* theirs = k == i ? outside.data() : fill.value(k);
      for (size_t c = first; c < end; ++c) {
        const float ours = fill.gradient(i, side)[c];
        const double wanted = k == i ? ours : (ours - fill.gradient(k, side ^ 2)[c]) / 2;
        const double step = (theirs[c] - fill.value(i)[c]) * encoding.scale[c];
        sum[int(c - first)] +=
            float(bounded(step - wanted, k == i ? options.edge_step : options.inner_step));
      }
    }
    return sum;
  };
  Poisson::Values b(fill.points.size());
  for (size_t group = 0; group < fill.channels; group += 4) {
    const size_t end = std::min(fill.channels, group + 4);
    context.parallel_ranges(0, std::ssize(b), 4096, [&](ptrdiff_t first, ptrdiff_t last) {
      for (size_t i = size_t(first); i < size_t(last); ++i) b[i] = divergence(i, group, end);
    });
    const Poisson::Values correction = poisson.solve(context, b, kCycles);
    for (size_t i = 0; i < b.size(); ++i)
      for (size_t c = group; c < end; ++c)
        fill.value(i)[c] += correction[i][int(c - group)] / encoding.scale[c];
  }
}

}  // namespace patchmend
