// Tells a fill that needs no blend, such as an exact copy of a periodic pattern.
//
// A step is the difference between what two sides of a seam show at the same place. Where a piece's
// source ends at the seam, there is no such place. The step is then taken between two neighbours,
// and includes the picture's own gradient. That is the best there is in a photograph, but it would
// move a copy that is right.
#pragma once

#include "source/original.hpp"
#include "source/source_map.hpp"

namespace patchmend {

// Whether the pieces show exactly what their neighbours and the source around the hole do, wherever
// that can be seen, and it can be seen along a fair share of the seams.
bool is_seamless(Context& context, const Original& original, const SourceMap& sources,
                 const std::vector<Box>& tiles);

}  // namespace patchmend
