// The search for the transforms that suit one part of the hole, around a pixel called its anchor.
// A transform is ranked by its SSD from the ring and the guess there, times a factor that grows
// with the distance of its source from the anchor and from the hole.
#pragma once

#include "match/offset_prior.hpp"
#include "montage/curves.hpp"
#include "montage/symmetry.hpp"
#include "source/alignment.hpp"

namespace patchmend {

struct Candidate {
  Transform transform;
  Box area = {};            // where it is offered, at the level of the layout
  int aligned_at = kNever;  // the finest level at which it has been aligned
  float trust = 0;          // from 0 to 1: how surely the picture repeats under it
  float chance = 1;         // a factor on its cost, by which the seed chooses among equals
};

class PartSearch {
 public:
  // The part is `breadth` times as wide as the usual one.
  PartSearch(const SourceSet& sources, const Guess& guess, Point anchor, float breadth);

  // Each gives at most `count`, the best first.
  std::vector<Transform> shifts(const OffsetPrior& prior, int count, Random random) const;
  // Left and right are swapped: upside down, light would fall from below.
  std::vector<Transform> mirrors(int count, Random random) const;
  std::vector<Candidate> symmetries(const std::vector<Symmetry>& all, int count) const;

  // Each gives a transform only if it fits the ring clearly better than the shift.
  std::optional<Transform> warp(const Transform& shift) const;
  std::optional<Candidate> reflection(const Transform& shift) const;  // about an upright axis
  std::optional<Candidate> turn(const Curves& curves, const Transform& shift, int trials,
                                Random random) const;

 private:
  Transform mirror(Point by) const;  // takes the anchor that far
  std::optional<Candidate> trusted(const Transform& transform, const Transform& shift,
                                   float gain) const;
  float cost(const Transform& transform) const;
  std::vector<Transform> best_of(const std::vector<Transform>& pool, int count) const;

  const SourceSet& sources_;
  const Guess& guess_;
  Point anchor_;
  Position centre_;  // the anchor at the full size
  Template around_;  // the guess and the ring
  Template ring_;    // the ring alone, with more weight on its edges
};

}  // namespace patchmend
