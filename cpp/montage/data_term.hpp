// What it costs a pixel p of the hole to show a candidate, apart from its seams. With the weights w
// of data_weights.hpp:
//
//   data(p)  = chance * fit * discount * (1 + discount * handicap) * (1 + doubt * inward)
//              + doubt * (w.foreign * foreignness + w.salient * saliency) + w.missing * missing
//   fit      = w.ring * sqrt(ring) + w.guess * (ring / typical)^(7/8) * low + w.floor
//   discount = 1 - w.trust * trust,   doubt = 1 - trust
//
// `ring` is the candidate's mean squared misfit on the ring near p, shrunk towards `typical`, the
// mean over all candidates. `low` is the distance of its mean over a cell from the guess's. So one
// that fits the ring unusually well may overrule the guess, and more so if the ring confirms the
// trust in it. `handicap` grows with distance, mirroring and distortion, and `inward` with the
// source's distance from the hole. `foreignness` is the colour prior's, `saliency` says how far the
// source stands out, and `missing` is the share of the cell that the candidate cannot fill.
// `chance` lets the seed choose among equals. The layout adds a charge for reuse.
//
// A mirror also pays doubt^2 * visibility, which grows with the shapes and the texture that it
// turns round. Where the user has given the guess, `low` has the weight w.given, and the handicap,
// foreignness and saliency fade. Last come the charges for showing what an earlier layout showed,
// and for breaking a line.
#pragma once

#include "montage/cells.hpp"
#include "montage/data_weights.hpp"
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
  // The share that it pays of the charge for lines that were found. One that fits the ring all but
  // perfectly shows a true repeat, and so knows better: the joints of bricks line up by chance.
  float liability = 1;
};

// What a layout is asked for beyond a good fit.
struct Demands {
  std::shared_ptr<const Lines> lines;   // to carry through the hole; may be null
  std::vector<const Montage*> earlier;  // layouts of the same hole, from which it is to differ
};

std::vector<DataTerms> data_terms(Context& context, const SourceSet& sources, const Guess& guess,
                                  const Cells& cells, const std::vector<Candidate>& candidates,
                                  const DataWeights& weights, const Demands& demands);

}  // namespace patchmend
