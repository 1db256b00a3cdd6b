// The transforms that a layout may choose its pieces from. The hole is cut into parts at two
// breadths, and each part's best transforms are offered over a few radii around it.
#pragma once

#include "montage/part_search.hpp"
#include "structure/line_term.hpp"

namespace patchmend {

struct CandidateOptions {
  int shifts, mirrors, symmetries;  // for each part
  int warps;                        // how many of its shifts are also tried as homographies
  int turn_trials;                  // rotations tried on each broad part
  float pitch;                      // A part is this many radii wide.
  // A candidate is offered up to this many radii from its part's middle, plus one for a broad part
  // and one for full trust.
  float offered;
};

std::vector<Candidate> find_candidates(Context& context, const SourceSet& sources,
                                       const Guess& guess, const OffsetPrior& prior,
                                       const std::vector<Symmetry>& symmetries,
                                       const CandidateOptions& options, uint64_t seed);

// For each stretch of a line in the hole, the transform that best shows another part of it there.
std::vector<Candidate> line_candidates(Context& context, const SourceSet& sources,
                                       const Guess& guess, const Lines& lines);

}  // namespace patchmend
