// What it costs a pixel p of the hole to show a candidate, apart from its seams:
//
//   data(p) = (ring_term * sqrt(ring) + guess_term * (ring / typical)^(7/8) * low + floor)
//             * handicap + foreignness + saliency
//
// `ring` is the candidate's mean squared misfit on the ring near p, shrunk towards `typical`, the
// mean over all candidates. `low` is the distance of its mean over a cell from the guess's;
// one that fits the ring unusually well may overrule the guess. `handicap` is 1 for a short shift,
// and grows with distance, mirroring and distortion. `foreignness` is the colour prior's, and
// `saliency` a charge for copying a thing that stands out. Trust lowers the last three, and `low`
// where the ring confirms it. The first line also grows with the source's distance from the hole,
// and varies a little with the seed.
#pragma once

#include "montage/cells.hpp"
#include "montage/montage.hpp"
#include "montage/part_search.hpp"

namespace patchmend {

// Data costs are per pixel and seam costs per length. This keeps their balance at any radius.
inline float data_unit(const Guess& guess) { return kCostUnit * 20 / guess.radius; }

// One candidate on the cells that it can fill.
class DataTerms {
 public:
  struct Entry {
    graphcut::Node cell;
    int32_t data;          // summed over the cell's pixels
    int32_t boundary;      // its seams with the picture
    Point from;            // the origin of one of its samples
    Point at;              // that sample
    Cells::Colours shown;  // where it shows nothing, that sample stands in
  };

  // Null if it cannot fill that cell.
  const Entry* find(Point cell) const {
    const int32_t number = numbers.get(cell, -1);
    return number < 0 ? nullptr : &entries[size_t(number)];
  }

  std::vector<Entry> entries;
  Image<int32_t> numbers;
};

std::vector<DataTerms> data_terms(Context& context, const SourceSet& sources, const Guess& guess,
                                  const Cells& cells, const std::vector<Candidate>& candidates);

}  // namespace patchmend
