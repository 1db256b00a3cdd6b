// Allene and Paragios, "Image Renaissance Using Discrete Optimization and the Alpha-Expansion
// Algorithm" (2005): seeds from a particle filter are laid over the hole, and graph cuts partition
// it among them.
#pragma once

#include "core/context.hpp"
#include "methods/particles.hpp"

namespace patchmend {

struct SeamRules {
  int band;                   // how far seeds may overlap the known picture
  double alpha, beta, gamma;  // the weights of a seam in the band, in the hole, and of its length
  double sigma;               // a seam at distance D from the boundary counts (sigma / D)^2
  double gradient_floor;      // added to the squared gradients that a difference is divided by
};

struct AlleneFill {
  std::vector<Point> origins;    // for each pixel of the hole, row by row
  std::vector<double> energies;  // of all seams, after each round of seeds
};

// The guide has 4 bytes a pixel and room after its last. Anchors are `spacing` apart.
AlleneFill allene(Context& context, Scene scene, const ParticleRules& particles,
                  const SeamRules& seams, int spacing, uint64_t seed);

}  // namespace patchmend
