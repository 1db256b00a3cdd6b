// From a layout to the full size: at each level the pieces are aligned, and their seams recut.
#pragma once

#include "core/context.hpp"
#include "montage/montage.hpp"

namespace patchmend {

// When a piece is aligned, a known pixel has this weight, and one of another piece has 1.
inline constexpr float kKnownWeight = 2;
// A piece's SSD grows by this times the share of its samples that it cannot show. A larger value
// keeps it from sliding off the source.
inline constexpr float kLost = 2;

// The same layout at `level`, which is the montage's own or the next finer one. Each connected
// piece has a label of its own, and no data cost. A pixel is left empty if its piece shows no
// source there.
Montage split_pieces(Context& context, const Montage& layout, int level);

// Moves each piece to where it agrees best with its surroundings. A shifted piece stays one
// unless `warp` is set.
void align_pieces(Context& context, Montage& montage, bool warp);

// Offers each piece the pixels within `band` of it.
void recut_seams(Context& context, Montage& montage, int band);

}  // namespace patchmend
