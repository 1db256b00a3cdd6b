// Finds the edges that run through a hole: those that show on both sides of it, in one straight or
// gently curved course, and those that leave the picture through it.
#pragma once

#include "motion/luma.hpp"

namespace patchmend {

// What speaks for an edge, or against it. Lengths are in pixels of the level that it was found at,
// and the sides are those of its longest hidden stretch.
struct EdgeEvidence {
  float shorter, longer;  // the lengths over which it shows on its two sides; one is 0 if it leaves
  float hidden;           // the length of that stretch
  float miss;             // the typical distance of the readings from its course
  float rise;             // in grey steps over two pixels
  float unevenness;       // the deviation of that, over its mean
  float unlikeness;       // the difference between the two sides' profiles, over the rise
  float bend;             // the distance of the hidden stretch's middle from its chord
  float roughness;        // the mean step along it, over the rise. It is high in a texture.
  float gaps;             // the share of the readings after which it is missing for a little
};

struct FoundEdge {
  std::vector<Position> points;  // at the full size, from one end to the other
  EdgeEvidence evidence;
};

// At the finest level of the brightness, which must not know the hole. `frame` is the picture's.
// Only edges that are hidden over `least_hidden` pixels of that level are given.
std::vector<FoundEdge> find_edges(Context& context, const LumaPyramid& brightness,
                                  const Region& hole, Box frame, int least_hidden);

}  // namespace patchmend
