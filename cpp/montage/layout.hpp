// Lays out the hole as a few large pieces, by alpha-expansion of the candidates over its cells.
#pragma once

#include "montage/candidates.hpp"
#include "montage/data_term.hpp"

namespace patchmend {

// A source pixel costs more the second time that it is shown, which keeps a fill from stuttering.
// A pixel is left empty if neither a candidate nor the guess has a source for it.
Montage lay_out(Context& context, const SourceSet& sources, const Guess& guess,
                const std::vector<Candidate>& candidates, const DataWeights& weights, int cycles,
                const Demands& demands);

}  // namespace patchmend
