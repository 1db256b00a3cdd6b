#include "source/lucas_kanade.hpp"

#include <Eigen/Core>

namespace patchmend {
namespace {

using Vector = Eigen::Matrix<float, 8, 1>;
using Matrix = Eigen::Matrix<float, 8, 8>;

// Gauss-Jordan steps on whole columns, which at this size take a fraction of a factorisation's
// time. The matrix is symmetric and positive definite.
Vector solved(Matrix matrix, Vector right) {
  for (int k = 0; k < 8; ++k) {
    Vector share = matrix.col(k) / matrix(k, k);
    share[k] = 0;
    for (int j = k + 1; j < 8; ++j) matrix.col(j) -= share * float(matrix(k, j));
    right -= share * float(right[k]);
  }
  return right.cwiseQuotient(matrix.diagonal());
}

}  // namespace

Transform lucas_kanade(Transform map, const LucasKanadeOptions& options, const Model& model) {
  Vector moved = Vector::Zero(), held = Vector::Constant(options.shape_held);
  held[2] = held[5] = options.shift_held;
  float offset = 0;
  for (int left = options.most_steps; left > 0; --left) {
    const std::optional<Linearisation> samples = model(map, offset);
    if (!samples) break;
    Eigen::Matrix<float, 10, 10, Eigen::RowMajor> sums;
    kernels().normal_equations(samples->residuals, samples->count, sums.data());
    Matrix hessian = sums.topLeftCorner<8, 8>().selfadjointView<Eigen::Lower>();
    Vector gradient = sums.block<1, 8>(9, 0).transpose();
    const Vector mean = sums.block<1, 8>(8, 0).transpose();
    const float mass = sums(8, 8), residual = sums(9, 8);
    hessian -= mean * mean.transpose() / mass;  // eliminates the offset
    gradient -= mean * (residual / mass);
    const float unit =
        samples->noise_variance.value_or((hessian(2, 2) + hessian(5, 5)) / 2 + 1e-3f * mass);
    hessian.diagonal() += unit * (held.array() + options.damping).matrix();
    const Vector step = solved(hessian, gradient - unit * held.cwiseProduct(moved));
    if (!(step.norm() < options.spread)) break;
    offset += (residual - mean.dot(step)) / mass;
    moved += step;
    Transform update;
    for (size_t k = 0; k < 8; ++k) update.m[k] += step[Eigen::Index(k)] / options.spread;
    map = map * update;
    if (step.cwiseAbs().maxCoeff() < options.converged) break;
  }
  return map;
}

}  // namespace patchmend
