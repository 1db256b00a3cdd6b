// Work on single pixels, which is too short a job to call a kernel for. It uses
// the baseline's instructions, so the kernels must not include it.
#pragma once

#include <cstdint>

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#endif

namespace patchmend {

// Over their 8 bytes.
inline int squared_distance(uint64_t a, uint64_t b) {
#if defined(__SSE2__) || defined(_M_X64)
  const __m128i zero = _mm_setzero_si128(), both = _mm_set_epi64x(int64_t(a), int64_t(b));
  const __m128i apart = _mm_sub_epi16(_mm_unpacklo_epi8(both, zero), _mm_unpackhi_epi8(both, zero));
  __m128i sums = _mm_madd_epi16(apart, apart);
  sums = _mm_add_epi32(sums, _mm_shuffle_epi32(sums, 0x4E));
  return _mm_cvtsi128_si32(_mm_add_epi32(sums, _mm_shuffle_epi32(sums, 0xB1)));
#else
  int sum = 0;
  for (int shift = 0; shift < 64; shift += 8) {
    const int apart = int(a >> shift & 255) - int(b >> shift & 255);
    sum += apart * apart;
  }
  return sum;
#endif
}

// Its first four bytes.
inline void widen_colour(uint64_t pixel, float* out) {
#if defined(__SSE2__) || defined(_M_X64)
  const __m128i zero = _mm_setzero_si128(), bytes = _mm_cvtsi32_si128(int(pixel));
  _mm_storeu_ps(out, _mm_cvtepi32_ps(_mm_unpacklo_epi16(_mm_unpacklo_epi8(bytes, zero), zero)));
#else
  for (int k = 0; k < 4; ++k) out[k] = float(pixel >> 8 * k & 255);
#endif
}

}  // namespace patchmend
