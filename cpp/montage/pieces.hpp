// The outlines of a montage's pieces, and an order in which to work on them side by side.
#pragma once

#include "core/context.hpp"
#include "montage/montage.hpp"

namespace patchmend {

struct Piece {
  Box box;
  std::vector<Point> outline;  // its pixels that lie beside something else
};

// By label. A label that is not used has an empty outline.
std::vector<Piece> find_pieces(Context& context, const Montage& montage);

// The labels that are used, in sets of which no two pieces touch.
std::vector<std::vector<Label>> independent_sets(const Montage& montage,
                                                 const std::vector<Piece>& pieces);

}  // namespace patchmend
