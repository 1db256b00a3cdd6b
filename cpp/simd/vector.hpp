// The vector operations that the kernels are written in, for AVX2, SSE2 and NEON.
//
// Everything has internal linkage, so the linker cannot hand an AVX2 copy to baseline code. For
// the same reason a file that includes this one must use no inline function from elsewhere.
#pragma once

#include <cstdint>
#include <cstring>

#if defined(__AVX2__) || defined(__SSE2__) || defined(_M_X64)
#include <immintrin.h>
#define PATCHMEND_X86
#elif defined(__aarch64__) || defined(_M_ARM64)
#include <arm_neon.h>
#define PATCHMEND_NEON
#endif

namespace patchmend {
namespace {

#if defined(PATCHMEND_X86)

#ifdef __AVX2__
using Ints = __m256i;
using Floats = __m256;
#define OP(name) _mm256_##name
#define WHOLE(name) _mm256_##name##_si256
#define BITS_AS_FLOATS _mm256_castsi256_ps
#define FLOATS_AS_BITS _mm256_castps_si256
#else
using Ints = __m128i;
using Floats = __m128;
#define OP(name) _mm_##name
#define WHOLE(name) _mm_##name##_si128
#define BITS_AS_FLOATS _mm_castsi128_ps
#define FLOATS_AS_BITS _mm_castps_si128
#endif

inline Ints load(const void* p) { return WHOLE(loadu)(static_cast<const Ints*>(p)); }
inline void store(void* p, Ints v) { WHOLE(storeu)(static_cast<Ints*>(p), v); }
inline Ints splat16(int v) { return OP(set1_epi16)(static_cast<short>(v)); }
inline Ints bit_and(Ints a, Ints b) { return WHOLE (and)(a, b); }
inline Ints bit_or(Ints a, Ints b) { return WHOLE(or)(a, b); }
inline Ints splat32(uint32_t v) { return OP(set1_epi32)(static_cast<int>(v)); }
inline Ints add32(Ints a, Ints b) { return OP(add_epi32)(a, b); }
inline Ints sub16(Ints a, Ints b) { return OP(sub_epi16)(a, b); }
// Each 32-bit lane becomes the sum of the products of its two signed halves.
inline Ints dot16(Ints a, Ints b) { return OP(madd_epi16)(a, b); }
// Of numbers from 2^23 to below 2^31 - 2^23, which compare as their bits do as floats.
inline Ints least32(Ints a, Ints b) {
  return FLOATS_AS_BITS(OP(min_ps)(BITS_AS_FLOATS(a), BITS_AS_FLOATS(b)));
}
inline Ints abs_diff8(Ints a, Ints b) {
  return WHOLE(or)(OP(subs_epu8)(a, b), OP(subs_epu8)(b, a));
}
// Each 32-bit lane becomes the sum of its four bytes' squares.
inline Ints squares32(Ints v) {
  const Ints even = bit_and(v, splat16(255)), odd = OP(srli_epi16)(v, 8);
  return add32(OP(madd_epi16)(even, even), OP(madd_epi16)(odd, odd));
}
// sum + (a - b)^2 in 16-bit lanes, stopping at 65535.
inline Ints add_square16(Ints sum, Ints a, Ints b) {
  const Ints d = OP(sub_epi16)(a, b);
  return OP(adds_epu16)(sum, OP(mullo_epi16)(d, d));
}
inline bool any_at_most16(Ints v, Ints limit) {
  return OP(movemask_epi8)(OP(cmpeq_epi16)(OP(subs_epu16)(v, limit), splat16(0))) != 0;
}
inline uint32_t total32(Ints v) {
#ifdef __AVX2__
  __m128i s = _mm_add_epi32(_mm256_castsi256_si128(v), _mm256_extracti128_si256(v, 1));
#else
  __m128i s = v;
#endif
  s = _mm_add_epi32(s, _mm_shuffle_epi32(s, 0x4E));
  return static_cast<uint32_t>(_mm_cvtsi128_si32(_mm_add_epi32(s, _mm_shuffle_epi32(s, 0xB1))));
}
inline uint32_t least_lane32(Ints v) {
#ifdef __AVX2__
  __m128 s = _mm_min_ps(_mm256_castps256_ps128(BITS_AS_FLOATS(v)),
                        _mm256_extractf128_ps(BITS_AS_FLOATS(v), 1));
#else
  __m128 s = BITS_AS_FLOATS(v);
#endif
  s = _mm_min_ps(s, _mm_shuffle_ps(s, s, 0x4E));
  s = _mm_min_ps(s, _mm_shuffle_ps(s, s, 0xB1));
  return static_cast<uint32_t>(_mm_cvtsi128_si32(_mm_castps_si128(s)));
}

inline Floats load_floats(const float* p) { return OP(loadu_ps)(p); }
inline void store_floats(float* p, Floats v) { OP(storeu_ps)(p, v); }
inline Floats splat(float v) { return OP(set1_ps)(v); }
inline Floats to_floats(Ints v) { return OP(cvtepi32_ps)(v); }
// One float from each byte at p.
inline Floats widen(const uint8_t* p) {
#ifdef __AVX2__
  return to_floats(_mm256_cvtepu8_epi32(_mm_loadl_epi64(reinterpret_cast<const __m128i*>(p))));
#else
  int four;
  std::memcpy(&four, p, 4);
  const Ints zero = splat16(0), bytes = _mm_cvtsi32_si128(four);
  return to_floats(_mm_unpacklo_epi16(_mm_unpacklo_epi8(bytes, zero), zero));
#endif
}
inline Floats add(Floats a, Floats b) { return OP(add_ps)(a, b); }
inline Floats sub(Floats a, Floats b) { return OP(sub_ps)(a, b); }
inline Floats mul(Floats a, Floats b) { return OP(mul_ps)(a, b); }
inline Floats divide(Floats a, Floats b) { return OP(div_ps)(a, b); }
inline Floats root(Floats v) { return OP(sqrt_ps)(v); }
// Zeroes the lanes of `v` in which `test` is NaN.
inline Floats unless_nan(Floats v, Floats test) {
#ifdef __AVX2__
  return _mm256_and_ps(v, _mm256_cmp_ps(test, test, _CMP_ORD_Q));
#else
  return _mm_and_ps(v, _mm_cmpord_ps(test, test));
#endif
}
inline Ints round_down(Floats v) { return OP(cvttps_epi32)(v); }
inline Ints round_up(Floats v) {
  const Ints down = OP(cvttps_epi32)(v);
  const Ints short_of = OP(cmpgt_epi32)(FLOATS_AS_BITS(v), FLOATS_AS_BITS(to_floats(down)));
  return OP(sub_epi32)(down, short_of);  // floats that are not negative compare as their bits do
}
// The sums of neighbouring 32-bit lanes: those of `a`, then those of `b`.
inline Ints add_pairs32(Ints a, Ints b) {
#ifdef __AVX2__
  return _mm256_permute4x64_epi64(_mm256_hadd_epi32(a, b), 0xD8);
#else
  const Floats x = BITS_AS_FLOATS(a), y = BITS_AS_FLOATS(b);
  return add32(FLOATS_AS_BITS(_mm_shuffle_ps(x, y, 0x88)),
               FLOATS_AS_BITS(_mm_shuffle_ps(x, y, 0xDD)));
#endif
}
// Zeroes both lanes of each 8-byte pixel whose top bit is set.
inline Floats unless_flagged(Floats v, Ints pixels) {
  const Ints flags = OP(srai_epi32)(OP(shuffle_epi32)(pixels, 0xF5), 31);
  return OP(andnot_ps)(BITS_AS_FLOATS(flags), v);
}
// Of a square whose side is a vector's length. The rows of each are their own pitch apart.
inline void transpose(const float* from, int from_pitch, float* to, int to_pitch) {
  for (int x = 0; x < int(sizeof(Floats)) / 4; x += 4) {
    const auto row = [&](int y) {
      const __m128 upper = _mm_loadu_ps(from + y * from_pitch + x);
#ifdef __AVX2__
      const __m128 lower = _mm_loadu_ps(from + (y + 4) * from_pitch + x);
      return _mm256_insertf128_ps(_mm256_castps128_ps256(upper), lower, 1);
#else
      return upper;
#endif
    };
    const Floats a = row(0), b = row(1), c = row(2), d = row(3);
    const Floats left_ab = OP(unpacklo_ps)(a, b), right_ab = OP(unpackhi_ps)(a, b),
                 left_cd = OP(unpacklo_ps)(c, d), right_cd = OP(unpackhi_ps)(c, d);
    store_floats(to + x * to_pitch, OP(shuffle_ps)(left_ab, left_cd, 0x44));
    store_floats(to + (x + 1) * to_pitch, OP(shuffle_ps)(left_ab, left_cd, 0xEE));
    store_floats(to + (x + 2) * to_pitch, OP(shuffle_ps)(right_ab, right_cd, 0x44));
    store_floats(to + (x + 3) * to_pitch, OP(shuffle_ps)(right_ab, right_cd, 0xEE));
  }
}

#undef OP
#undef WHOLE
#undef BITS_AS_FLOATS
#undef FLOATS_AS_BITS

#elif defined(PATCHMEND_NEON)

using Ints = uint8x16_t;
using Floats = float32x4_t;

inline uint16x8_t as16(Ints v) { return vreinterpretq_u16_u8(v); }
inline uint32x4_t as32(Ints v) { return vreinterpretq_u32_u8(v); }

inline Ints load(const void* p) { return vld1q_u8(static_cast<const uint8_t*>(p)); }
inline void store(void* p, Ints v) { vst1q_u8(static_cast<uint8_t*>(p), v); }
inline Ints splat16(int v) { return vreinterpretq_u8_u16(vdupq_n_u16(static_cast<uint16_t>(v))); }
inline Ints bit_and(Ints a, Ints b) { return vandq_u8(a, b); }
inline Ints bit_or(Ints a, Ints b) { return vorrq_u8(a, b); }
inline Ints add32(Ints a, Ints b) { return vreinterpretq_u8_u32(vaddq_u32(as32(a), as32(b))); }
inline Ints splat32(uint32_t v) { return vreinterpretq_u8_u32(vdupq_n_u32(v)); }
inline Ints sub16(Ints a, Ints b) { return vreinterpretq_u8_u16(vsubq_u16(as16(a), as16(b))); }
inline Ints dot16(Ints a, Ints b) {
  const int16x8_t x = vreinterpretq_s16_u8(a), y = vreinterpretq_s16_u8(b);
  return vreinterpretq_u8_s32(
      vpaddq_s32(vmull_s16(vget_low_s16(x), vget_low_s16(y)), vmull_high_s16(x, y)));
}
inline Ints least32(Ints a, Ints b) { return vreinterpretq_u8_u32(vminq_u32(as32(a), as32(b))); }
inline uint32_t least_lane32(Ints v) { return vminvq_u32(as32(v)); }
inline Ints abs_diff8(Ints a, Ints b) { return vabdq_u8(a, b); }
inline Ints squares32(Ints v) {
  const uint32x4_t low = vpaddlq_u16(vmull_u8(vget_low_u8(v), vget_low_u8(v)));
  return vreinterpretq_u8_u32(vpaddq_u32(low, vpaddlq_u16(vmull_high_u8(v, v))));
}
inline Ints add_square16(Ints sum, Ints a, Ints b) {
  const uint16x8_t d = vabdq_u16(as16(a), as16(b));
  return vreinterpretq_u8_u16(vqaddq_u16(as16(sum), vmulq_u16(d, d)));
}
inline bool any_at_most16(Ints v, Ints limit) {
  return vmaxvq_u16(vcleq_u16(as16(v), as16(limit))) != 0;
}
inline uint32_t total32(Ints v) { return vaddvq_u32(as32(v)); }

inline Floats load_floats(const float* p) { return vld1q_f32(p); }
inline void store_floats(float* p, Floats v) { vst1q_f32(p, v); }
inline Floats splat(float v) { return vdupq_n_f32(v); }
inline Floats to_floats(Ints v) { return vcvtq_f32_u32(as32(v)); }
inline Floats widen(const uint8_t* p) {
  uint32_t four;
  std::memcpy(&four, p, 4);
  return vcvtq_f32_u32(vmovl_u16(vget_low_u16(vmovl_u8(vcreate_u8(four)))));
}
inline Floats add(Floats a, Floats b) { return vaddq_f32(a, b); }
inline Floats sub(Floats a, Floats b) { return vsubq_f32(a, b); }
inline Floats mul(Floats a, Floats b) { return vmulq_f32(a, b); }
inline Floats divide(Floats a, Floats b) { return vdivq_f32(a, b); }
inline Floats root(Floats v) { return vsqrtq_f32(v); }
inline Floats unless_nan(Floats v, Floats test) {
  return vreinterpretq_f32_u32(vandq_u32(vreinterpretq_u32_f32(v), vceqq_f32(test, test)));
}
inline Ints round_down(Floats v) { return vreinterpretq_u8_u32(vcvtq_u32_f32(v)); }
inline Ints round_up(Floats v) { return vreinterpretq_u8_u32(vcvtpq_u32_f32(v)); }
inline Ints add_pairs32(Ints a, Ints b) {
  return vreinterpretq_u8_u32(vpaddq_u32(as32(a), as32(b)));
}
inline Floats unless_flagged(Floats v, Ints pixels) {
  const int64x2_t flags = vshrq_n_s64(vreinterpretq_s64_u8(pixels), 63);
  return vreinterpretq_f32_u32(vbicq_u32(vreinterpretq_u32_f32(v), vreinterpretq_u32_s64(flags)));
}
inline void transpose(const float* from, int from_pitch, float* to, int to_pitch) {
  const auto row = [&](int y) { return vld1q_f32(from + y * from_pitch); };
  const float32x4x2_t even = vzipq_f32(row(0), row(2)), odd = vzipq_f32(row(1), row(3));
  for (int half = 0; half < 2; ++half) {
    const float32x4x2_t columns = vzipq_f32(even.val[half], odd.val[half]);
    vst1q_f32(to + 2 * half * to_pitch, columns.val[0]);
    vst1q_f32(to + (2 * half + 1) * to_pitch, columns.val[1]);
  }
}

#else
#error "patchmend needs an x86-64 or arm64 processor"
#endif

constexpr int kVectorBytes = sizeof(Ints);
constexpr int kVectorFloats = kVectorBytes / 4;
constexpr int kPerEight = 8 / kVectorFloats;  // vectors that hold eight floats

// Adds eight floats in an order that does not depend on the vector width.
inline float total(const Floats (&parts)[kPerEight]) {
  float f[8];
  for (int v = 0; v < kPerEight; ++v) store_floats(f + v * kVectorFloats, parts[v]);
  return ((f[0] + f[4]) + (f[2] + f[6])) + ((f[1] + f[5]) + (f[3] + f[7]));
}

inline float root_of(float value) {
#ifdef PATCHMEND_X86
  return _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(value)));
#else
  return vgetq_lane_f32(root(splat(value)), 0);
#endif
}

template <class T>
inline T smaller(T a, T b) {
  return b < a ? b : a;
}
template <class T>
inline T larger(T a, T b) {
  return a < b ? b : a;
}

}  // namespace
}  // namespace patchmend
