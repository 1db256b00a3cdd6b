// Fills a hole in a map of classes by a vote of each pixel's rays. A ray's weight falls steeply
// with its length, which alone would be a smooth version of taking the nearest pixel. A chord with
// the same class at both ends adds to it, which carries roads and straight borders across.
#pragma once

#include "core/raster.hpp"
#include "rays/rays.hpp"

namespace patchmend {

// For each pixel of the hole, row by row, the nearest hit of the winning class.
std::vector<Point> vote_labels(Context& context, const Raster& pixels, View<const uint8_t> state);

}  // namespace patchmend
