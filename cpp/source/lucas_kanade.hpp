// Gauss-Newton steps over all homographies (Lucas and Kanade, 1981; Baker and Matthews, 2004). For
// the homography T and an offset in brightness, they minimise
//
//   sum over samples p of weight(p) * (wanted(p) - shown(T p) - offset)^2 + |T - start|^2 * held
//
// A model says how pixels are read and weighted. So the same solver aligns a piece within one
// picture, and registers one picture on another.
#pragma once

#include <functional>
#include <optional>

#include "simd/kernels.hpp"
#include "source/transform.hpp"

namespace patchmend {

// The unknown is a homography near the identity that is applied first. It acts on unit coordinates,
// in which the samples have their centre at zero and a spread of about one. Its eight entries are
// measured in pixels.
struct LucasKanadeOptions {
  double spread;  // the pixels in one unit
  int most_steps;
  float converged;  // A step of fewer pixels than this is the last.
  // The weights that hold the shift, and the other six entries, to where they started.
  float shift_held, shape_held;
  float damping;  // This weight shortens every step, and does not move the optimum.
};

// A model's samples under the current homography.
struct Linearisation {
  Residuals residuals;
  int count;  // a multiple of eight
  // The unit of the options' weights. Without it they count against the samples' own gradients.
  std::optional<float> noise_variance = {};
};

// It is given the map from unit coordinates to the source, and the offset so far. It returns
// nothing if too little can be seen, which ends the steps.
using Model = std::function<std::optional<Linearisation>(const Transform& map, float offset)>;

// The improved map from unit coordinates to the source.
Transform lucas_kanade(Transform map, const LucasKanadeOptions& options, const Model& model);

}  // namespace patchmend
