// Gives a mean back the fine detail that averaging has taken from it.
//
// On water, leaves or grass no two frames agree in their detail, and their mean is a smooth patch.
// Where it is much smoother than the ring, its high frequencies are replaced by those of one offer:
// the one that is both trusted and as rough as the ring. The low frequencies stay the mean's.
#pragma once

#include "video/mean.hpp"

namespace patchmend {

// The variance rises there too. So later frames prefer older and sharper ones, and in the end a
// spatial fill.
void restore_detail(Context& context, const Site& site, const Offers& offers, Mean& mean);

}  // namespace patchmend
