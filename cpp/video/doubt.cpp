#include "video/doubt.hpp"

#include "video/mean.hpp"

namespace patchmend {
namespace {

// A cell's doubt is the mean's variance over a spatial fill's, averaged over the cells within
// kAround. No pixel counts for more than kMostDoubt.
constexpr int kAround = 2;
constexpr float kMostDoubt = 12;
// In a thin hole a spatial fill is accurate and steady. It is made where the doubt is over
// kThinDoubt, if that is more than kLeastThin of the thin pixels. Lower bounds take longer.
constexpr float kThinDoubt = 1, kLeastThin = 0.02f;
// In a wide hole it is slow, and differs from frame to frame. So it is made only once the doubt is
// over kWideDoubt in kLeastWide of the wide pixels. Then all that has a doubt over kRenewed is
// filled afresh, since what is left of an old fill would be continued by the new one.
constexpr float kWideDoubt = 3, kLeastWide = 0.25f, kRenewed = 0.6f;
// A wide fill is plainly wrong, and not just stale, if the same holds for this doubt.
constexpr float kPlainlyWrong = 4.5f;
// Where the camera stands still, what a passer-by has brought along must not be trusted more than
// what was there before, or it would stay. So it is remembered with the variance of what stands
// still, up to this many times a spatial fill's.
constexpr float kDisturbed = 2.5f;
// The spatial fill sets in while the doubt rises by another 1 / kOnset of its bound.
constexpr float kOnset = 3;

Image<float> doubts(const Site& site, const Mean& mean) {
  Image<float> sums(site.cells), doubt(site.cells);
  site.each_in_hole([&](Point p, size_t i) {
    const Point cell = p >> site.cell_level;
    sums[cell] += std::min(mean.variance(i) / site.spatial_variance[cell], kMostDoubt);
  });
  for (const Point p : site.judged) doubt[p] = site.mean_around(sums, p, kAround);
  return doubt;
}

// The share of some cells' pixels that have a doubt over the bound.
float share_over(const Site& site, const Image<float>& doubt, const std::vector<Point>& cells,
                 float bound) {
  float all = 0, over = 0;
  for (const Point p : cells)
    all += site.hole_pixels[p], over += site.hole_pixels[p] * (doubt[p] > bound);
  return all > 0 ? over / all : 0;
}

}  // namespace

Doubt doubt_of(const Site& site, const Mean& mean, const Region& wide, bool blends,
               View<float> variances) {
  const int side = 1 << site.cell_level;
  const Region around_wide = wide.within(site.near.box()).dilated(2 * side);
  std::vector<Point> wide_cells, thin_cells;
  for (const Point p : site.judged)
    (around_wide.run_at(p * side) ? wide_cells : thin_cells).push_back(p);
  const Image<float> doubt = doubts(site, mean);
  const bool renews = share_over(site, doubt, wide_cells, kWideDoubt) > kLeastWide,
             mends = share_over(site, doubt, thin_cells, kThinDoubt) > kLeastThin;
  enum { kOverBound, kSpatial };
  Field cells(site.cells, 1, Four::Zero());
  for (const Point p : wide_cells)
    cells[p] = {renews * doubt[p] / kRenewed, site.spatial_variance[p], 0, 0};
  for (const Point p : thin_cells)
    cells[p] = {mends * doubt[p] / kThinDoubt, site.spatial_variance[p], 0, 0};

  Doubt found;
  Image<uint8_t> wanted(site.hole.box());
  Image<float> sums(site.cells);
  size_t i = 0;
  for (const Region::Run run : site.hole.runs())
    each_interpolated(cells, site.cell_level, run, [&](int x, const Four& here) {
      const float onset = std::clamp(kOnset * (here[kOverBound] - 1), 0.0f, 1.0f);
      float share = 1, variance = here[kSpatial];
      if (mean.has(i) && (blends || onset == 0)) {
        share = onset > 0 ? onset / (1 + weight_of(mean.variance(i) / here[kSpatial])) : 0;
        variance = share * here[kSpatial] + (1 - share) * mean.variance(i);
      }
      variance = std::max(variance, std::min(mean.still_variance(i), kDisturbed * here[kSpatial]));
      if (share > 0) wanted[{run.y, x}] = 1, found.shares.push_back(share);
      sums[Point{run.y, x} >> site.cell_level] += variance, ++i;
    });
  for (const Point p : site.judged)
    if (site.hole_pixels[p] > 0) variances[p] = sums[p] / site.hole_pixels[p];
  if (!found.shares.empty()) found.region = region_of(wanted, 0);
  if (renews && share_over(site, doubt, wide_cells, kPlainlyWrong) <= kLeastWide)
    found.stale = found.region & wide;
  return found;
}

}  // namespace patchmend
