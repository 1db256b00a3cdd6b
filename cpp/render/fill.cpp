#include "render/fill.hpp"

#include "core/morphology.hpp"

namespace patchmend {

Fill::Fill(View<const uint8_t> state, int channel_count)
    : channels(size_t(channel_count)),
      points(patchmend::points(state, kHole)),
      origins(points.size()),
      values(points.size() * channels) {}

void Fill::write(Context& context, const Raster& pixels) {
  context.parallel_ranges(0, ptrdiff_t(points.size()), 4096, [&](ptrdiff_t first, ptrdiff_t last) {
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      for (size_t c = 0; c < channels; ++c)
        value(i)[c] = std::clamp(value(i)[c], range.low[c], range.high[c]);
      pixels.copy(points[i], origins[i]);  // stays where a sum overflowed
      pixels.write(points[i], value(i));
    }
  });
}

}  // namespace patchmend
