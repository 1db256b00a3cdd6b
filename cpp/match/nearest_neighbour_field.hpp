// A nearest-neighbour field over a grid, and the estimate of the hole that it votes for.
//
// Searching and voting in turn lower the weighted sum of the patches' costs (Wexler et al., 2004).
// The search is that of Barnes et al., "PatchMatch" (2009).
#pragma once

#include "core/context.hpp"
#include "match/match_cost.hpp"
#include "match/patch_grid.hpp"
#include "match/sketch.hpp"
#include "source/source_map.hpp"

namespace patchmend {

class NearestNeighbourField {
 public:
  struct Match {
    Point from;
    float cost, gain;
  };

  // The hole's estimate starts as zeros, and the matches at random.
  NearestNeighbourField(const PatchGrid& targets, const MatchCost& cost, Random random);

  // From now on the estimate is drawn towards a sketch of the grid's hole. It starts from that, so
  // the onion peel fills only the rest.
  void follow(const Sketch& wanted);
  // Takes the matches of a field `scale` times coarser, and votes.
  void upsample(Context& context, const NearestNeighbourField& coarse, int scale);
  // Fills the hole from its edge inwards, each patch matched on what is there so far.
  void onion_peel(Context& context, int range);
  // One sweep: each target tries its neighbours' matches, and random ones up to `range` from its
  // own. Returns the energy.
  double search(Context& context, int range);
  // Each target tries every source. Returns the energy.
  double search_all(Context& context);
  // Each pixel of the hole becomes the weighted mean of what the patches over it show.
  void vote(Context& context);
  // The mean root of the costs. Unlike the energy, it counts the hole's middle as much as its edge.
  double mean_root_cost() const;
  PatchSources sources() const;
  const MatchCost& cost() const { return cost_; }

  const PatchGrid& grid;
  std::vector<Match> matches;  // by target
  Image<uint8_t> estimate;     // the guide around the hole
  const Sketch* sketch = nullptr;

 private:
  friend class Matcher;

  double energy() const;
  std::vector<float> vote_weights() const;  // by target

  MatchCost cost_;
  Random random_;
  Image<uint8_t> counts_;                      // the pixels that are compared
  std::vector<std::atomic<uint32_t>> powers_;  // of source patches, by centre; 0 if not yet known
  int sweeps_ = 0;
};

// Searches and votes `iterations` times on each field, side by side, after an onion peel if `peel`.
void em_iterate(Context& context, const std::vector<NearestNeighbourField*>& fields, bool peel,
                int iterations, int range);

}  // namespace patchmend
