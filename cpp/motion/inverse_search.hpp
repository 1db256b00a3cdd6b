// Dense flow by inverse search (Kroeger et al., 2016), blind to unknown pixels.
//
// From coarse to fine, each cell of 4 x 4 pixels looks for the 8 x 8 patch around it: among its
// neighbours' moves, and then by Lucas-Kanade steps. Only pixels that both pictures know count.
// `complete` then weighs these matches against each other, and fills the cells that have none.
#pragma once

#include "motion/completion.hpp"

namespace patchmend {

// A cell of the search is 2^kSearchCell pixels wide.
inline constexpr int kSearchCell = 2;

struct SearchOptions {
  int halvings;        // The coarsest level lies so many above the finest.
  int reach;           // At the coarsest level, every move of up to so many pixels is tried.
  float smoothness;    // as for `complete`
  bool sharp = false;  // whether to `sharpen` the result
};

// The moves that take `ours` to `theirs`, in their pixels, for the cells of their common box and
// one more all around. NaN is unknown. `theirs` should be warped already by what is known of the
// motion, since no move is preferred to one that fits no better. `expected` may be empty, or hold a
// move to try for each cell.
Field inverse_search(Context& context, View<const float> ours, View<const float> theirs,
                     const Field& expected, const SearchOptions& options);

}  // namespace patchmend
