// Decides where the other frames are no better than a spatial fill, and how much that is to count.
#pragma once

#include <vector>

#include "core/region.hpp"

namespace patchmend {

class Mean;
class Site;

struct Doubt {
  Region region;              // where a spatial fill is wanted
  std::vector<float> shares;  // for each pixel of that, how much the spatial fill is to count
  Region stale;  // the part of it that lies in a wide hole, if that has only just ceased to fit
};

// `wide` is where a spatial fill would have to invent texture. Unless it `blends`, each share is 1.
// `variances` gets the squared error that then remains in each of the hole's cells.
Doubt doubt_of(const Site& site, const Mean& mean, const Region& wide, bool blends,
               View<float> variances);

}  // namespace patchmend
