// Carries lines through a thin hole, which has no room for pieces.
//
// A prediction from the pixels all around blurs an edge that a stroke runs along, since it sees the
// edge nowhere nearby. So a strip along the line is filled first. Each of its pixels is
// interpolated between the source before and after it, at the same distance from the line.
#pragma once

#include "core/copied_pixels.hpp"
#include "core/region.hpp"
#include "structure/line.hpp"

namespace patchmend {

// The part of the hole that is filled, and its pixels row by row. A stretch of a line that was not
// drawn is left out if it is hidden for less than `least_hidden` pixels.
std::pair<Region, CopiedPixels> fill_strips(Context& context, const Raster& pixels,
                                            const Region& hole, const Region& source,
                                            const std::vector<Line>& lines, int least_hidden);

}  // namespace patchmend
