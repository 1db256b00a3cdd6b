#include "montage/pieces.hpp"

#include <bit>

namespace patchmend {

std::vector<Piece> find_pieces(Context& context, const Montage& montage) {
  std::vector<Piece> pieces(size_t(montage.views()));
  const ptrdiff_t row = montage.labels.stride();
  const Box hole = montage.hole;
  std::vector<uint8_t> on_outline(size_t(hole.width()) + 1, 1);  // the last ends the search
  for (int y = hole.top; y < hole.bottom; ++y) {
    if (y % 256 == 255) context.poll();
    const Label* at = montage.labels.at({y, hole.left});
    uint8_t* flags = on_outline.data();
    const int width = hole.width();
    for (int x = 0; x < width; ++x)
      flags[x] = (at[x] >= 0) & ((at[x] != at[x + 1]) | (at[x] != at[x - 1]) |
                                 (at[x] != at[x + row]) | (at[x] != at[x - row]));
    for (int x = 0;; ++x) {
      x = int(static_cast<uint8_t*>(std::memchr(flags + x, 1, size_t(width + 1 - x))) - flags);
      if (x == width) break;
      const Point p{y, hole.left + x};
      Piece& piece = pieces[size_t(at[x])];
      piece.box = piece.box | Box::around(p, 0);
      piece.outline.push_back(p);
    }
  }
  return pieces;
}

// A greedy colouring. Pieces need not be connected, so a map might need any number of colours; the
// last set takes what is left.
std::vector<std::vector<Label>> independent_sets(const Montage& montage,
                                                 const std::vector<Piece>& pieces) {
  std::vector<std::vector<Label>> sets;
  std::vector<uint32_t> colours(pieces.size());  // one bit each
  for (size_t i = 0; i < pieces.size(); ++i) {
    if (pieces[i].outline.empty()) continue;
    uint32_t taken = 0;
    for (const Point p : pieces[i].outline)
      for (const Point step : kNeighbours)
        if (const Label other = montage.labels[p + step]; other >= 0)
          taken |= colours[size_t(other)];
    const size_t set = size_t(std::min(31, std::countr_one(taken)));
    if (set == sets.size()) sets.emplace_back();
    sets[set].push_back(Label(i));
    colours[i] = 1u << set;
  }
  return sets;
}

}  // namespace patchmend
