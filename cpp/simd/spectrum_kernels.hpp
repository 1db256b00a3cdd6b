// The autocorrelation of a square of a picture, by Fourier transforms. Part of kernels.cpp.
//
// A square of side N is folded into N / 2 complex rows, z(y) = (v(y) + i v(y + N / 2)) w^y with
// w = exp(i pi / N). That halves the work, and makes lags wrap around along y with a change of sign
// (the right-angle convolution of Crandall and Fagin, 1994). The forward transforms leave their
// frequencies out of order, and the inverse ones expect them so.
#pragma once

#include "simd/kernels.hpp"
#include "simd/vector.hpp"

namespace patchmend {
namespace {

struct Complex {
  Floats re, im;
};

inline Complex plus(Complex a, Complex b) { return {add(a.re, b.re), add(a.im, b.im)}; }
inline Complex minus(Complex a, Complex b) { return {sub(a.re, b.re), sub(a.im, b.im)}; }
inline Complex plus_i_times(Complex a, Complex b) { return {sub(a.re, b.im), add(a.im, b.re)}; }
inline Complex minus_i_times(Complex a, Complex b) { return {add(a.re, b.im), sub(a.im, b.re)}; }
inline Complex times(Complex a, Complex b) {
  return {sub(mul(a.re, b.re), mul(a.im, b.im)), add(mul(a.re, b.im), mul(a.im, b.re))};
}
inline Complex turn(const Spectrum& task, int steps) {
  const float* at = task.turns + 2 * (steps & (Spectrum::kTurn - 1));
  return {splat(at[0]), splat(at[1])};
}

// Rows of complex numbers. Each has its real parts, and then its imaginary ones.
template <int kCount, int kWidth>
struct ComplexRows {
  Complex get(int y, int x) const {
    return {load_floats(values[y][0] + x), load_floats(values[y][1] + x)};
  }
  void set(int y, int x, Complex z) {
    store_floats(values[y][0] + x, z.re), store_floats(values[y][1] + x, z.im);
  }

  void transpose_to(ComplexRows<kWidth, kCount>& other) const {
    for (int y = 0; y < kCount; y += kVectorFloats)
      for (int part = 0; part < 2; ++part)
        for (int x = 0; x < kWidth; x += kVectorFloats)
          transpose(values[y][part] + x, 2 * kWidth, other.values[x][part] + y, 2 * kCount);
  }

  // The Fourier transform of each column, within each stretch of kLength rows.
  template <bool kInverse, int kLength = kCount>
  void transform(const Spectrum& task) {
    if constexpr (kLength == 2) {
      for (int y = 0; y < kCount; y += 2)
        for (int x = 0; x < kWidth; x += kVectorFloats) {
          const Complex a = get(y, x), b = get(y + 1, x);
          set(y, x, plus(a, b)), set(y + 1, x, minus(a, b));
        }
    } else if constexpr (kLength > 2) {
      if (kInverse) transform<kInverse, kLength / 4>(task);
      butterflies<kInverse, kLength / 4, false>(task, 0);
      for (int k = 1; k < kLength / 4; ++k) butterflies<kInverse, kLength / 4, true>(task, k);
      if (!kInverse) transform<kInverse, kLength / 4>(task);
    }
  }

  // Of radix 4, among rows that are kApart apart, from row k of each stretch.
  template <bool kInverse, int kApart, bool kTurned>
  void butterflies(const Spectrum& task, int k) {
    const int step = (kInverse ? k : -k) * (Spectrum::kTurn / (4 * kApart));
    const Complex one = turn(task, step), two = turn(task, 2 * step), three = turn(task, 3 * step);
    for (int y = k; y < kCount; y += 4 * kApart)
      for (int x = 0; x < kWidth; x += kVectorFloats) {
        Complex a = get(y, x), b = get(y + kApart, x), c = get(y + 2 * kApart, x),
                d = get(y + 3 * kApart, x);
        if (kTurned && kInverse) b = times(b, one), c = times(c, two), d = times(d, three);
        const Complex even = plus(a, c), odd = plus(b, d), across = minus(a, c), up = minus(b, d);
        a = plus(even, odd), c = minus(even, odd);
        b = kInverse ? plus_i_times(across, up) : minus_i_times(across, up);
        d = kInverse ? minus_i_times(across, up) : plus_i_times(across, up);
        if (kTurned && !kInverse) b = times(b, one), c = times(c, two), d = times(d, three);
        set(y, x, a), set(y + kApart, x, b), set(y + 2 * kApart, x, c), set(y + 3 * kApart, x, d);
      }
  }

  alignas(64) float values[kCount][2][kWidth];
};

// Calls visit(v, y, x, window, value) for the square's vectors. Both are zero where a pixel is NaN.
template <int kSide, class F>
inline void each_windowed(const Spectrum& task, F visit) {
  for (int y = 0; y < kSide; ++y) {
    const Floats down = splat(task.bell[y]);
    const float* row = task.values + y * task.stride;
    for (int first = 0; first < kSide; first += 8)
      for (int v = 0; v < kPerEight; ++v) {
        const int x = first + v * kVectorFloats;
        const Floats value = load_floats(row + x);
        visit(v, y, x, unless_nan(mul(down, load_floats(task.bell + x)), value),
              unless_nan(value, value));
      }
  }
}

// Sets the rows to the windowed values less their mean. Returns their energy.
template <int kSide>
float fill_window(const Spectrum& task, ComplexRows<kSide / 2, kSide>& rows, float& variance) {
  Floats mass[kPerEight], sum[kPerEight], squares[kPerEight], energy[kPerEight];
  for (int v = 0; v < kPerEight; ++v) mass[v] = sum[v] = squares[v] = energy[v] = splat(0);
  each_windowed<kSide>(task, [&](int v, int, int, Floats window, Floats value) {
    mass[v] = add(mass[v], window), sum[v] = add(sum[v], mul(window, value));
    squares[v] = add(squares[v], mul(window, window));
  });
  const Floats mean = splat(total(sum) / (total(mass) + 1e-9f));
  each_windowed<kSide>(task, [&](int v, int y, int x, Floats window, Floats value) {
    value = mul(window, sub(value, mean));
    energy[v] = add(energy[v], mul(value, value));
    store_floats(rows.values[y % (kSide / 2)][y / (kSide / 2)] + x, value);
  });
  variance = total(energy) / (total(squares) + 1e-9f);
  return total(energy);
}

template <int kSide>
float covariance_of(const Spectrum& task, float* lags) {
  constexpr int kHalf = kSide / 2, kPitch = Spectrum::kLags;
  ComplexRows<kHalf, kSide> rows;
  ComplexRows<kSide, kHalf> columns;
  float variance;
  const float energy = fill_window<kSide>(task, rows, variance);
  if (!(energy > 1e-20f)) return 0;
  const auto fold = [&](int sign) {
    for (int y = 1; y < kHalf; ++y) {
      const Complex by = turn(task, sign * y * (Spectrum::kTurn / (2 * kSide)));
      for (int x = 0; x < kSide; x += kVectorFloats) rows.set(y, x, times(rows.get(y, x), by));
    }
  };
  fold(1);
  rows.template transform<false>(task);
  rows.transpose_to(columns);
  columns.template transform<false>(task);
  const Floats unit = splat(1 / energy), least = splat(1e-9f);  // which keeps denormals away
  for (int y = 0; y < kSide; ++y)
    for (int x = 0; x < kHalf; x += kVectorFloats) {
      const Complex z = columns.get(y, x);
      columns.set(y, x, {add(mul(add(mul(z.re, z.re), mul(z.im, z.im)), unit), least), splat(0)});
    }
  columns.template transform<true>(task);
  columns.transpose_to(rows);
  rows.template transform<true>(task);
  fold(-1);

  const float scale = (1 - task.prior_share) / rows.values[0][0][0];
  const Floats share = splat(task.prior_share);
  for (int y = -task.reach; y <= task.reach; ++y) {
    const int wrapped = y & (kSide - 1);
    const float* own = rows.values[wrapped % kHalf][wrapped / kHalf];
    const Floats weight = splat(y < 0 ? -scale : scale);
    for (int x = -kPitch / 2; x < kPitch / 2; x += kVectorFloats) {
      const Floats prior = mul(share, load_floats(task.prior + y * kPitch + x));
      store_floats(lags + y * kPitch + x,
                   add(mul(weight, load_floats(own + (x & (kSide - 1)))), prior));
    }
  }
  return variance;
}

float local_covariance(const Spectrum& task, float* lags) {
  return task.side == 32 ? covariance_of<32>(task, lags) : covariance_of<64>(task, lags);
}

}  // namespace
}  // namespace patchmend
