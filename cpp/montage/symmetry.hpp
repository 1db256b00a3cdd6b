// Finds homographies that carry a patterned plane beside the hole onto itself, such as one storey
// of a facade onto the next. Their powers reach across a hole of any size, in perspective. Huang et
// al. (2014) get such maps from vanishing points; here a match of one corner is grown into one.
#pragma once

#include "core/context.hpp"
#include "source/source_set.hpp"

namespace patchmend {

struct Symmetry {
  // Unrelated places can reach a correlation of kChance, and only a true pattern reaches kSure.
  static constexpr float kChance = 0.3f, kSure = 0.8f;

  float trust() const { return std::clamp((agreement - kChance) / (kSure - kChance), 0.f, 1.f); }

  Transform transform;
  Position centre;  // of the part of the picture where it was seen to hold, at the full size
  float extent;     // that part's radius
  float agreement;  // the correlation there
  int level;        // at which it was aligned
};

// Starts from at most `seeds` corners, and keeps as many symmetries, with their powers. The lengths
// are in pixels of `level`.
std::vector<Symmetry> find_symmetries(Context& context, const SourceSet& sources, int level,
                                      float hole_radius, int longest_period, int seeds);

}  // namespace patchmend
