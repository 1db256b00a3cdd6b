// Small symmetric systems, solved by the kernels. A general library spends longer on arranging
// them than on their arithmetic.
#pragma once

#include <Eigen/Core>
#include <vector>

namespace patchmend {

class Cholesky {
 public:
  using Values = std::vector<Eigen::Array4f>;  // four right-hand sides at once

  // Starts a system of zeros. Only its lower triangle counts.
  void reset(int size);
  float* column(int j) { return &lower_[size_t(j * pitch_)]; }
  // The distance between the columns, also of samples.
  int pitch() const { return pitch_; }
  // Adds S S' for `count` columns, which are zero beyond the system's size.
  void add_scatter(const float* samples, int count);

  // False if the system is not positive definite.
  bool factorise();
  void solve(Values& values) const;

 private:
  int size_ = 0, padded_ = 0, pitch_ = 0;  // the identity pads it to a multiple of four
  std::vector<float> lower_;
};

}  // namespace patchmend
