// From the finest guide of a large picture to its full size. The pieces are aligned to the pixel
// and their seams recut, which reads the picture only along the seams.
#pragma once

#include "core/context.hpp"
#include "montage/montage.hpp"

namespace patchmend {

// The montage is at its sources' finest level, above 0, and has no empty pixel. A seam may move by
// `band` pixels, which is less than the side of a pixel of that level.
SourceMap enlarge(Context& context, const Montage& montage, int band);

}  // namespace patchmend
