// A nearest-neighbour field over a lattice, and the estimate of the hole that it votes for.
//
// Searching and voting in turn lower the weighted sum of the patches' costs (Wexler et al., 2004).
// The search is that of Barnes et al., "PatchMatch" (2009).
#pragma once

#include "core/context.hpp"
#include "patch/lattice.hpp"
#include "patch/prior.hpp"

namespace patchmend {

// What a match costs. With the defaults, that is the sum of its squared differences (SSD).
struct MatchCost {
  // At distance d, each pixel adds pull / (1 + exp(-slope * (d - reach))).
  float pull = 0, slope = 0, reach = 0;
  // The source is first scaled to the target's brightness, by a gain within this of 1.
  float gain_limit = 0;
  // The SSD is multiplied by 1 + growth * d,
  float growth = 0;
  // and by 1 + cohesion for each neighbour whose match it does not continue.
  float cohesion = 0;
  // A random trial wins only below this share of the cost so far.
  float loyalty = 1;
  // Whether cheap matches have more say in a vote.
  bool choosy = false;
  // The SSD is multiplied by its factor, in a field `level` halvings from the full size.
  const OffsetPrior* prior = nullptr;
  int level = 0;
};

class Field {
 public:
  struct Match {
    Point from;
    float cost, gain;
  };

  // The hole's estimate starts as zeros, and the matches at random.
  Field(const Lattice& targets, const MatchCost& cost, Random random);

  // Takes the matches of a field `scale` times coarser, and votes.
  void inherit(Context& context, const Field& coarse, int scale);
  // Fills the hole from its edge inwards, each patch matched on what is there so far.
  void peel(Context& context, int range);
  // One sweep: each target tries its neighbours' matches, and random ones up to `range` from its
  // own. Returns the energy.
  double search(Context& context, int range);
  // Each target tries every source. Returns the energy.
  double search_all(Context& context);
  // Each pixel of the hole becomes the weighted mean of what the patches over it show.
  void vote(Context& context);
  // The mean root of the costs. Unlike the energy, it counts the hole's middle as much as its edge.
  double roughness() const;

  const Lattice& lattice;
  std::vector<Match> matches;  // by target
  Image<uint8_t> estimate;     // the guide around the hole

 private:
  class Probe;

  double energy() const;

  MatchCost cost_;
  Random random_;
  Image<uint8_t> counts_;                      // the pixels that are compared
  std::vector<std::atomic<uint32_t>> powers_;  // of source patches, by centre; 0 if not yet known
  int sweeps_ = 0;
};

// Searches and votes `iterations` times on each field, side by side, after peeling it if `peel`.
void settle(Context& context, const std::vector<Field*>& fields, bool peel, int iterations,
            int range);

}  // namespace patchmend
