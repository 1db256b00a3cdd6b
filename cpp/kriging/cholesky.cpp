#include "kriging/cholesky.hpp"

#include <cmath>

#include "simd/kernels.hpp"

namespace patchmend {

void Cholesky::reset(int size) { lower_.setZero(size + kSpareRows, size); }

void Cholesky::add_gram_column(const Eigen::MatrixXf& matrix, int columns, int column, float sign) {
  const int rows = (int(lower_.cols()) - column + kSpareRows) / 8 * 8;
  kernels().add_gram_column(matrix.data(), matrix.rows(), columns, column, sign, column, rows,
                            lower_.col(column).data());
}

void Cholesky::add_scatter(const Eigen::MatrixXf& samples) {
  for (int j = 0; j < lower_.cols(); ++j) add_gram_column(samples, int(samples.cols()), j, 1);
  lower_.bottomRows<kSpareRows>().setZero();
}

bool Cholesky::factorise() {
  for (int j = 0; j < lower_.cols(); ++j) {
    add_gram_column(lower_, j, j, -1);
    if (!(lower_(j, j) > 0)) return false;
    lower_.col(j).segment(j, lower_.cols() - j) *= 1 / std::sqrt(lower_(j, j));
  }
  return true;
}

void Cholesky::solve(Values& values) const {
  const int size = int(lower_.cols());
  Eigen::Array4f* x = values.data();
  for (int j = 0; j < size; ++j) {
    const Eigen::Array4f known = x[j] /= lower_(j, j);
    for (int i = j + 1; i < size; ++i) x[i] -= lower_(i, j) * known;
  }
  for (int j = size - 1; j >= 0; --j) {
    const Eigen::Array4f known = x[j] /= lower_(j, j);
    for (int i = 0; i < j; ++i) x[i] -= lower_(j, i) * known;
  }
}

}  // namespace patchmend
