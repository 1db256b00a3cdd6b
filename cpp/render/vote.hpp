// Each pixel of the hole becomes the weighted mean of what the patches over it show (Wexler et
// al., 2004), taken on the user's pixels at their full precision.
#pragma once

#include "guide/encoding.hpp"
#include "render/fill.hpp"
#include "source/source_map.hpp"

namespace patchmend {

struct VoteOptions {
  // If positive, a patch's weight falls off from its centre with this deviation.
  float spread = 0;
  // How many leading channels a source's gain applies to.
  int gain_channels = 0;
  // Whether to vote on the gradients too, which Poisson blending needs.
  bool gradients = false;
};

Fill vote(Context& context, const SourceMap& sources, View<const uint8_t> state,
          const Raster& pixels, const GuideEncoding& encoding, const VoteOptions& options);

}  // namespace patchmend
