// The kernels that compare, add and resample patches.
#include "case.hpp"

namespace patchmend {
namespace {

bool check_distance(Case c) {
  std::vector<uint8_t> mask(c.a.size());
  uint32_t expected = 0;
  for (int y = 0; y < c.rows; ++y)
    for (int at = y * kStride; at < y * kStride + c.chunks * kChunk; ++at)
      if ((mask[at] = uint8_t(255 * c.random.below(2)))) expected += c.square(at);
  const PatchRows patch{c.a.data(), kStride, mask.data(), kStride, c.rows, c.chunks};
  return kernels().distance(patch, c.b.data(), kStride) == expected;
}

bool check_scan(Case c) {
  const std::vector<uint16_t> planes(c.a.begin(), c.a.end()), start(kScanWidth, 5);
  std::vector<ScanTerm> terms;
  for (int t = 0; t < 4 * c.chunks; ++t) terms.push_back({c.random.below(1000), c.b[t]});
  const int limit = int(c.random.below(65536));
  uint16_t sums[kScanWidth];
  const bool alive =
      kernels().scan(planes.data(), start.data(), terms.data(), int(terms.size()), limit, sums);
  bool any = false;
  for (int x = 0; x < kScanWidth; ++x) {
    int sum = 5;
    for (const auto [offset, value] : terms)
      sum += (planes[offset + x] - value) * (planes[offset + x] - value);
    any |= std::min(sum, 65535) <= limit;
    if (alive && sums[x] != std::min(sum, 65535)) return false;
  }
  return alive == any;
}

bool check_weighted_distance(Case c) {
  std::vector<float> weights;
  double sum = 0, mass = 0;
  for (int y = 0; y < c.rows; ++y)
    for (int at = y * kStride; at < y * kStride + c.chunks * kChunk; at += 8) {
      weights.insert(weights.end(), 2, float(c.random.uniform()));
      if ((c.a[at + 7] | c.b[at + 7]) < 128)
        sum += weights.back() * c.pixel_squares(at), mass += weights.back();
    }
  const float found = kernels().weighted_distance(c.a.data(), c.b.data(), kStride, weights.data(),
                                                  c.rows, c.chunks);
  return mass > 0 ? std::abs(found - sum / mass) <= 1e-5 * found : found == -1;
}

bool check_pixel_distances(Case c) {
  int32_t found[16];
  kernels().pixel_distances(reinterpret_cast<uint64_t*>(c.a.data()),
                            reinterpret_cast<uint64_t*>(c.b.data()), 16, 2.5f, found);
  for (int i = 0; i < 16; ++i)
    if (found[i] != int(std::ceil(std::sqrt(float(c.pixel_squares(8 * i))) * 2.5f))) return false;
  return true;
}

bool check_pixel_costs(Case c) {
  int32_t found[16];
  kernels().pixel_costs(reinterpret_cast<uint64_t*>(c.a.data()),
                        reinterpret_cast<uint64_t*>(c.b.data()), 16, {2.5f, 7.5f, 0.125f}, found);
  for (int i = 0; i < 16; ++i) {
    const double d = std::ceil(std::sqrt(float(c.pixel_squares(8 * i))) * 2.5f);
    if (found[i] != int(7.5 + d + d * d / 8)) return false;
  }
  return true;
}

bool check_accumulate(Case c) {
  const float weights[8] = {1, 2, 3, 4, 5, 6, 7, 0.5f};
  std::vector<float> sums(c.b.begin(), c.b.end());
  kernels().accumulate(c.a.data(), kStride, sums.data(), kStride, c.rows, c.chunks, weights);
  for (int at = 0; at < kStride * kRows; ++at) {
    const bool inside = at / kStride < c.rows && at % kStride < 8 * c.chunks;
    if (sums[at] != c.b[at] + (inside ? weights[at % 8] * c.a[at] : 0)) return false;
  }
  return true;
}

bool check_weigh_rows(Case c) {
  const int bytes = 7 + c.count(9);
  const std::vector<float> weights = c.floats(4, 0, 1);
  float found[16];
  kernels().weigh_rows(c.a.data(), kStride, bytes, weights.data(), found);
  for (int x = 0; x < bytes; ++x) {
    double sum = 0;
    for (int y = 0; y < 4; ++y) sum += weights[y] * c.a[y * kStride + x];
    if (!close(found[x], sum)) return false;
  }
  return true;
}

}  // namespace

Checks patch_checks() {
  return {check_distance,    check_scan,       check_weighted_distance, check_pixel_distances,
          check_pixel_costs, check_accumulate, check_weigh_rows};
}

}  // namespace patchmend
