// The particle filter of Allene and Paragios (2005), which finds seeds: rectangles of the source
// that fit a place on the edge of what is still empty.
#pragma once

#include <span>

#include "core/random.hpp"
#include "guide/level.hpp"
#include "match/masked_patch.hpp"

namespace patchmend {

struct ParticleOptions {
  int particles, iterations;
  int least_half, most_half;  // a rectangle's half sides
  double sigma;               // the weight is exp(-mean squared distance / (2 sigma^2))
  double keep;                // the fraction of the last generation that is returned
  int reach;                  // how far from the anchor the first generation lies
};

struct Seed {
  Box place;  // in the picture
  Point offset;
  double distance;  // mean squared; the lower, the more weight
};

class ParticleFilter {
 public:
  // The guide has 4 bytes a pixel. A square of `least_half` must fit the source.
  ParticleFilter(GuideView picture, const ParticleOptions& options);

  // Seeds centred on `anchor`, best first and at least one. `current` is the picture so far, and
  // `offsets` are worth a particle each.
  std::vector<Seed> run(GuideView current, Point anchor, std::span<const Point> offsets,
                        Random random) const;

 private:
  struct Particle {
    Point centre, half;
    double distance;
  };
  class Target;

  bool fits(const Particle& particle) const;
  Particle draw(Point anchor, Random& random) const;

  GuideView picture_;
  ParticleOptions options_;
  Image<uint32_t> outside_;  // summed-area table of the pixels that are not source
  std::vector<Point> fallbacks_;
};

}  // namespace patchmend
