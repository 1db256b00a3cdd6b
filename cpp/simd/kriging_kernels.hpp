// The searches, filters and small systems of kriging. Part of kernels.cpp.
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace patchmend {
namespace {

void shift_costs(const ShiftCost& cost, const ShiftRow* rows, int count, float* out) {
  constexpr int kVectors = kScanWidth / kVectorFloats, kByteVectors = kScanWidth / kVectorBytes;
  for (const ShiftRow* row = rows; row < rows + count; ++row, out += kScanWidth) {
    uint8_t flagged[kScanWidth];
    for (int v = 0; v < kByteVectors; ++v) {
      const uint8_t* flags = cost.flags + row->shift + v * kVectorBytes;
      Ints sum = splat16(0);
      for (int i = 0; i < cost.flagged_count; ++i) sum = add32(sum, load(flags + cost.flagged[i]));
      store(flagged + v * kVectorBytes, sum);
    }
    Floats all[kVectors];
    for (int v = 0; v < kVectors; ++v) all[v] = splat(cost.floor);
    for (const ShiftTerm* term = cost.terms; term < cost.terms + cost.term_count; ++term) {
      Floats sum[kVectors];
      for (int v = 0; v < kVectors; ++v) sum[v] = splat(0);
      const float *ours = term->values, *theirs = ours + row->shift;
      for (int i = 0; i < term->count; ++i) {
        const int32_t place = term->places[i];
        const Floats value = splat(ours[place]);
        for (int v = 0; v < kVectors; ++v) {
          const Floats apart = sub(value, load_floats(theirs + place + v * kVectorFloats));
          sum[v] = add(sum[v], mul(apart, apart));
        }
      }
      for (int v = 0; v < kVectors; ++v) all[v] = add(all[v], mul(splat(term->weight), sum[v]));
    }
    for (int v = 0; v < kVectors; ++v) {
      const Floats penalty = mul(splat(cost.penalty), widen(flagged + v * kVectorFloats));
      store_floats(out + v * kVectorFloats,
                   mul(mul(all[v], add(splat(1), penalty)), splat(row->factor)));
    }
  }
}

// The bound is found by counting, which unlike a sort has no branch to mispredict. The search
// starts with steps of `step`.
template <class Key, class Count>
void mark_least(const void* from, int count, int wanted, Key most, uint32_t step, uint64_t* marks) {
  const auto key = [from](int i) {
    Key value;
    std::memcpy(&value, static_cast<const Key*>(from) + i, sizeof value);
    return value;
  };
  Key least = most;
  for (int i = 0; i < count; ++i) least = smaller(least, key(i));
  uint32_t low = least, high = wanted > 1 ? most : least;
  while (low < high) {
    const Key bound = Key(low + smaller(step, (high - low) / 2));
    Count within = 0;
    for (int i = 0; i < count; ++i) within = Count(within + (key(i) <= bound));
    if (within <= Count(wanted)) low = uint32_t(bound) + (within < Count(wanted)), step *= 2;
    if (within >= Count(wanted)) high = bound;
    step = smaller<uint32_t>(step, most);
  }
  for (int first = 0; first < count; first += 64) {
    uint8_t flags[64];
    for (int i = 0; i < 64; ++i) flags[i] = key(first + i) <= Key(high);
    uint64_t words[8], bits = 0;
    std::memcpy(words, flags, 64);
    for (int k = 0; k < 8; ++k) bits |= words[k] * 0x0102040810204080u >> 56 << 8 * k;
    marks[first / 64] = bits;
  }
}

void mark_least_bytes(const uint8_t* keys, int count, int wanted, uint64_t* marks) {
  mark_least<uint8_t, uint16_t>(keys, count, wanted, 254, 32, marks);
}

// Floats that are not negative compare as their bits do, and every NaN lies above infinity.
void mark_least_costs(const float* keys, int count, int wanted, uint64_t* marks) {
  constexpr uint32_t kLargestFinite = 0x7F7FFFFF, kFourfold = 1 << 24;
  mark_least<uint32_t, uint32_t>(keys, count, wanted, kLargestFinite, kFourfold, marks);
}

void box_means(const float* values, int height, int width, int radius, float* scratch, float* out) {
  const int padded = width + 2 * radius;
  for (int x = 0; x < 2 * padded; ++x) scratch[x] = 0;
  float *sums = scratch + radius, *counts = sums + padded;
  const auto slide = [&](int y, Floats sign) {
    if (y < 0 || y >= height) return;
    for (int x = 0; x < width; x += kVectorFloats) {
      const Floats value = load_floats(values + ptrdiff_t{y} * width + x);
      store_floats(sums + x, add(load_floats(sums + x), unless_nan(mul(sign, value), value)));
      store_floats(counts + x, add(load_floats(counts + x), unless_nan(sign, value)));
    }
  };
  for (int y = -radius; y < height; ++y) {
    slide(y + radius, splat(1));
    for (int x = 0; y >= 0 && x < width; x += kVectorFloats) {
      Floats sum = load_floats(sums + x), count = load_floats(counts + x);
      for (int k = 1; k <= radius; ++k) {
        sum = add(sum, add(load_floats(sums + x - k), load_floats(sums + x + k)));
        count = add(count, add(load_floats(counts + x - k), load_floats(counts + x + k)));
      }
      // Without a value this is 0 / 0, whatever rounding has left in the sum.
      store_floats(out + ptrdiff_t{y} * width + x, divide(mul(sum, count), mul(count, count)));
    }
    slide(y - radius, splat(-1));
  }
}

// Adds `sign` times M M' to four columns of `out` from `column` on, in kVectors of rows from `row`.
template <int kVectors>
inline void add_gram_block(const float* matrix, ptrdiff_t pitch, int columns, float sign, int row,
                           int column, float* out) {
  Floats sum[4][kVectors];
  for (int c = 0; c < 4; ++c)
    for (int v = 0; v < kVectors; ++v) sum[c][v] = splat(0);
  for (int k = 0; k < columns; ++k, matrix += pitch)
    for (int c = 0; c < 4; ++c)
      for (int v = 0; v < kVectors; ++v)
        sum[c][v] = add(sum[c][v], mul(splat(matrix[column + c]),
                                       load_floats(matrix + row + v * kVectorFloats)));
  for (int c = 0; c < 4; ++c)
    for (int v = 0; v < kVectors; ++v) {
      float* at = out + (column + c) * pitch + row + v * kVectorFloats;
      store_floats(at, add(load_floats(at), mul(splat(sign), sum[c][v])));
    }
}

inline void add_gram_columns(const float* matrix, ptrdiff_t pitch, int columns, float sign,
                             int size, int column, float* out) {
  int row = column / kVectorFloats * kVectorFloats;
  for (; row + kVectorFloats < size; row += 2 * kVectorFloats)
    add_gram_block<2>(matrix, pitch, columns, sign, row, column, out);
  if (row < size) add_gram_block<1>(matrix, pitch, columns, sign, row, column, out);
}

void add_scatter(const float* samples, int count, int size, ptrdiff_t pitch, float* lower) {
  for (int column = 0; column < size; column += 4)
    add_gram_columns(samples, pitch, count, 1, size, column, lower);
}

bool factorise(float* lower, int size, ptrdiff_t pitch) {
  for (int first = 0; first < size; first += 4) {
    add_gram_columns(lower, pitch, first, -1, size, first, lower);
    float *columns = lower + first * pitch, block[4][4];  // by column, as it will be stored
    for (int j = 0; j < 4; ++j)
      for (int i = j; i < 4; ++i) {
        float value = columns[j * pitch + first + i];
        for (int k = 0; k < j; ++k) value -= block[k][i] * block[k][j];
        if (i == j && !(value > 0)) return false;
        block[j][i] = i == j ? 1 / root_of(value) : value * block[j][j];
      }
    for (int row = (first + 4) / kVectorFloats * kVectorFloats; row < size; row += kVectorFloats) {
      Floats done[4];
      for (int j = 0; j < 4; ++j) {
        Floats value = load_floats(columns + j * pitch + row);
        for (int k = 0; k < j; ++k) value = sub(value, mul(done[k], splat(block[k][j])));
        store_floats(columns + j * pitch + row, done[j] = mul(value, splat(block[j][j])));
      }
    }
    for (int j = 0; j < 4; ++j)
      for (int i = j; i < 4; ++i) columns[j * pitch + first + i] = block[j][i];
  }
  return true;
}

}  // namespace
}  // namespace patchmend
