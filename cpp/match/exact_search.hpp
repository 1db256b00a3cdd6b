// Finds the source patches with the least masked sum of squared differences: the very ones that
// brute force would. Equal costs go to the patch nearer the target, then to the first in rows.
//
// Candidates are dropped a tile at a time by the range of the tile's values, and then a row of the
// tile at a time as soon as their partial sums pass the best so far.
#pragma once

#include <span>

#include "core/context.hpp"
#include "guide/level.hpp"
#include "match/masked_patch.hpp"

namespace patchmend {

struct Exemplar {
  Point centre;
  uint32_t cost;
};

class ExactSearch {
 public:
  // The guide has 4 bytes a pixel. Candidates are the squares of `radius` wholly in the source,
  // and there must be one.
  ExactSearch(Context& context, GuideView picture, int radius);

  // The `count` best for a square patch, best first; fewer if there are no more. Good `guesses`
  // at a centre make it quicker and change nothing else.
  std::vector<Exemplar> best(const MaskedPatch& target, size_t count,
                             std::span<const Point> guesses);

  const Image<uint8_t>& guide() const { return guide_; }

 private:
  struct Tile {
    Box centres;
    uint8_t low[4], high[4];  // over all pixels of its patches
  };
  struct Query;
  class Shortlist;

  Query prepare(const MaskedPatch& target) const;
  void try_centre(const Query& query, Point centre, Shortlist& list) const;
  void try_tile(const Query& query, const Tile& tile, Shortlist& list) const;

  Context& context_;
  int radius_;
  Image<uint8_t> guide_;
  std::vector<int> channels_;  // those that vary
  Image<uint16_t> start_;      // 0 at a candidate's centre, else 65535
  Buffer<uint16_t> planes_;    // one like `start_` for each of `channels_`
  ptrdiff_t plane_size_;
  std::vector<Tile> tiles_;
};

}  // namespace patchmend
