// The kernels of the offset prior, the colour prior and saliency.
#include "case.hpp"

namespace patchmend {
namespace {

bool check_add_block_distances(Case c) {
  const int count = c.count(100);
  std::vector<uint32_t> planes;
  for (size_t i = 0; i < c.a.size(); i += 2) planes.push_back(c.a[i] | c.a[i + 1] << 16);
  std::vector<PairTerm> terms;
  for (int t = 0; t < c.rows; ++t)
    terms.push_back({c.random.below(800), uint32_t(c.b[2 * t] | c.b[2 * t + 1] << 16)});
  const std::vector<float> allowed = c.floats(128, 0, 1);
  std::vector<float> ssds(128, 5), masses(128, 7);
  kernels().add_block_distances(planes.data(), terms.data(), c.rows, allowed.data(), 0.25f, 3,
                                count, ssds.data(), masses.data());
  for (int x = 0; x < 128; ++x) {
    double sum = 0;
    for (int k = 0; k < 2 * c.rows; ++k)
      sum += std::pow(c.a[2 * (terms[k / 2].offset + x) + k % 2] - c.b[k], 2);
    const double share = x < count ? allowed[x] : 0;
    if (!close(ssds[x], 5 + share * sum / 4) || !close(masses[x], 7 + share * 3)) return false;
  }
  return true;
}

bool check_offset_factors(Case c) {
  const std::vector<float> values = c.floats(400, 0, 900);
  std::vector<WeightedSums> sectors;
  for (int k = 0; k < c.rows; ++k)
    sectors.push_back({&values[k], &values[100 + k], float(c.random.uniform())});
  const int first = c.count(9), count = kScanWidth * c.chunks;
  float found[200];
  kernels().offset_factors(sectors.data(), c.rows, first, count, 40, 2, 9, 0.3f, found);
  for (int i = first; i < first + count; ++i) {
    double ssd = 40, mass = 2;
    for (const WeightedSums& sector : sectors)
      ssd += sector.weight * sector.ssds[i], mass += sector.weight * sector.masses[i];
    if (!close(found[i], std::pow((ssd / mass + 9) * 0.3, 1.75))) return false;
  }
  return true;
}

bool check_nearest_centres(Case c) {
  CentreTable table;
  for (int k = 0; k < CentreTable::kCount; ++k) {
    table.keys[k] = uint32_t((1 << 30) + k);
    for (int byte = 0; byte < 6; ++byte) {
      const int value = c.b[6 * k + byte];
      table.keys[k] += uint32_t(64 * value * value),
          table.pairs[byte / 2][k][byte % 2] = int16_t(-128 * value);
    }
  }
  uint8_t found[kRows];
  kernels().nearest_centres(table, c.a.data(), c.rows, found);
  for (int i = 0; i < c.rows; ++i) {
    double squares[CentreTable::kCount] = {};
    for (int k = 0; k < 6 * CentreTable::kCount; ++k)
      squares[k / 6] += std::pow(c.a[8 * i + k % 6] - c.b[k], 2);
    if (found[i] != std::min_element(squares, std::end(squares)) - squares) return false;
  }
  return true;
}

bool check_least_distances(Case c) {
  const std::vector<uint32_t> pixels = as_words<uint32_t>(c.a), penalties(c.b.begin(), c.b.end());
  std::vector<ptrdiff_t> offsets;
  for (int k = 0; k < c.rows; ++k) offsets.push_back(c.random.within(100));
  int32_t found[32];
  kernels().least_distances(&pixels[100], &penalties[100], offsets.data(), c.rows, 8 * c.chunks,
                            found);
  for (int i = 100; i < 100 + 8 * c.chunks; ++i) {
    double least = 255;
    for (const ptrdiff_t offset : offsets) {
      double square = penalties[i + offset];
      for (int k = 0; k < 4; ++k) square += std::pow(c.a[4 * i + k] - c.a[4 * (i + offset) + k], 2);
      least = std::min(least, std::ceil(std::sqrt(square)));
    }
    if (found[i - 100] != least) return false;
  }
  return true;
}

}  // namespace

Checks prior_checks() {
  return {check_add_block_distances, check_offset_factors, check_nearest_centres,
          check_least_distances};
}

}  // namespace patchmend
