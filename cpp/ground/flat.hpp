// Fills the parts of a hole that have nothing around them but one colour or one smooth shading. A
// margin of three pixels is enough, so the inside of a button or a speech bubble stays clean.
//
// The fill is the shading's surface, a membrane that meets its ripple, and squares of its grain.
#pragma once

#include "core/raster.hpp"
#include "core/region.hpp"

namespace patchmend {

struct FlatFill {
  Region filled;
  std::vector<Point> points, origins;  // an origin gave its pixel the grain
};

// `scale` takes each channel to levels of 0 to 255. A part is left alone if the known pixels beside
// it are not all source.
FlatFill fill_flat(Context& context, const Raster& pixels, const Region& hole, const Region& known,
                   const Region& source, const std::vector<double>& scale, uint64_t seed);

}  // namespace patchmend
