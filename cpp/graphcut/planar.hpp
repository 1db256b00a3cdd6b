// A head start for a grid whose terminals lie on its border, such as the overlap of two pictures.
// If its sources lie together, a cut is a path between the pixels, and the lengths of the shortest
// such paths give a maximum flow (Hassin, "Maximum Flow in (s, t) Planar Networks", 1981).
// Otherwise they give a part of one.
#pragma once

#include "graphcut/maxflow.hpp"

namespace patchmend::graphcut {

// Returns the flow that it has delivered. Does nothing unless the border has all `terminals`.
FlowSum<int32_t> push_planar_flow(Context& context, Network<Grid, int32_t>& network,
                                  int64_t terminals);

}  // namespace patchmend::graphcut
