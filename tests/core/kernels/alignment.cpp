// The kernels that compare scattered samples with a transformed source.
#include "case.hpp"

namespace patchmend {
namespace {

bool check_project_and_locate(Case c) {
  const int count = 8 * c.count(8);
  const std::vector<float> d = c.floats(8, -1, 1), y = c.floats(count, -9, 60),
                           x = c.floats(count, -9, 70);
  const Projection map{{1 + d[0] / 5, d[1] / 5, 9 * d[2], d[3] / 5, 1 + d[4] / 5, 9 * d[5],
                        d[6] / 150, d[7] / 150, 1},
                       50,
                       60,
                       64};
  int32_t nearest[64], corner[64];
  float down[64], across[64];
  kernels().project(map, y.data(), x.data(), count, nearest);
  kernels().locate(map, y.data(), x.data(), count, corner, down, across);
  const auto index = [](double row, double column) {
    return row < 0 || row >= 50 || column < 0 || column >= 60 ? -1 : 64 * int(row) + int(column);
  };
  for (int i = 0; i < count; ++i) {
    const auto times = [&](int k) {
      return double(map.m[k]) * y[i] + double(map.m[k + 1]) * x[i] + map.m[k + 2];
    };
    const double row = times(0) / times(6), column = times(3) / times(6), doubt = 1e-3;
    if (std::abs(std::remainder(row, 0.5)) < doubt || std::abs(std::remainder(column, 0.5)) < doubt)
      continue;  // floats may round to either side
    if (nearest[i] != index(row + 0.5, column + 0.5) || corner[i] != index(row, column))
      return false;
    if (corner[i] >= 0 &&
        std::hypot(int(row) + down[i] - row, int(column) + across[i] - column) > doubt)
      return false;
  }
  return true;
}

bool check_weighted_ssd(Case c) {
  const int count = 8 * c.count(20);
  const std::vector<float> weights = c.floats(count, 0, 3);
  double sum = 0, mass = 0;
  for (int i = 0; i < count; ++i) {
    c.a[8 * i + 7] = c.b[8 * i + 7] = 1;
    if (c.random.below(4) == 0)
      std::fill_n(&c.b[8 * i], 8, 0);
    else
      sum += weights[i] * c.pixel_squares(8 * i), mass += weights[i];
  }
  float found[2];
  kernels().weighted_ssd(as_words<uint64_t>(c.a).data(), as_words<uint64_t>(c.b).data(),
                         weights.data(), count, found);
  return close(found[0], sum) && close(found[1], mass);
}

bool check_normal_equations(Case c) {
  const int count = 8 * c.count(40);
  const auto y = c.floats(count, -1, 1), x = c.floats(count, -1, 1), down = c.floats(count, 0, 1),
             across = c.floats(count, 0, 1), wanted = c.floats(count, 0, 255),
             weight = c.floats(count, 0, 2), slope = c.floats(4, -2, 2);
  const std::vector<uint32_t> corners = as_words<uint32_t>(c.a);
  const float offset = 3, outlier = 20;
  double expected[10][10] = {};
  for (int i = 0; i < count; ++i) {
    const auto bilinear = [at = &c.a[4 * i]](double v, double u) {
      return (1 - v) * ((1 - u) * at[0] + u * at[1]) + v * ((1 - u) * at[2] + u * at[3]);
    };
    const double dy = bilinear(1, across[i]) - bilinear(0, across[i]),
                 dx = bilinear(down[i], 1) - bilinear(down[i], 0);
    const double gy = dy * slope[0] + dx * slope[2], gx = dy * slope[1] + dx * slope[3];
    const double outward = -gy * y[i] - gx * x[i],
                 residual = wanted[i] - bilinear(down[i], across[i]) - offset;
    const double values[10] = {gy * y[i],      gy * x[i],      gy, gx * y[i], gx * x[i], gx,
                               outward * y[i], outward * x[i], 1,  residual};
    for (int k = 0; k < 100; ++k)
      expected[k / 10][k % 10] +=
          weight[i] / (1 + std::pow(residual / outlier, 2)) * values[k / 10] * values[k % 10];
  }
  float found[100];
  std::vector<float> out(size_t(4 * count));
  const Residuals residuals{y.data(),    x.data(),        &out[0],
                            &out[count], &out[2 * count], &out[3 * count]};
  kernels().bilinear_residuals({down.data(),
                                across.data(),
                                corners.data(),
                                wanted.data(),
                                weight.data(),
                                {slope[0], slope[1], slope[2], slope[3]},
                                offset,
                                outlier},
                               count, residuals);
  kernels().normal_equations(residuals, count, found);
  for (int i = 0; i < 10; ++i)
    for (int j = 0; j <= i; ++j)
      if (std::abs(found[10 * i + j] - expected[i][j]) >
          1e-3 * std::sqrt(expected[i][i] * expected[j][j]))
        return false;
  return true;
}

}  // namespace

Checks alignment_checks() {
  return {check_project_and_locate, check_weighted_ssd, check_normal_equations};
}

}  // namespace patchmend
