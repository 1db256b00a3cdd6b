#include "render/blend.hpp"

#include "render/copy.hpp"
#include "render/poisson.hpp"

namespace patchmend {
namespace {

constexpr int kCycles = 3;  // of the multigrid solver: each costs the same, and gains less

// Within -limit..limit. A NaN becomes -limit.
double bounded(double value, double limit) { return std::min(limit, std::max(-limit, value)); }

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

void poisson_blend(Context& context, Fill& fill, const SourceMap& sources,
                   View<const uint8_t> state, const Raster& pixels, const GuideEncoding& encoding,
                   const BlendOptions& options) {
  const Poisson poisson(context, fill.points, count_anchors(context, fill, state, pixels),
                        options.screening);
  const Resampler resampler(pixels, state);
  // What pixel i's piece shows at q; its own value if that is nothing.
  const auto continued = [&](size_t i, Point q, Colour& colour) {
    if (!resampler.read(sources.transforms[size_t(sources.pieces[fill.points[i]])](q),
                        colour.data()))
      std::copy_n(fill.value(i), fill.channels, colour.data());
  };
  // The sum of pixel i's steps, in channels first..end-1.
  const auto divergence = [&](size_t i, size_t first, size_t end) {
    Eigen::Array4f sum = Eigen::Array4f::Zero();
    Colour ours_there, theirs_here, outside;
    const Point p = fill.points[i];
    for (int side = 0; side < 4; ++side) {
      const Point q = p + kNeighbours[side];
      if (sources.pieces[q] == sources.pieces[p]) continue;
      const size_t k = poisson.neighbour(i, side);
      if (k == i && !(state.get(q) & kSource)) continue;
      continued(i, q, ours_there);
      k == i ? pixels.read(q, outside.data()) : continued(k, p, theirs_here);
      for (size_t c = first; c < end; ++c) {
        const double step =
            k == i ? outside[c] - ours_there[c]
                   : ((fill.value(k)[c] - ours_there[c]) + (theirs_here[c] - fill.value(i)[c])) / 2;
        sum[int(c - first)] += float(
            bounded(step * encoding.scale[c], k == i ? options.edge_step : options.inner_step));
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
    context.each(b.size(), [&](size_t i) {
      for (size_t c = group; c < end; ++c)
        fill.value(i)[c] += correction[i][int(c - group)] / encoding.scale[c];
    });
  }
}

}  // namespace patchmend
