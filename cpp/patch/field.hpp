// A nearest-neighbour field over a lattice, and the estimate of the hole that it votes for.
//
// Searching and voting in turn lower the weighted sum of the patches' costs (Wexler et al., 2004).
// The search is that of Barnes et al., "PatchMatch" (2009).
#pragma once

#include "core/context.hpp"
#include "patch/lattice.hpp"

namespace patchmend {

// A match at distance d costs
//   SSD(target, gain * source) * (1 + growth * d) + pixels * pull / (1 + exp(-slope * (d -
//   reach))),
// where the gain evens out the two patches' brightness and lies within `gain_limit` of 1.
struct MatchCost {
  float growth = 0;
  float pull = 0, slope = 0, reach = 0;
  float gain_limit = 0;
};

class Field {
 public:
  struct Match {
    Point from;
    float cost, gain;
  };

  // The hole's estimate starts as zeros, and the matches at random.
  Field(const Lattice& targets, const MatchCost& cost, uint64_t seed);

  // Takes the matches of a field `scale` times coarser, and votes.
  void inherit(Context& context, const Field& coarse, int scale);
  // Fills the hole from its edge inwards, each patch matched on what is there so far.
  void peel(Context& context, int range);
  // One sweep: each target tries its neighbours' matches, and random ones up to `range` from its
  // own, which must cost less than `loyalty` times as much. Returns the energy.
  double search(Context& context, int range, float loyalty);
  // Each target tries every source. Returns the energy.
  double search_all(Context& context);
  // Each pixel of the hole becomes the weighted mean of what the patches over it show.
  void vote(Context& context);

  const Lattice& lattice;
  std::vector<Match> matches;  // by target
  Image<uint8_t> estimate;     // the guide around the hole

 private:
  class Probe;

  double energy() const;

  MatchCost cost_;
  Random random_;
  Image<uint8_t> counts_;  // the pixels that are compared
  int sweeps_ = 0;
};

}  // namespace patchmend
