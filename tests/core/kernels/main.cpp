// Checks the kernels against plain loops, without Python, so that it can run under an emulator.
#include <cstdio>

#include "case.hpp"

int main() {
  using namespace patchmend;
  constexpr int kSeeds = 1000;
  const std::pair<const char*, Checks> groups[] = {
      {"patch", patch_checks()}, {"guide", guide_checks()}, {"alignment", alignment_checks()},
      {"flow", flow_checks()},   {"prior", prior_checks()}, {"kriging", kriging_checks()}};
  int count = 0, failures = 0;
  for (const auto& [name, checks] : groups)
    for (size_t k = 0; k < checks.size(); ++k, count += kSeeds) {
      int failed = 0;
      for (uint64_t seed = 0; seed < kSeeds; ++seed) failed += !checks[k](Case(seed));
      if (failed) std::printf("%s check %zu fails on %d seeds\n", name, k + 1, failed);
      failures += failed;
    }
  std::printf("%s kernels: %d checks, %d failures\n", kernels().name, count, failures);
  return failures > 0;
}
