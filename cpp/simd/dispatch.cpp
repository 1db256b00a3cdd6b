#include <cstdlib>
#include <stdexcept>
#include <string>

#include "simd/kernels.hpp"

#if defined(PATCHMEND_HAS_AVX2) && defined(_MSC_VER)
#include <intrin.h>
#endif

namespace patchmend {
namespace {

const Kernels& fastest() {
#if defined(PATCHMEND_HAS_AVX2) && defined(_MSC_VER)
  int features[4], extended[4];
  __cpuid(features, 1);
  __cpuidex(extended, 7, 0);
  const bool saves_registers = (features[2] >> 27 & 1) && (_xgetbv(0) & 6) == 6;
  if (saves_registers && (extended[1] >> 5 & 1)) return kAvx2Kernels;
#elif defined(PATCHMEND_HAS_AVX2)
  if (__builtin_cpu_supports("avx2")) return kAvx2Kernels;
#endif
  return kBaselineKernels;
}

const Kernels& choose() {
  const char* value = std::getenv("PATCHMEND_SIMD");
  const std::string wanted = value ? value : "";
  if (wanted == kBaselineKernels.name) return kBaselineKernels;
  if (wanted.empty() || wanted == fastest().name) return fastest();
  throw std::invalid_argument("PATCHMEND_SIMD is '" + wanted +
                              "', but must be unset, 'baseline' or, if the processor has it, "
                              "'avx2'");
}

}  // namespace

const Kernels& kernels() {
  static const Kernels& chosen = choose();
  return chosen;
}

}  // namespace patchmend
