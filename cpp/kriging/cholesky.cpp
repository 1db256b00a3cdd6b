#include "kriging/cholesky.hpp"

#include "simd/kernels.hpp"

namespace patchmend {

void Cholesky::reset(int size) {
  size_ = size, padded_ = (size + 3) / 4 * 4, pitch_ = (size + 7) / 8 * 8;
  lower_.assign(size_t(padded_ * pitch_), 0);
  for (int j = size; j < padded_; ++j) column(j)[j] = 1;
}

void Cholesky::add_scatter(const float* samples, int count) {
  kernels().add_scatter(samples, count, padded_, pitch_, lower_.data());
}

bool Cholesky::factorise() { return kernels().factorise(lower_.data(), padded_, pitch_); }

// Four columns at a time. The diagonal holds its reciprocals.
void Cholesky::solve(Values& values) const {
  using Four = Eigen::Array4f;
  values.resize(size_t(padded_), Four::Zero());
  Four* x = values.data();
  const int size = padded_, pitch = pitch_;
  for (int j = 0; j < size; j += 4) {
    const float *a = &lower_[size_t(j * pitch)], *b = a + pitch, *c = b + pitch, *d = c + pitch;
    const Four p = x[j] * a[j], q = (x[j + 1] - a[j + 1] * p) * b[j + 1],
               r = (x[j + 2] - a[j + 2] * p - b[j + 2] * q) * c[j + 2],
               s = (x[j + 3] - a[j + 3] * p - b[j + 3] * q - c[j + 3] * r) * d[j + 3];
    x[j] = p, x[j + 1] = q, x[j + 2] = r, x[j + 3] = s;
    for (int i = j + 4; i < size; ++i) x[i] -= (a[i] * p + b[i] * q) + (c[i] * r + d[i] * s);
  }
  for (int j = size - 4; j >= 0; j -= 4) {
    const float *a = &lower_[size_t(j * pitch)], *b = a + pitch, *c = b + pitch, *d = c + pitch;
    Four p = x[j], q = x[j + 1], r = x[j + 2], s = x[j + 3];
    for (int i = size - 1; i >= j + 4; --i)
      p -= a[i] * x[i], q -= b[i] * x[i], r -= c[i] * x[i], s -= d[i] * x[i];
    x[j + 3] = s *= d[j + 3];
    x[j + 2] = r = (r - c[j + 3] * s) * c[j + 2];
    x[j + 1] = q = (q - b[j + 3] * s - b[j + 2] * r) * b[j + 1];
    x[j] = (p - a[j + 3] * s - a[j + 2] * r - a[j + 1] * q) * a[j];
  }
  values.resize(size_t(size_));
}

}  // namespace patchmend
