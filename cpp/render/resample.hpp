// Reads the original through a transform. A place between pixels is interpolated by a cubic, with a
// term that keeps grain. Where that would read more than the source, the nearest pixel is used.
#pragma once

#include "source/original.hpp"
#include "source/transform.hpp"

namespace patchmend {

// False, with nothing read, if the nearest pixel is no source.
bool resample(const Original& original, Position at, double* value);

}  // namespace patchmend
