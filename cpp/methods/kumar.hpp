// Kumar, Mukhopadhyay and Das Mandal, "Modified Exemplar-Based Image Inpainting via Primal-Dual
// Optimization" (2015): a best-first fill keeps several exemplars for each patch, and PD1 chooses.
#pragma once

#include "methods/criminisi.hpp"

namespace patchmend {

struct KumarFill {
  std::vector<Point> origins;    // for each pixel of the hole, row by row
  std::vector<double> energies;  // of each round's labelling
};

// Each round fills what is not settled, labels it, and settles at least one more of `rounds` equal
// shares. It ends early when PD1 changes nothing. With no rounds this is the greedy fill alone.
KumarFill kumar(Context& context, GuideView picture, int radius, Order order, int exemplars,
                int rounds);

}  // namespace patchmend
