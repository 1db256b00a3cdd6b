// The frames that a hole is filled from, and the units in which they are compared.
#pragma once

#include <optional>
#include <vector>

#include "motion/flow.hpp"
#include "motion/luma.hpp"

namespace patchmend {

// At a place in full-size pixels, or NaN.
inline float brightness_at(const LumaPyramid& luma, int level, const Four& place) {
  const Four at = (place + 0.5f) * (1 / float(1 << level)) - 0.5f;
  return luma[level].read(at[kDown], at[kAcross]);
}

// How a frame's channels become grey steps. They are kept in packs of four.
struct Units {
  // Values are clipped to this many grey steps, so that an outlier overflows nothing.
  static constexpr double kFarthest = 1e4;

  int channels() const { return int(scales.size()); }
  int packs() const { return (channels() + 3) / 4; }
  double steps(double value, size_t channel) const {
    return std::clamp((value - origins[channel]) * scales[channel], -kFarthest, kFarthest);
  }

  std::vector<double> origins, scales;  // A fade scales the colours about their origins.
  std::vector<double> brightness;       // the weight in it of each channel's grey steps
  int colours;                          // the channels that are not opacity, which come first
};

// The frame before another, or after it if that is the first of its shot.
struct Neighbour {
  const LumaPyramid& luma;
  Transform camera;  // to it
  int distance;      // -1 or 1
};

// One frame. Once it has been filled, `variances` has the squared error, in grey steps, to expect
// in each cell of its hole. Until then it has no cells.
struct Footage {
  bool is_filled() const { return !variances.box.empty(); }

  const Raster& pixels;
  const Region &known, &source, &hole;
  const LumaPyramid& luma;
  float luma_scale;                    // the grey steps of `luma` to a unit of the pixels
  std::optional<Neighbour> neighbour;  // none in a shot of one frame
  View<const float> variances;
  int cell_level;  // A cell is 2^cell_level pixels wide.
};

// Another frame of the shot, as it is seen from the one with the hole.
struct FrameView {
  // Our contrast over theirs, in the two lumas.
  float luma_gain(const Footage& ours) const { return gain * ours.luma_scale / frame.luma_scale; }

  Footage frame;
  // To an earlier frame, the flow from ours. To a coming one, the flow from the frame before it.
  Flow& flow;
  float gain;     // our contrast over theirs
  int distance;   // in frames; negative for an earlier one
  bool is_open;   // whether it may be used. If not, paths only pass through it.
  bool was_used;  // for the last frame
};

}  // namespace patchmend
