// Covers the costliest stretches of seam with small new pieces (Kwatra et al., 2003).
#pragma once

#include "core/context.hpp"
#include "montage/montage.hpp"

namespace patchmend {

// Tries at most `effort` new pieces for each patch's length of seam. It also fills every pixel
// that is empty.
void heal_seams(Context& context, Montage& montage, float effort, uint64_t seed);

}  // namespace patchmend
