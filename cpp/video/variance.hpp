// The squared error, in grey steps, to expect of a view in each cell of a hole.
#pragma once

#include "video/offer.hpp"

namespace patchmend {

// From the offer's moves and ring errors. All four values of a cell are the same. What the view's
// own fill adds is not included.
Field predict_variance(const Site& site, const Offer& offer, const Transform& camera);

}  // namespace patchmend
