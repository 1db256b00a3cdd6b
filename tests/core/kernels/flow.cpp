// The kernels that compare two patches for dense flow.
#include "case.hpp"

namespace patchmend {
namespace {

constexpr int kSide = 12;

// Checks the first `count` of the sums that `patch_gradients` names.
bool check_sums(Case& c, void (*kernel)(const PatchPair&, float*), int count) {
  std::vector<float> ours = c.floats(kSide * kSide, 0, 255),
                     theirs = c.floats(kSide * kSide, 0, 255);
  for (int unknown = c.count(12) - 1; unknown > 0; --unknown)
    (unknown % 2 ? ours : theirs)[c.random.below(kSide * kSide)] = NAN;
  const std::vector<float> part = c.floats(2, 0, 1);
  const double v = part[0], u = part[1];
  double expected[10] = {}, sizes[10] = {};
  for (int row = 1; row <= 8; ++row)
    for (int column = 1; column <= 8; ++column) {
      const float *a = &ours[size_t(row * kSide + column)],
                  *b = &theirs[size_t(row * kSide + column)];
      const double r = *a - ((1 - v) * ((1 - u) * b[0] + u * b[1]) +
                             v * ((1 - u) * b[kSide] + u * b[kSide + 1])),
                   y = a[kSide] - a[-kSide], x = a[1] - a[-1];
      if (std::isnan(count > 3 ? r + y + x : r)) continue;
      const double terms[10] = {1, r, r * r, y, x, y * r, x * r, y * y, x * x, y * x};
      for (int k = 0; k < count; ++k) expected[k] += terms[k], sizes[k] += std::abs(terms[k]);
    }
  float found[10];
  kernel({&ours[kSide + 1], &theirs[kSide + 1], kSide, part[0], part[1]}, found);
  for (int k = 0; k < count; ++k)
    if (!(std::abs(found[k] - expected[k]) <= 1e-5 * sizes[k])) return false;
  return true;
}

bool check_patch_residuals(Case c) { return check_sums(c, kernels().patch_residuals, 3); }
bool check_patch_gradients(Case c) { return check_sums(c, kernels().patch_gradients, 10); }

}  // namespace

Checks flow_checks() { return {check_patch_residuals, check_patch_gradients}; }

}  // namespace patchmend
