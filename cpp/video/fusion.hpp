// Fills a hole with what other frames show, each weighted by the evidence for it.
#pragma once

#include <span>

#include "core/copied_pixels.hpp"
#include "video/doubt.hpp"
#include "video/footage.hpp"

namespace patchmend {

struct Fused {
  // The whole hole, row by row. The origins lie in various frames. A pixel that no view shows is
  // zero, and in doubt with a share of 1.
  CopiedPixels pixels;
  Doubt doubt;
  Region frozen;              // what changes far less since the last frame than its surroundings do
  std::vector<float> shares;  // for each view, the share of the hole that it gave
};

// Each of the `groups` is some parts of the frame's hole that lie together. `wide`, `blends` and
// `variances` are as for `doubt_of`. Afterwards the flows to earlier frames are corrected where
// they have been aligned, so that they do not drift.
std::vector<Fused> fuse(Context& context, const Footage& frame, const Units& units,
                        const std::vector<Region>& groups, const Region& wide,
                        std::span<const FrameView> views, bool blends, View<float> variances);

}  // namespace patchmend
