// What it costs a patch of n pixels to match a source at the offset d:
//
//   n * locality_weight / (1 + exp(-locality_slope * (|d| - locality_reach)))
//     + (SSD + n * foreign_weight * foreignness^2) * prior(d) * (1 + distance_penalty * |d|)
//
// SSD is the sum of squared differences. The first line is eq. 9 of Kawai et al. (2008). With the
// defaults only the SSD is left.
#pragma once

#include "match/colour_prior.hpp"
#include "match/offset_prior.hpp"

namespace patchmend {

struct MatchCost {
  float locality_weight = 0, locality_slope = 0, locality_reach = 0;
  // The source is first scaled to the target's brightness, by a gain within this of 1.
  float gain_limit = 0;
  float distance_penalty = 0;
  // A random trial wins only below this share of the cost so far. Less keeps pieces larger.
  float acceptance_ratio = 1;
  // Whether cheap matches weigh a little more in a vote.
  bool similarity_weighted = false;
  // If above zero, they weigh exp(-cost / (2 sigma^2)) instead, as in Wexler et al. (2007). Sigma^2
  // is this share of the cost that three quarters of the matches stay below.
  float similarity_width = 0;
  float foreign_weight = 0;
  // Each may be null. The patches are `level` halvings from the full size.
  const OffsetPrior* prior = nullptr;
  const ColourPrior* colours = nullptr;
  int level = 0;
};

}  // namespace patchmend
