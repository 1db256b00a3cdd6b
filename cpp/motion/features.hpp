// Finds where one picture lies in another, at any shift and turn and over some octaves of scale.
// Corners (Shi and Tomasi, 1994) are described by oriented patches (Brown, Szeliski and Winder,
// 2005), and RANSAC picks the similarity that most of their matches agree on.
#pragma once

#include <optional>

#include "motion/luma.hpp"

namespace patchmend {

// Good to a few pixels, as a start for `register_directly`. Empty if too few corners agree.
std::optional<Transform> register_by_features(Context& context, const LumaPyramid& ours,
                                              const LumaPyramid& theirs);

}  // namespace patchmend
