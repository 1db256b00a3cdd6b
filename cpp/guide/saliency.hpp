// How far each pixel stands out as a thing of its own, whose copy would be noticed.
#pragma once

#include "core/context.hpp"
#include "guide/level.hpp"

namespace patchmend {

// A pixel's least distance in colour from those on a small circle around it, spread to its
// neighbours. It is near zero on edges, lines and texture, where some pixel of the circle is alike.
// The guide has 8 bytes a pixel.
Image<uint8_t> saliency(Context& context, GuideView picture);

}  // namespace patchmend
