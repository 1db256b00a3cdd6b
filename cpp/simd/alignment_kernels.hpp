// The kernels that compare scattered samples with a transformed source. Part of kernels.cpp.
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace patchmend {
namespace {

// Calls visit(i, index, y, x) with the place that sample i goes to, plus `rounding`. If that lies
// outside, the index is -1 and the place zero.
template <class F>
inline void each_place(const Projection& given, const float* __restrict y,
                       const float* __restrict x, int count, float rounding, F&& visit) {
  const Projection map = given;
  const float *m = map.m, rows = float(map.rows), columns = float(map.columns);
  const auto visit_all = [&](auto&& divide) {
    for (int i = 0; i < count; ++i) {
      const float w = divide(i);
      const float to_y = (m[0] * y[i] + m[1] * x[i] + m[2]) * w + rounding;
      const float to_x = (m[3] * y[i] + m[4] * x[i] + m[5]) * w + rounding;
      const bool inside = (w > 0) & (to_y >= 0) & (to_y < rows) & (to_x >= 0) & (to_x < columns);
      const float row = inside ? to_y : 0, column = inside ? to_x : 0;
      visit(i, (int(row) * map.pitch + int(column)) | (int(inside) - 1), row, column);
    }
  };
  if (m[6] == 0 && m[7] == 0 && m[8] == 1)
    visit_all([](int) { return 1.f; });
  else
    visit_all([&](int i) { return 1 / (m[6] * y[i] + m[7] * x[i] + m[8]); });
}

void project(const Projection& map, const float* y, const float* x, int count,
             int32_t* __restrict index) {
  each_place(map, y, x, count, 0.5f, [=](int i, int32_t at, float, float) { index[i] = at; });
}

void locate(const Projection& map, const float* y, const float* x, int count,
            int32_t* __restrict index, float* __restrict down, float* __restrict across) {
  each_place(map, y, x, count, 0, [=](int i, int32_t at, float row, float column) {
    index[i] = at, down[i] = row - float(int(row)), across[i] = column - float(int(column));
  });
}

void weighted_ssd(const uint64_t* wanted, const uint64_t* shown, const float* weights, int count,
                  float* sums) {
  constexpr int kPixels = kVectorBytes / 8;
  static constexpr uint64_t kLast = uint64_t{1} << 56, kLastBytes[4] = {kLast, kLast, kLast, kLast};
  const Ints last = load(kLastBytes);
  Floats sum[kPerEight], mass[kPerEight];
  for (int v = 0; v < kPerEight; ++v) sum[v] = mass[v] = splat(0);
  for (int first = 0; first < count; first += 8)
    for (int v = 0; v < kPerEight; ++v) {
      const int i = first + v * kVectorFloats;
      const Ints a = load(shown + i), b = load(shown + i + kPixels);
      const Floats present = to_floats(add_pairs32(bit_and(a, last), bit_and(b, last)));
      const Floats weight = mul(load_floats(weights + i), present);
      const Ints squares = add_pairs32(squares32(abs_diff8(a, load(wanted + i))),
                                       squares32(abs_diff8(b, load(wanted + i + kPixels))));
      sum[v] = add(sum[v], mul(weight, to_floats(squares)));
      mass[v] = add(mass[v], weight);
    }
  sums[0] = total(sum) * 0x1p-24f, sums[1] = total(mass) * 0x1p-24f;
}

inline void interpolate_corners(const BetweenPixels s, int count, float* __restrict down,
                                float* __restrict across, float* __restrict residuals,
                                float* __restrict weights) {
  const float softness = 1 / (s.outlier * s.outlier);
  for (int i = 0; i < count; ++i) {
    const uint32_t four = s.corners[i];
    const float a = float(int(four & 255)), b = float(int(four >> 8 & 255)),
                c = float(int(four >> 16 & 255)), d = float(int(four >> 24));
    const float upper = a + s.across[i] * (b - a), lower = c + s.across[i] * (d - c);
    const float dy = lower - upper, dx = b - a + s.down[i] * (d - c - b + a);
    const float residual = s.wanted[i] - (upper + s.down[i] * dy) - s.offset;
    weights[i] = s.weight[i] / (1 + residual * residual * softness);
    down[i] = dy * s.slope[0] + dx * s.slope[2], across[i] = dy * s.slope[1] + dx * s.slope[3];
    residuals[i] = residual;
  }
}

void bilinear_residuals(const BetweenPixels& samples, int count, const Residuals& out) {
  interpolate_corners(samples, count, out.down, out.across, out.residual, out.weight);
}

constexpr int kValues = 10, kSamplesAtOnce = 128;

// Each sample's values, times the root of its weight.
inline void linearise(const Residuals s, int first, int count,
                      float (&rows)[kValues][kSamplesAtOnce]) {
  for (int k = 0, i = first; k < count; k += kVectorFloats, i += kVectorFloats) {
    const Floats w = root(load_floats(s.weight + i));
    const Floats y = load_floats(s.y + i), x = load_floats(s.x + i);
    const Floats gy = mul(w, load_floats(s.down + i)), gx = mul(w, load_floats(s.across + i));
    const Floats outward = sub(sub(splat(0), mul(gy, y)), mul(gx, x));
    const Floats values[kValues] = {mul(gy, y),
                                    mul(gy, x),
                                    gy,
                                    mul(gx, y),
                                    mul(gx, x),
                                    gx,
                                    mul(outward, y),
                                    mul(outward, x),
                                    w,
                                    mul(w, load_floats(s.residual + i))};
    for (int j = 0; j < kValues; ++j) store_floats(rows[j] + k, values[j]);
  }
}

// Adds the products of values `kRow` and up with themselves and all before them.
template <int kRow>
inline void add_products(const float (&rows)[kValues][kSamplesAtOnce], int count,
                         Floats (&sums)[kValues][kValues][kPerEight]) {
  for (int v = 0; v < kPerEight; ++v) {
    Floats sum[kRow + 1];
    for (int j = 0; j <= kRow; ++j) sum[j] = sums[kRow][j][v];
    for (int k = v * kVectorFloats; k < count; k += 8) {
      const Floats ours = load_floats(rows[kRow] + k);
      for (int j = 0; j <= kRow; ++j) sum[j] = add(sum[j], mul(ours, load_floats(rows[j] + k)));
    }
    for (int j = 0; j <= kRow; ++j) sums[kRow][j][v] = sum[j];
  }
  if constexpr (kRow + 1 < kValues) add_products<kRow + 1>(rows, count, sums);
}

void normal_equations(const Residuals& samples, int count, float* out) {
  Floats sums[kValues][kValues][kPerEight];
  for (int i = 0; i < kValues; ++i)
    for (int j = 0; j <= i; ++j)
      for (int v = 0; v < kPerEight; ++v) sums[i][j][v] = splat(0);
  for (int first = 0; first < count; first += kSamplesAtOnce) {
    alignas(32) float rows[kValues][kSamplesAtOnce];
    const int length = smaller(kSamplesAtOnce, count - first);
    linearise(samples, first, length, rows);
    add_products<0>(rows, length, sums);
  }
  for (int i = 0; i < kValues; ++i)
    for (int j = 0; j <= i; ++j) out[i * kValues + j] = total(sums[i][j]);
}

}  // namespace
}  // namespace patchmend
