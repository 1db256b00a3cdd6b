// The outline of a thing, by a minimum cut (Boykov and Jolly, 2001). It minimises
//
//   - sum over the open pixels inside of their odds
//     + smoothness * sum over neighbours on either side of exp(-|colour - colour'|^2 / mean),
//
// where the mean is that of the squared difference over all the open pixels' neighbours.
#pragma once

#include <functional>

#include "masks/filters.hpp"

namespace patchmend {

// Returns `inside` and those of the `open` pixels that join it. All others are outside. The two
// regions do not overlap, and the open one lies in the picture.
Region outlined(Context& context, RgbView picture, const Region& inside, const Region& open,
                const std::function<float(Point)>& odds, float smoothness);

}  // namespace patchmend
