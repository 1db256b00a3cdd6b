// What it costs a pixel p of the hole to show a candidate, apart from its seams:
//
//   data(p) = (ring_term * sqrt(ring) + guess_term * (ring / typical)^power * low + floor)
//             * handicap + foreignness + saliency
//
// `ring` is the candidate's mean squared misfit on the ring near p, shrunk towards `typical`, the
// mean over all candidates. `low` is its distance from the guess after a low-pass filter; one that
// fits the ring unusually well may overrule the guess. `handicap` is 1 for a short shift, and grows
// with distance, mirroring and distortion. `foreignness` is the colour prior's, and `saliency` a
// charge for copying a thing that stands out. Trust lowers the last three, and `low` where the
// ring confirms it. The first line also grows with the source's distance from the hole, and varies
// a little with the seed.
#pragma once

#include "seam/expansion.hpp"
#include "seam/part_search.hpp"

namespace patchmend {

// Data costs are per pixel and seam costs per length. This keeps their balance at any radius.
inline float data_unit(const Guess& guess) { return kCostUnit * 20 / guess.radius; }

// For each candidate, the pixels that it can fill, with their costs.
std::vector<Offers> data_terms(Context& context, const SourceSet& sources, const Guess& guess,
                               const std::vector<Candidate>& candidates);

}  // namespace patchmend
