// Which pixels a view of another picture can fill.
#pragma once

#include "core/region.hpp"
#include "source/transform.hpp"

namespace patchmend {

// The pixels of `region` whose nearest pixel under the transform is in `source`.
Region covered(Context& context, const Region& region, const Region& source,
               const Transform& transform);

}  // namespace patchmend
