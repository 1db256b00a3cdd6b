// Compiled once for each instruction set. See vector.hpp for what it may include.
#include "simd/kernels.hpp"

#include "simd/alignment_kernels.hpp"
#include "simd/flow_kernels.hpp"
#include "simd/guide_kernels.hpp"
#include "simd/kriging_kernels.hpp"
#include "simd/prior_kernels.hpp"
#include "simd/spectrum_kernels.hpp"
#include "simd/vector.hpp"

namespace patchmend {
namespace {

inline uint32_t distance_of(const PatchRows& patch, const uint8_t* other, ptrdiff_t stride,
                            int bytes) {
  Ints sum = splat16(0);
  for (int y = 0; y < patch.rows; ++y) {
    const uint8_t* a = patch.pixels + y * patch.stride;
    const uint8_t* b = other + y * stride;
    const uint8_t* mask = patch.mask + y * patch.mask_stride;
    for (int x = 0; x < bytes; x += kVectorBytes)
      sum = add32(sum, squares32(bit_and(abs_diff8(load(a + x), load(b + x)), load(mask + x))));
  }
  return total32(sum);
}

uint32_t distance(const PatchRows& patch, const uint8_t* other, ptrdiff_t stride) {
  if (patch.chunks == 1) return distance_of(patch, other, stride, kChunk);
  if (patch.chunks == 2) return distance_of(patch, other, stride, 2 * kChunk);
  return distance_of(patch, other, stride, patch.chunks * kChunk);
}

bool scan(const uint16_t* planes, const uint16_t* start, const ScanTerm* terms, int count,
          int limit, uint16_t* sums) {
  constexpr int kLanes = kVectorBytes / 2, kVectors = kScanWidth / kLanes;
  const Ints most = splat16(limit);
  Ints sum[kVectors];
  for (int v = 0; v < kVectors; ++v) sum[v] = load(start + v * kLanes);
  for (int first = 0; first < count; first += 4) {
    for (int t = first; t < first + 4; ++t) {
      const Ints value = splat16(terms[t].value);
      for (int v = 0; v < kVectors; ++v)
        sum[v] = add_square16(sum[v], load(planes + terms[t].offset + v * kLanes), value);
    }
    bool alive = false;
    for (int v = 0; v < kVectors; ++v) alive |= any_at_most16(sum[v], most);
    if (!alive) return false;
  }
  for (int v = 0; v < kVectors; ++v) store(sums + v * kLanes, sum[v]);
  return true;
}

float weighted_distance(const uint8_t* a, const uint8_t* b, ptrdiff_t stride, const float* weights,
                        int rows, int chunks) {
  Floats sum[kPerEight], mass[kPerEight];
  for (int v = 0; v < kPerEight; ++v) sum[v] = mass[v] = splat(0);
  for (int y = 0; y < rows; ++y)
    for (int chunk = 0; chunk < chunks; ++chunk)
      for (int v = 0; v < kPerEight; ++v, weights += kVectorFloats) {
        const ptrdiff_t at = y * stride + chunk * kChunk + v * kVectorBytes;
        const Ints ours = load(a + at), theirs = load(b + at);
        const Floats weight = unless_flagged(load_floats(weights), bit_or(ours, theirs));
        sum[v] = add(sum[v], mul(weight, to_floats(squares32(abs_diff8(ours, theirs)))));
        mass[v] = add(mass[v], weight);
      }
  const float twice = total(mass);
  return twice > 0 ? 2 * total(sum) / twice : -1;
}

void pixel_distances(const uint64_t* a, const uint64_t* b, int count, float scale, int32_t* out) {
  constexpr int kPixels = kVectorBytes / 8;
  for (int i = 0; i < count; i += 2 * kPixels) {
    const Ints first = squares32(abs_diff8(load(a + i), load(b + i)));
    const Ints second = squares32(abs_diff8(load(a + i + kPixels), load(b + i + kPixels)));
    store(out + i, round_up(mul(root(to_floats(add_pairs32(first, second))), splat(scale))));
  }
}

void pixel_costs(const uint64_t* a, const uint64_t* b, int count, DistanceCost cost, int32_t* out) {
  pixel_distances(a, b, count, cost.scale, out);
  for (int i = 0; i < count; i += kVectorFloats) {
    const Floats d = to_floats(load(out + i));
    store(out + i,
          round_down(add(splat(cost.least), mul(d, add(splat(1), mul(d, splat(cost.bend)))))));
  }
}

void accumulate(const uint8_t* from, ptrdiff_t from_stride, float* to, ptrdiff_t to_stride,
                int rows, int pixels, const float* weights) {
  Floats weight[kPerEight];
  for (int v = 0; v < kPerEight; ++v) weight[v] = load_floats(weights + v * kVectorFloats);
  for (int y = 0; y < rows; ++y, from += from_stride, to += to_stride)
    for (int x = 0; x < 8 * pixels; x += 8)
      for (int v = 0; v < kPerEight; ++v) {
        const int at = x + v * kVectorFloats;
        store_floats(to + at, add(load_floats(to + at), mul(weight[v], widen(from + at))));
      }
}

void weigh_rows(const uint8_t* from, ptrdiff_t stride, int bytes, const float* weights,
                float* out) {
  for (int half = 0; half < 2; ++half)
    for (int v = 0; v < kPerEight; ++v) {
      const int at = half * (bytes - 8) + v * kVectorFloats;
      Floats sum = mul(splat(weights[0]), widen(from + at));
      for (int y = 1; y < 4; ++y)
        sum = add(sum, mul(splat(weights[y]), widen(from + y * stride + at)));
      store_floats(out + at, sum);
    }
}

constexpr Kernels named(const char* name) {
  return {name,
          distance,
          scan,
          weighted_distance,
          pixel_distances,
          pixel_costs,
          accumulate,
          weigh_rows,
          split_channels,
          add_bytes,
          block_means,
          mix_channels,
          halve,
          slide_steepness,
          write_texture,
          project,
          weighted_ssd,
          locate,
          bilinear_residuals,
          normal_equations,
          patch_residuals,
          patch_gradients,
          add_block_distances,
          offset_factors,
          nearest_centres,
          least_distances,
          shift_costs,
          mark_least_bytes,
          mark_least_costs,
          box_means,
          local_covariance,
          add_scatter,
          factorise};
}

}  // namespace

#ifdef PATCHMEND_AVX2_KERNELS
constinit const Kernels kAvx2Kernels = named("avx2");
#else
constinit const Kernels kBaselineKernels = named("baseline");
#endif

}  // namespace patchmend
