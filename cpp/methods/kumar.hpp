// Kumar, Mukhopadhyay and Das Mandal, "Modified Exemplar-Based Image Inpainting via Primal-Dual
// Optimization" (2015): a best-first fill keeps several exemplars for each patch, and PD1 chooses.
#pragma once

#include "methods/criminisi.hpp"

namespace patchmend {

struct KumarPatch {
  Point centre;
  std::vector<Exemplar> exemplars;  // the one that it was filled from comes first
  int32_t rank = 0;                 // of that one, when they were found
};

struct KumarFill {
  std::vector<KumarPatch> patches;  // in the order of filling
  std::vector<Point> origins;       // for each pixel of the hole, row by row
  std::vector<double> energies;     // eq. 6: of the greedy fill, and of the fill after each round
  std::vector<std::vector<int32_t>> trials;  // the ranks that were settled on for each new fill
};

// Each round labels the patches, settles one more of `rounds` equal shares of them, and fills the
// rest again. A new fill is kept only if its energy is lower. It ends early when PD1 changes
// nothing. With no rounds this is the greedy fill alone.
KumarFill kumar(Context& context, GuideView picture, int radius, Order order, int exemplars,
                int rounds);

}  // namespace patchmend
