// Copies each pixel of the hole from its source, at the user's full precision.
#pragma once

#include "render/fill.hpp"
#include "source/source_map.hpp"

namespace patchmend {

// Reads the source through a transform. A place between pixels is interpolated by a cubic that is
// sharp enough to keep grain. Where that would read more than the source, the nearest pixel is
// used.
class Resampler {
 public:
  Resampler(const Raster& pixels, View<const uint8_t> state) : pixels_(pixels), state_(state) {}

  // False if the nearest pixel is no source.
  bool read(Position at, double* value) const;

 private:
  const Raster& pixels_;
  View<const uint8_t> state_;
};

// A pixel's origin is the source pixel nearest to where it was read.
Fill copy(Context& context, const SourceMap& sources, View<const uint8_t> state,
          const Raster& pixels);

}  // namespace patchmend
