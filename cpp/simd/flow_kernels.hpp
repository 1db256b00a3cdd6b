// The kernels that compare two patches for dense flow. Part of kernels.cpp.
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace patchmend {
namespace {

// Calls add_row(our row, its residuals, the running sums) for each row, and totals those sums.
template <int kSums, class F>
inline void sum_over_patch(const PatchPair& pair, float* out, F&& add_row) {
  const Floats down = splat(pair.down), across = splat(pair.across);
  const auto between = [&](const float* at) {
    const Floats left = load_floats(at);
    return add(left, mul(across, sub(load_floats(at + 1), left)));
  };
  Floats parts[kSums][kPerEight];
  for (int v = 0; v < kPerEight; ++v) {
    const float *ours = pair.ours + v * kVectorFloats, *theirs = pair.theirs + v * kVectorFloats;
    Floats sums[kSums], upper = between(theirs);
    for (Floats& sum : sums) sum = splat(0);
    for (int y = 0; y < 8; ++y, ours += pair.stride) {
      const Floats lower = between(theirs += pair.stride);
      add_row(ours, sub(load_floats(ours), add(upper, mul(down, sub(lower, upper)))), sums);
      upper = lower;
    }
    for (int k = 0; k < kSums; ++k) parts[k][v] = sums[k];
  }
  for (int k = 0; k < kSums; ++k) out[k] = total(parts[k]);
}

void patch_residuals(const PatchPair& pair, float* out) {
  sum_over_patch<3>(pair, out, [](const float*, Floats residual, Floats* sums) {
    const Floats r = unless_nan(residual, residual);
    sums[0] = add(sums[0], unless_nan(splat(1), residual));
    sums[1] = add(sums[1], r), sums[2] = add(sums[2], mul(r, r));
  });
}

void patch_gradients(const PatchPair& pair, float* out) {
  const ptrdiff_t row = pair.stride;
  sum_over_patch<10>(pair, out, [row](const float* ours, Floats residual, Floats* sums) {
    const Floats down = sub(load_floats(ours + row), load_floats(ours - row)),
                 across = sub(load_floats(ours + 1), load_floats(ours - 1)),
                 all = add(add(down, across), residual);
    const Floats r = unless_nan(residual, all), y = unless_nan(down, all),
                 x = unless_nan(across, all);
    const Floats terms[10] = {unless_nan(splat(1), all),
                              r,
                              mul(r, r),
                              y,
                              x,
                              mul(y, r),
                              mul(x, r),
                              mul(y, y),
                              mul(x, x),
                              mul(y, x)};
    for (int k = 0; k < 10; ++k) sums[k] = add(sums[k], terms[k]);
  });
}

}  // namespace
}  // namespace patchmend
