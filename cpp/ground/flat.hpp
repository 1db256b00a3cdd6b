// Fills the parts of a hole that have nothing around them but one colour or one smooth shading. A
// margin of three pixels is enough, so the inside of a button or a speech bubble stays clean.
//
// The fill is the shading's surface, a membrane that meets its ripple, and squares of its grain.
#pragma once

#include "core/copied_pixels.hpp"
#include "core/region.hpp"

namespace patchmend {

// Returns the parts that it has filled, and their pixels. An origin gave its pixel the grain.
// `scale` takes each channel to grey steps. A part is left alone if the known pixels beside it are
// not all source.
std::pair<Region, CopiedPixels> fill_flat(Context& context, const Raster& pixels,
                                          const Region& hole, const Region& known,
                                          const Region& source, const std::vector<double>& scale,
                                          uint64_t seed);

}  // namespace patchmend
