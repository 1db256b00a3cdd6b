// What it costs a pixel p of the hole to show a candidate, apart from its seams:
//
//   data(p) = (ring_term * sqrt(ring) + guess_term * (ring / typical)^(7/8) * low + floor)
//             * handicap + foreignness + saliency
//
// `ring` is the candidate's mean squared misfit on the ring near p, shrunk towards `typical`, the
// mean over all candidates. `low` is the distance of its mean over a few pixels from the guess's; one that
// fits the ring unusually well may overrule the guess. `handicap` is 1 for a short shift, and grows
// with distance, mirroring and distortion. `foreignness` is the colour prior's, and `saliency` a
// charge for copying a thing that stands out. Trust lowers the last three, and `low` where the
// ring confirms it. The first line also grows with the source's distance from the hole, and varies
// a little with the seed.
#pragma once

#include "seam/montage.hpp"
#include "seam/part_search.hpp"

namespace patchmend {

// Data costs are per pixel and seam costs per length. This keeps their balance at any radius.
inline float data_unit(const Guess& guess) { return kCostUnit * 20 / guess.radius; }

class DataTerm {
 public:
  // The pixels of a square cell share the formula's first line. More is faster and coarser.
  static constexpr int kCell = 3;
  static Point cell_of(Point p) { return {p.y / kCell, p.x / kCell}; }
  static Box cells_of(Box box) {
    return {box.top / kCell, box.left / kCell, (box.bottom - 1) / kCell + 1, (box.right - 1) / kCell + 1};
  }

  // One candidate on one cell.
  struct Terms {
    int pixels = 0;      // that it can fill
    Point one;           // of those
    float shared = 0;    // the first line, before the growth with distance
    float doubt = 0;     // 1 - trust
    float estimate = 0;  // the cost at that one
  };

  DataTerm(Context& context, const SourceSet& sources, const Guess& guess,
           const std::vector<Candidate>& candidates);

  // Over the cells of a candidate's area.
  const Image<Terms>& terms(size_t candidate) const { return terms_[candidate]; }
  // Of showing the source pixel `from` at p, in a cell with these terms.
  int32_t cost(const Terms& terms, Point p, Point from) const;

 private:
  const Guess& guess_;
  const float unit_;
  Image<uint8_t> salient_;
  std::vector<Image<Terms>> terms_;
};

}  // namespace patchmend
