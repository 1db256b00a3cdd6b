// The small light or dark details of a picture that may be dust, and what speaks for each.
//
// A pixel's excess is how far it lies beyond the median around it. A candidate is a connected part
// of the pixels whose excess passes a threshold. Several thresholds are tried, since a low one
// joins a speck to the texture that it lies on, and a high one misses a faint speck.
#pragma once

#include <array>
#include <span>

#include "masks/filters.hpp"

namespace patchmend {

class SpeckCandidates {
 public:
  // In grey steps unless said, and for dark specks of the negative. The rim lies two and three
  // pixels from the candidate, and the surroundings beyond that. A bend is the Laplacian's size.
  enum Measure {
    kRow,  // of its peak
    kColumn,
    kArea,       // in pixels
    kLength,     // the longer side of its box, in pixels
    kThreshold,  // that gave it
    kPeak,       // its highest excess
    kMeanExcess,
    kBrightness,    // of its darkest channel at the peak
    kGround,        // the median there
    kTint,          // how far its colour lies off the line from the rim's colour to white
    kRimColour,     // the rim's saturation
    kBend,          // its greatest
    kRimExcess,     // the mean
    kRimSpread,     // the deviation of the rim's excess
    kRimPeak,       // the rim's highest excess
    kRimTrough,     // the rim's lowest excess, negated
    kGroundSlope,   // how far the medians around its peak are from the one there
    kNearBend,      // the mean in the surroundings
    kNearPeakBend,  // the greatest there
    kNearExcess,    // the mean size of the excess there
    kCrowd,         // the share of a wider area that has half of its peak
    kFaintCrowd,    // the share of that area that passes the lowest threshold
    kAsBright,      // the share of that area that is nearly as bright as its peak
    kPictureBend,   // that a hundredth of the picture exceeds
    kMeasures
  };
  using Measures = std::array<float, kMeasures>;

  // `ground` holds the medians of `grey`.
  SpeckCandidates(Context& context, RgbView picture, View<const uint8_t> grey,
                  View<const uint8_t> ground, bool dark);

  const std::vector<Region>& parts() const { return parts_; }
  const std::vector<Measures>& measures() const { return measures_; }
  // The chosen candidates, each with its fainter edge.
  Region grown(Context& context, std::span<const int32_t> chosen) const;

 private:
  Image<int16_t> excess_;
  std::vector<Region> parts_;
  std::vector<Measures> measures_;
};

}  // namespace patchmend
