// Allene and Paragios, "Image Renaissance Using Discrete Optimization and the Alpha-Expansion
// Algorithm" (2005): seeds from a particle filter are laid over the hole, and graph cuts partition
// it among them.
#pragma once

#include "core/context.hpp"
#include "methods/particles.hpp"

namespace patchmend {

// A seam between two neighbouring pixels costs
//
//   weight * exp(nearness * difference / (gradient + gradient_floor)) + gamma
//
// `difference` is the two seeds' mean distance in colour across the seam, and `gradient` the root
// of the sum of their squared steps there. In the hole, at the distance D from its boundary, the
// weight is beta and the nearness (sigma / D)^2, or 1 if that is less. In the band they are alpha
// and 1.
struct SeamOptions {
  int band;  // how far seeds may overlap the known picture
  double alpha, beta, gamma, sigma, gradient_floor;
};

struct AlleneFill {
  std::vector<Point> origins;             // for each pixel of the hole, row by row
  std::vector<double> energies;           // of all seams, after each round of seeds
  std::vector<std::vector<Seed>> rounds;  // in the order of laying
};

// The guide has 4 bytes a pixel and room after its last. Anchors are `spacing` apart.
AlleneFill allene(Context& context, GuideView picture, const ParticleOptions& particles,
                  const SeamOptions& seams, int spacing, uint64_t seed);

}  // namespace patchmend
