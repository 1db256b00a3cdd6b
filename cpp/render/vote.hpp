// Each pixel of the hole becomes the weighted mean of what the patches over it show (Wexler et
// al., 2004), taken on the user's pixels at their full precision.
#pragma once

#include "core/copied_pixels.hpp"
#include "guide/encoding.hpp"
#include "source/source_map.hpp"

namespace patchmend {

// A source's gain applies to the first `gain_channels`. The pixels are listed row by row.
CopiedPixels vote(Context& context, const PatchSources& sources, View<const uint8_t> state,
                  const Raster& pixels, const GuideEncoding& encoding, int gain_channels);

}  // namespace patchmend
