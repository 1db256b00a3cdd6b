// How well each candidate fits the known ring near each cell of the hole, and what that says about
// the trust in it.
#pragma once

#include <Eigen/Core>

#include "montage/cells.hpp"
#include "montage/data_weights.hpp"
#include "montage/part_search.hpp"

namespace patchmend {

struct RingVerdict {
  float misfit;        // the mean squared difference, shrunk towards that of all candidates
  float ratio;         // that, over the typical one
  float guess_weight;  // It is low for a candidate that fits unusually well, or is rightly trusted.
  float trust;         // the candidate's, less what the ring here refutes; full trust stays
};

class RingTerm {
 public:
  RingTerm(Context& context, const SourceSet& sources, const Guess& guess, const Cells& cells,
           const std::vector<Candidate>& candidates, const DataWeights& weights);

  RingVerdict judge(size_t candidate, Point cell, float trust) const;

  // Over a cell's part of the ring: the weighted squared differences, and the weights.
  using Misfit = Eigen::Array2f;

 private:
  // What all candidates have in common in a cell.
  struct Common {
    float typical;   // the mean misfit
    float untested;  // the weight of the ring that counts as fitting worse
    float deep;      // from 0 to 1: whether the guess has lost a pattern here
  };

  void find_common(const Guess& guess);

  const DataWeights& weights_;
  std::vector<Image<Misfit>> misfits_;  // by candidate
  Image<Common> common_;
};

}  // namespace patchmend
