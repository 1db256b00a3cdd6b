// Small symmetric systems, solved by the kernels. A general library spends longer on arranging
// them than on their arithmetic.
#pragma once

#include <Eigen/Core>
#include <vector>

namespace patchmend {

class Cholesky {
 public:
  using Values = std::vector<Eigen::Array4f>;  // four right-hand sides at once

  // Matrices have this many rows beyond those in use, and all their values are finite.
  static constexpr int kSpareRows = 7;

  // Starts a system of zeros. Only its lower triangle counts.
  void reset(int size);
  float& operator()(int row, int column) { return lower_(row, column); }
  float largest_diagonal() const { return lower_.diagonal().maxCoeff(); }
  // Adds S S', where S is the first rows of `samples`.
  void add_scatter(const Eigen::MatrixXf& samples);

  // False if the system is not positive definite.
  bool factorise();
  void solve(Values& values) const;

 private:
  void add_gram_column(const Eigen::MatrixXf& matrix, int columns, int column, float sign);

  Eigen::MatrixXf lower_;
};

}  // namespace patchmend
