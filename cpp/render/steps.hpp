// The steps that blending has to remove: what is left of the difference between two neighbours
// when the gradient that their sources show is taken away. They are in grey steps.
#pragma once

#include <Eigen/Core>

#include "render/colour_range.hpp"
#include "render/resample.hpp"
#include "source/source_map.hpp"

namespace patchmend {

struct BlendOptions {
  // Each channel is multiplied by its scale to give grey steps.
  std::vector<double> channel_scales;
  // A step is cut off at this many grey steps, at the hole's edge and inside it. What is left of a
  // larger one is taken for a real edge.
  float edge_step, inner_step;
  // A correction fades over about 1 / sqrt(screening) pixels.
  float screening;
  // The level of the pyramid at which it is solved for, away from the seams.
  int level;
};

// For four channels from `first` on, or those that are left.
class Steps {
 public:
  Steps(const Original& original, const SourceMap& sources, const BlendOptions& options, int first)
      : original_(original),
        sources_(sources),
        options_(options),
        first_(size_t(first)),
        end_(size_t(std::min(first + 4, original.pixels.channels))) {}

  // From a piece at p to the source pixel q beside it.
  Eigen::Array4f at_edge(int32_t piece, Point p, Point q) const {
    Colour ours, outside;
    if (!read(piece, q, ours) && !read(piece, p, ours)) return Eigen::Array4f::Zero();
    original_.pixels.read(q, outside.data());
    return bounded(options_.edge_step, [&](size_t c) { return outside[c] - ours[c]; });
  }

  // From one piece at p to another at q. Where one shows nothing, its other pixel stands in.
  Eigen::Array4f between(int32_t ours, Point p, int32_t theirs, Point q) const {
    Colour a, b;
    if (!mean_of(ours, p, q, a) || !mean_of(theirs, p, q, b)) return Eigen::Array4f::Zero();
    return bounded(options_.inner_step, [&](size_t c) { return b[c] - a[c]; });
  }

 private:
  bool read(int32_t piece, Point p, Colour& colour) const {
    return resample(original_, sources_.transforms[size_t(piece)](p), colour.data());
  }
  bool mean_of(int32_t piece, Point p, Point q, Colour& mean) const {
    Colour other;
    if (!read(piece, p, mean)) return read(piece, q, mean);
    if (read(piece, q, other))
      for (size_t c = first_; c < end_; ++c) mean[c] = mean[c] / 2 + other[c] / 2;
    return true;
  }
  // A NaN becomes -limit.
  template <class F>
  Eigen::Array4f bounded(double limit, F&& step) const {
    float steps[4] = {};
    for (size_t c = first_; c < end_; ++c)
      steps[c - first_] =
          float(std::min(limit, std::max(-limit, step(c) * options_.channel_scales[c])));
    return Eigen::Array4f(steps[0], steps[1], steps[2], steps[3]);
  }

  const Original& original_;
  const SourceMap& sources_;
  const BlendOptions& options_;
  size_t first_, end_;
};

}  // namespace patchmend
