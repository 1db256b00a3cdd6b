// Fills the pixels of a hole in a depth map that lie between two surfaces. What an edge hides is
// behind it, so the farther surface goes on.
//
// Each ray's hit has a plane, fitted to the source around it. Two hits lie on different surfaces if
// their planes, carried to the pixel, disagree by more than their slopes and noise explain. Of the
// surfaces at the ends of the shortest chords the farthest wins, and its planes are averaged.
#pragma once

#include "core/raster.hpp"
#include "rays/rays.hpp"

namespace patchmend {

struct DepthFill {
  std::vector<Point> points, origins;
  std::vector<double> depths;
};

// Reads the first channel. A pixel that sees only one surface nearby is left out.
DepthFill continue_farther(Context& context, const Raster& pixels, View<const uint8_t> state);

}  // namespace patchmend
