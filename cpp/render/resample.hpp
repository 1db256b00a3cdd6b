// Reads the original through a transform. A place between pixels is interpolated by a cubic, with a
// term that keeps grain. Where that would read more than the source, the nearest pixel is used.
#pragma once

#include "source/original.hpp"
#include "source/transform.hpp"

namespace patchmend {

// This is the parameter of Keys's cubic. At -0.5 that is the most accurate, but softens fine
// detail.
inline constexpr double kCubicSharpness = -0.75;

// False, with nothing read, if the nearest pixel is no source. A whole picture is better off
// without the term for grain, since nothing beside it has more.
bool resample(const Original& original, Position at, double* value, bool keeps_grain = true);

}  // namespace patchmend
