// Groups strokes into lines of lettering, in any script that is written in rows.
//
// A sign is a connected part of the strokes: a letter, a piece of one, or a joined word. Two signs
// are in one line if they share rows, are of like height, and lie no farther apart than a space.
#pragma once

#include "core/region.hpp"

namespace patchmend {

struct Lettering {
  Region strokes;
  int signs = 0;
  float height = 0;  // that of its signs, as a mean weighted by their areas
};

// Signs that are lower than `least` or higher than `most` pixels are left out.
std::vector<Lettering> lines_of_lettering(Context& context, const Region& strokes, int least,
                                          int most);

}  // namespace patchmend
