// A smooth surface through the data around a void, which goes on inside it with its slope.
//
// It is a thin-plate spline under a little tension, made of cubic B-splines on a grid of knots
// (Eilers and Marx, 1996). Its coefficients minimise the squared misses plus the bending energy.
#pragma once

#include "core/raster.hpp"
#include "core/region.hpp"

namespace patchmend {

// Its values over a box, in each of the picture's channels. `data` must lie in the box and not be
// empty. The knots are `spacing` pixels apart, and the time grows with their number times the
// square of their number along the shorter side.
Image<double> fit_surface(Context& context, const Raster& pixels, const Region& data, Box box,
                          double spacing);

}  // namespace patchmend
