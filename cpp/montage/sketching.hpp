// Makes the sketch that leads the guess, from the user's rough picture and from the lines.
#pragma once

#include "match/sketch.hpp"
#include "structure/line_term.hpp"

namespace patchmend {

// Over the hole's box at one level. `rough` has the colours of the user's picture there, as the
// first four bytes of a guide, and `opacity` says how far each counts. Both are empty if there is
// none, and `lines` may be null. Where they differ, a line wins.
Sketch make_sketch(const SourceSet& sources, int level, const Lines* lines,
                   View<const uint8_t> rough, View<const float> opacity);

}  // namespace patchmend
