// The kernels of kriging: its searches, its spectrum and its small systems.
#include <numbers>

#include "case.hpp"

namespace patchmend {
namespace {

bool check_shift_costs(Case c) {
  const std::vector<float> ours(c.a.begin(), c.a.end()), others(c.b.begin(), c.b.end());
  std::vector<uint8_t> flags;
  for (const uint8_t byte : c.a) flags.push_back(byte & 1);
  std::vector<int32_t> places;
  for (int i = 0; i < c.rows + 3; ++i) places.push_back(100 + int(c.random.below(1000)));
  const ShiftTerm terms[] = {{ours.data(), places.data(), c.rows, 0.5f},
                             {others.data(), places.data() + c.rows, 3, 2}};
  const ShiftCost cost{terms, 2, 7, flags.data(), places.data(), c.rows, 0.25f};
  const ShiftRow rows[] = {{c.random.within(100), 1}, {c.random.within(100), 1.5f}};
  float found[2 * kScanWidth];
  kernels().shift_costs(cost, rows, 2, found);
  for (int k = 0; k < 2 * kScanWidth; ++k) {
    const ptrdiff_t shift = rows[k / kScanWidth].shift + k % kScanWidth;
    double sum = 7, flagged = 0;
    for (const ShiftTerm& term : terms)
      for (const int32_t* at = term.places; at < term.places + term.count; ++at)
        sum += term.weight * std::pow(term.values[*at + shift] - term.values[*at], 2);
    for (int i = 0; i < c.rows; ++i) flagged += flags[places[i] + shift];
    if (!close(found[k], sum * (1 + 0.25 * flagged) * rows[k / kScanWidth].factor)) return false;
  }
  return true;
}

template <class Key, class Mark, class Counts>
bool marks_the_least(Case& c, const std::vector<Key>& keys, Mark mark, Counts counts) {
  const int count = 64 * c.rows, wanted = c.count(80);
  std::vector<Key> sorted;
  std::copy_if(keys.begin(), keys.begin() + count, std::back_inserter(sorted), counts);
  std::sort(sorted.begin(), sorted.end());
  uint64_t marks[kRows];
  mark(keys.data(), count, wanted, marks);
  for (int i = 0; i < count; ++i) {
    const bool is_least =
        counts(keys[i]) && keys[i] <= sorted[std::min(size_t(wanted), sorted.size()) - 1];
    if (bool(marks[i / 64] >> i % 64 & 1) != is_least) return false;
  }
  return true;
}

bool check_mark_least_bytes(Case c) {
  return marks_the_least(c, c.a, kernels().mark_least_bytes, [](int key) { return key < 255; });
}

bool check_mark_least_costs(Case c) {
  std::vector<float> keys = c.floats(64 * kRows, -20, 20);
  for (size_t i = 0; i < keys.size(); ++i)
    keys[i] = c.a[i] > 200 ? (c.b[i] & 1 ? NAN : -NAN) : c.a[i] == 9 ? INFINITY : std::exp(keys[i]);
  return marks_the_least(c, keys, kernels().mark_least_costs,
                         [](float key) { return std::isfinite(key); });
}

bool check_box_means(Case c) {
  const int width = 8 * c.chunks, radius = c.count(5);
  std::vector<float> values = c.floats(c.rows * width, 1, 2), found(values.size()),
                     scratch(2 * (width + 2 * radius));
  for (size_t i = 0; i < values.size(); ++i) values[i] = c.a[i] > 80 ? NAN : values[i];
  kernels().box_means(values.data(), c.rows, width, radius, scratch.data(), found.data());
  for (int at = 0; at < c.rows * width; ++at) {
    double sum = 0, count = 0;
    for (int k = 0; k < c.rows * width; ++k)
      if (std::abs(k / width - at / width) <= radius &&
          std::abs(k % width - at % width) <= radius && !std::isnan(values[k]))
        sum += values[k], ++count;
    if (count ? !close(found[at], sum / count, 1e-4) : !std::isnan(found[at])) return false;
  }
  return true;
}

bool check_local_covariance(Case c) {
  constexpr int kLags = Spectrum::kLags, kZero = kLags / 2 * (kLags + 1);
  const int side = c.chunks > 1 ? 32 : 64, reach = c.count(31), size = side * side;
  std::vector<float> values = c.floats(size, -1, 1), turns, lags(kLags * kLags);
  const std::vector<float> bell = c.floats(side, 0, 1), prior = c.floats(kLags * kLags, 0, 1);
  for (int k = 0; k < c.rows; ++k) values[c.random.below(size)] = NAN;
  for (int k = 0; k < Spectrum::kTurn; ++k) {
    const double angle = 2 * std::numbers::pi * k / Spectrum::kTurn;
    turns.push_back(float(std::cos(angle))), turns.push_back(float(std::sin(angle)));
  }
  const float variance = kernels().local_covariance(
      {values.data(), side, side, bell.data(), turns.data(), &prior[kZero], 0.25f, reach},
      &lags[kZero]);

  std::vector<double> window(size), part(size);
  double mass = 0, mean = 0, squares = 0, energy = 0, sum = 0;
  for (int k = 0; k < size; ++k)
    if (!std::isnan(values[k]))
      mass += window[k] = bell[k / side] * bell[k % side], mean += window[k] * values[k];
  for (int k = 0; k < size; ++k)
    if (!std::isnan(values[k]))
      part[k] = window[k] * (values[k] - mean / mass), energy += part[k] * part[k],
      squares += window[k] * window[k];
  const int down = c.random.within(reach), across = c.random.within(31);
  for (int k = 0; k < size; ++k) {
    const int y = k / side + down, x = (k % side + across + side) % side;
    sum += (y < 0 || y >= side ? -1 : 1) * part[k] * part[(y + side) % side * side + x];
  }
  const int at = kZero + down * kLags + across;
  return close(variance, energy / squares, 1e-4) &&
         std::abs(lags[at] - (0.75 * sum / energy + 0.25 * prior[at])) < 1e-4;
}

// The identity and a scatter are factorised, and the factor is multiplied out again.
bool check_scatter_and_factor(Case c) {
  const int size = 4 * c.count(9), pitch = (size + 7) / 8 * 8;
  const std::vector<float> samples = c.floats(c.rows * pitch, -1, 1);
  std::vector<float> lower(size * pitch);
  for (int j = 0; j < size; ++j) lower[j * pitch + j] = 1;
  kernels().add_scatter(samples.data(), c.rows, size, pitch, lower.data());
  std::vector<float> indefinite = lower;
  indefinite[c.random.below(size) * (pitch + 1)] = -1;
  if (kernels().factorise(indefinite.data(), size, pitch)) return false;
  if (!kernels().factorise(lower.data(), size, pitch)) return false;
  for (int j = 0; j < size; ++j) lower[j * pitch + j] = 1 / lower[j * pitch + j];
  for (int j = 0; j < size; ++j)
    for (int i = j; i < size; ++i) {
      double miss = i == j;
      for (int k = 0; k < c.rows; ++k) miss += samples[k * pitch + i] * samples[k * pitch + j];
      for (int k = 0; k <= j; ++k) miss -= lower[k * pitch + i] * lower[k * pitch + j];
      if (!(std::abs(miss) < 1e-4)) return false;
    }
  return true;
}

}  // namespace

Checks kriging_checks() {
  return {check_shift_costs, check_mark_least_bytes, check_mark_least_costs,
          check_box_means,   check_local_covariance, check_scatter_and_factor};
}

}  // namespace patchmend
