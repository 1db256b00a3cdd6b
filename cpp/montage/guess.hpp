// A rough fill of the hole and the known ring around it, at the level of the layout. Pieces are
// chosen to agree with both, which keeps foreign things out.
#pragma once

#include "match/nearest_neighbour_field.hpp"
#include "source/source_set.hpp"

namespace patchmend {

struct Guess {
  // The mean of the fields' estimates, at the coarsest level of the sources. The fields are at that
  // level or the next finer, and have a colour prior. `piece_radius` is at the full size.
  Guess(Context& context, const SourceSet& sources, float piece_radius,
        const std::vector<NearestNeighbourField*>& fields);

  // The full-size shift that a field copies p by, or zero if its patches do not reach p.
  Point offset(size_t field, Point p) const;
  size_t fields() const { return maps_.size(); }

  const ColourPrior& colours;
  int level;
  float radius;  // of a piece, roughly. The layout's lengths are given in such radii.
  int ring_width;
  Box hole;
  Image<Pixel> pixels;
  Image<float> ring;  // a known pixel's weight, which falls with its distance from the hole
  Image<uint8_t> in_hole;
  Image<float> given;    // how far the user has said what a pixel of the hole should be, up to 1
  Image<float> depth;    // the distance from the known pixels, in radii
  Image<float> to_hole;  // each pixel's distance from the hole, in radii, over the whole level

 private:
  Pixel mean_estimate(const std::vector<NearestNeighbourField*>& fields, Point p) const;

  int finer_;  // the fields are so many levels finer
  std::vector<PatchSources> maps_;
};

}  // namespace patchmend
