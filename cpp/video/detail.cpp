#include "video/detail.hpp"

namespace patchmend {
namespace {

// Detail is replaced from where the mean has this share of the ring's roughness, and wholly from
// half of that. More is sharper, and less steady.
constexpr float kSmooth = 0.6f;
// Where it is wholly replaced, the variance rises by this share, of at most a spatial fill's.
constexpr float kBlur = 0.3f;
// Nothing is done unless this share of the hole is so smooth.
constexpr float kLeastShare = 0.1f;
// Roughness is the mean over the cells within this many.
constexpr int kAround = 2;
// A score is raised to this power, so that mostly one offer gives the detail of a place.
constexpr float kWinner = 3;

enum { kSteps, kCount, kTrust };

// For each cell, the sums of the squared steps over Site::lag() pixels of a row, and of the
// weights.
Field sums_of(const Site& site, const Four* values, const float* variances) {
  Field sums(site.cells, 1, Four::Zero());
  const size_t packs = size_t(site.units.packs()), lag = size_t(site.lag());
  const float per_channel = 1 / float(std::min(4, site.units.channels()));
  size_t first = 0;
  for (const auto [y, left, right] : site.hole.runs()) {
    for (size_t i = first + lag, end = first + size_t(right - left); i < end; i += 2) {
      if (variances && !(variances[i] + variances[i - lag] < INFINITY)) continue;
      const float step =
          per_channel * (values[i * packs] - values[(i - lag) * packs]).square().sum();
      sums[Point{y, left + int(i - first)} >> site.cell_level] +=
          four(step, 1, variances ? 1 / variances[i] : 0);
    }
    first += size_t(right - left);
  }
  return sums;
}

Four sum_around(const Field& field, Point p, int radius) {
  Four sum = Four::Zero();
  (Box::around(p, radius) & field.box).each([&](Point q) { sum += field[q]; });
  return sum;
}

// For each cell, how much of the detail is to be replaced. It has no cells if nothing is.
Field amounts(const Site& site, const Four* values) {
  const Field sums = sums_of(site, values, nullptr);
  Field amount(site.cells, 1, Four::Zero());
  float pixels = 0;
  for (const Point p : site.judged) {
    const Four sum = sum_around(sums, p, kAround);
    const float ratio = (1 + sum[kSteps] / (sum[kCount] + 1e-6f)) / site.roughness[p];
    if (sum[kCount] > 0) amount[p].setConstant(std::clamp(2 - 2 * ratio / kSmooth, 0.0f, 1.0f));
    pixels += amount[p][0] * site.hole_pixels[p];
  }
  return pixels > kLeastShare * float(site.hole_area) ? std::move(amount) : Field{};
}

// For each cell, an offer's claim to give its detail.
Field scores(const Site& site, const Offer& offer) {
  const Field sums = sums_of(site, offer.values.data(), offer.variances.data());
  Field score(site.cells, 1, Four::Zero());
  for (const Point p : site.judged)
    if (const Four sum = sum_around(sums, p, kAround); sum[kCount] > 0) {
      const float rough = (1 + sum[kSteps] / sum[kCount]) / site.roughness[p],
                  alike = std::min(rough, 1 / std::sqrt(rough)),
                  trust = sum[kTrust] * site.spatial_variance[p];
      score[p].setConstant(std::pow(std::min(trust, 1e6f) * alike * alike, kWinner));
    }
  return score;
}

}  // namespace

void restore_detail(Context& context, const Site& site, const Offers& offers, Mean& mean) {
  Four* values = mean.values();
  const Field amount = offers.size() > 1 ? amounts(site, values) : Field{};
  if (amount.box.empty()) return;
  std::vector<std::vector<float>> weights(offers.size(), std::vector<float>(site.area()));
  context.parallel_for(offers.size(), [&](size_t k) {
    site.each_value(scores(site, *offers[k]), [&](Point, size_t i, const Four& score) {
      if (offers[k]->variances[i] < INFINITY) weights[k][i] = score[0];
    });
  });
  const size_t packs = size_t(site.units.packs());
  std::vector<Four> changes(site.hole_area);
  for (size_t j = 0; j < packs; ++j) {
    Field sums(site.cells, 1, Four::Zero()), low(site.cells, 1, Four::Zero());
    site.each_in_hole([&](Point p, size_t i) {
      Four sum = Four::Zero();
      float mass = 0;
      for (size_t k = 0; k < offers.size(); ++k)
        sum += weights[k][i] * offers[k]->values[i * packs + j], mass += weights[k][i];
      changes[i] = mass > 1e-20f ? Four(sum / mass - values[i * packs + j]) : Four::Zero();
      sums[p >> site.cell_level] += changes[i];
    });
    for (const Point p : site.judged) {
      float pixels = 0;
      Box::around(p, 1).each([&](Point q) { pixels += site.hole_pixels[q]; });
      low[p] = sum_around(sums, p, 1) / pixels;
    }
    site.each_value(low, [&](Point, size_t i, const Four& smooth) {
      if (i < site.hole_area) changes[i] -= smooth;
    });
    site.each_value(amount, [&](Point p, size_t i, const Four& share) {
      if (i >= site.hole_area) return;
      values[i * packs + j] += share * changes[i];
      if (j == 0)
        mean.raise_variance(
            i, kBlur * share[0] *
                   std::min(mean.variance(i), site.spatial_variance[p >> site.cell_level]));
    });
  }
}

}  // namespace patchmend
