#include "montage/survey.hpp"

namespace patchmend {

std::array<double, kTraits> survey(const Montage& montage) {
  std::array<double, kTraits> sums{};
  double area = 0;
  montage.hole.each([&](Point p) {
    const Label label = montage.labels[p];
    if (label < 0) return;
    for (const Point step : kNeighbours)
      sums[montage.labels[p + step] < 0 ? kBoundarySeams : kInnerSeams] +=
          montage.seam(p, p + step) / kCostUnit;
    sums[kBrokenLines] += montage.line_cost(label, p) / kCostUnit;
    sums[kResampled] += !montage.transform(label).exact();
    sums[kTexture] += texture(montage.shown[p]), ++area;
  });
  for (double& sum : sums) sum /= area;
  return sums;
}

}  // namespace patchmend
