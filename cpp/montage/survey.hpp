// Measures what may give a finished montage away, so that several of one hole can be ranked.
#pragma once

#include <array>

#include "montage/montage.hpp"

namespace patchmend {

// Each is in grey steps for a pixel of the hole, unless it is a share.
enum Trait {
  kBoundarySeams,  // the cost of the seams with the picture
  kInnerSeams,     // and of those between pieces
  kBrokenLines,    // the charge for broken lines
  kResampled,      // the share that is warped
  kTexture,        // which a fill tends to lack
  kTraits
};

// The montage has no empty pixel.
std::array<double, kTraits> survey(const Montage& montage);

}  // namespace patchmend
