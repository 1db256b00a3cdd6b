// Mends the lines that a montage has broken, with pieces that are copied along them (Sun et al.,
// "Image Completion with Structure Propagation", 2005).
#pragma once

#include "core/context.hpp"
#include "montage/montage.hpp"

namespace patchmend {

// Each such piece takes only what lowers the energy, so a line stays broken if its seams would cost
// more than it is worth.
void carry_lines(Context& context, Montage& montage);

}  // namespace patchmend
