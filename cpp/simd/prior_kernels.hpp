// The kernels of the offset prior, the colour prior and saliency. Part of kernels.cpp.
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace patchmend {
namespace {

constexpr int kPerScan = kScanWidth / kVectorFloats;

void add_block_distances(const uint32_t* planes, const PairTerm* terms, int term_count,
                         const float* __restrict allowed, float share, float weight, int count,
                         float* __restrict ssds, float* __restrict masses) {
  for (int first = 0; first < count; first += kScanWidth) {
    Ints sum[kPerScan];
    for (int v = 0; v < kPerScan; ++v) sum[v] = splat32(0);
    for (int t = 0; t < term_count; ++t) {
      const Ints pair = splat32(terms[t].pair);
      const uint32_t* theirs = planes + terms[t].offset + first;
      for (int v = 0; v < kPerScan; ++v) {
        const Ints apart = sub16(pair, load(theirs + v * kVectorFloats));
        sum[v] = add32(sum[v], dot16(apart, apart));
      }
    }
    float found[kScanWidth];
    for (int v = 0; v < kPerScan; ++v) store_floats(found + v * kVectorFloats, to_floats(sum[v]));
    for (int x = 0, length = smaller(kScanWidth, count - first); x < length; ++x) {
      ssds[first + x] += allowed[first + x] * share * found[x];
      masses[first + x] += allowed[first + x] * weight;
    }
  }
}

void offset_factors(const WeightedSums* sectors, int sector_count, ptrdiff_t first, int count,
                    float ssd, float mass, float noise, float scale, float* factors) {
  constexpr int kVectors = 4;
  for (ptrdiff_t i = first; i < first + count; i += kVectors * kVectorFloats) {
    Floats ssds[kVectors], masses[kVectors];
    for (int v = 0; v < kVectors; ++v) ssds[v] = splat(ssd), masses[v] = splat(mass);
    for (const WeightedSums* sector = sectors; sector < sectors + sector_count; ++sector) {
      const Floats weight = splat(sector->weight);
      for (int v = 0; v < kVectors; ++v) {
        const ptrdiff_t at = i + v * kVectorFloats;
        ssds[v] = add(ssds[v], mul(weight, load_floats(sector->ssds + at)));
        masses[v] = add(masses[v], mul(weight, load_floats(sector->masses + at)));
      }
    }
    for (int v = 0; v < kVectors; ++v) {
      const Floats ratio = mul(add(divide(ssds[v], masses[v]), splat(noise)), splat(scale));
      store_floats(factors + i + v * kVectorFloats, mul(ratio, root(mul(ratio, root(ratio)))));
    }
  }
}

void nearest_centres(const CentreTable& centres, const uint8_t* pixels, int count,
                     uint8_t* __restrict numbers) {
  for (int i = 0; i < count; ++i, pixels += 8) {
    Ints pairs[3], least = splat32(0x7F000000);
    for (int k = 0; k < 3; ++k)
      pairs[k] = splat32(pixels[2 * k] | uint32_t{pixels[2 * k + 1]} << 16);
    for (int c = 0; c < CentreTable::kCount; c += kVectorFloats) {
      Ints key = load(centres.keys + c);
      for (int k = 0; k < 3; ++k) key = add32(key, dot16(pairs[k], load(centres.pairs[k][c])));
      least = least32(least, key);
    }
    numbers[i] = uint8_t(least_lane32(least) & 63);
  }
}

void least_distances(const uint32_t* pixels, const uint32_t* penalties, const ptrdiff_t* offsets,
                     int offset_count, int count, int32_t* out) {
  constexpr uint32_t kBias = 1 << 24;  // for least32
  for (int i = 0; i < count; i += kVectorFloats) {
    const Ints ours = load(pixels + i), bias = splat32(kBias);
    Ints least = splat32(kBias + 255 * 255);
    for (int k = 0; k < offset_count; ++k) {
      const ptrdiff_t at = i + offsets[k];
      const Ints squares = squares32(abs_diff8(ours, load(pixels + at)));
      least = least32(least, add32(squares, add32(bias, load(penalties + at))));
    }
    store(out + i, round_up(root(to_floats(add32(least, splat32(0u - kBias))))));
  }
}

}  // namespace
}  // namespace patchmend
