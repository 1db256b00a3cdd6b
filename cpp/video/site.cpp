#include "video/site.hpp"

#include "core/morphology.hpp"
#include "motion/inverse_search.hpp"

namespace patchmend {
namespace {

// Lengths are in pixels of the fine level. Views are aligned on kLeastRadius of them around a hole,
// plus kRadius times its depth. More aligns more steadily, and takes longer.
constexpr int kLeastRadius = 12;
constexpr float kRadius = 0.3f;
// Colours are compared on every second row within this many of the hole.
constexpr int kRing = 5;
// A view is warped up to this many pixels of each level into the hole, where a patch may move to.
constexpr int kCoarseOverlap = 4, kFineOverlap = 2;
// A spatial fill is expected to have a squared error, in grey steps, of
//
//   kSpatial * roughness^kByRoughness * (1 + variety)^kByVariety * depth^kByDepth,
//
// where the variety is the variance of the colours in the ring
// nearby. These were fitted to the errors of `auto` on frames of real clips.
constexpr float kSpatial = 0.45f, kByRoughness = 0.5f, kByVariety = 0.57f, kByDepth = 0.55f;
// This is added, so that no error counts as large that nobody would see.
constexpr float kLeastVariance = 2;

Region ring_of(const Footage& frame, const Region& hole, int level) {
  const Region wide = hole.dilated(kRing << level);
  const Box box = wide.box();
  std::vector<Box> rows;
  for (int y = box.top; y < box.bottom; y += 2 << level)
    rows.push_back({y, box.left, y + 1, box.right});
  return ((wide & Region(rows)) | hole.dilated(1)) & frame.source.within(box);
}

// Its box is that of `outer`, so it holds the hole even if that reaches across the frame.
Surround surround_of(View<const float> luma, int level, const Region& outer, const Region& inner) {
  const Region near = outer - inner;
  std::vector<Box> runs;
  for (const auto [y, left, right] : near.runs())
    if (y % (1 << level) == 0) runs.push_back((Box{y, left, y + 1, right} >> level) & luma.box);
  Surround made{level, Region(runs), Image<float>(outer.box() >> level, 1, NAN)};
  for (const auto [y, left, right] : made.near.runs())
    std::copy(luma.at({y, left}), luma.at({y, right}), made.luma.at({y, left}));
  return made;
}

Surround coarse_surround(const Site& site) {
  const int level = std::min(site.fine_level + 1, site.frame.luma.coarsest());
  const Region inner = site.hole.eroded(kCoarseOverlap << level, site.frame.pixels.box);
  return surround_of(site.frame.luma[level], level, site.near, inner);
}

Surround fine_surround(const Site& site) {
  const int level = site.fine_level;
  const Box frame = site.frame.pixels.box;
  const Region outer = site.hole.dilated((kRing + 1) << level).within(frame);
  return surround_of(site.own.luma(level), level, outer,
                     site.hole.eroded(kFineOverlap << level, frame));
}

Region near_to(const Region& hole, Box frame, int level) {
  const int radius = (kLeastRadius << level) + int(kRadius * float(hole.depth(frame)));
  return hole.dilated(radius).within(frame);
}

}  // namespace

Site::Site(Context& context, const Footage& own_frame, const Units& frame_units, const Region& part)
    : frame(own_frame),
      units(frame_units),
      cell_level(frame.cell_level),
      fine_level(cell_level - kSearchCell),
      hole(part),
      near(near_to(hole, frame.pixels.box, fine_level)),
      ring(ring_of(frame, hole, fine_level)),
      hole_area(size_t(hole.area())),
      ring_area(size_t(ring.area())),
      cells((near.box() >> cell_level).grown(2)),
      own(frame, units, hole.dilated((kRing << fine_level) + lag() + Sheet::kReach), 1),
      hole_pixels(cells),
      ring_weights(cells),
      depth(cells),
      roughness(cells),
      spatial_variance(cells, 1, kLeastVariance) {
  list_cells();
  Image<float> contrast;
  context.side_by_side([&] { fine = fine_surround(*this), measure_depth(); },
                       [&] { coarse = coarse_surround(*this), contrast = measure_contrast(); });
  for (const Point p : judged)
    spatial_variance[p] += kSpatial * contrast[p] * std::pow(depth[p], kByDepth);
}

float Site::mean_around(const Image<float>& sums, Point p, int radius) const {
  float sum = 0, pixels = 0;
  (Box::around(p, radius) & cells).each([&](Point q) { sum += sums[q], pixels += hole_pixels[q]; });
  return sum / pixels;
}

void Site::list_cells() {
  each_in_hole([&](Point p, size_t) { ++hole_pixels[p >> cell_level]; });
  each_in_ring([&](Point p, size_t) { ring_weights[p >> cell_level] += ring_unit(); });
  Image<uint8_t> corners(cells);
  const Point half{1 << cell_level >> 1, 1 << cell_level >> 1};
  for (const Region* region : {&hole, &ring})
    for (const auto [y, left, right] : region->runs())
      std::fill(corners.at((Point{y, left} - half) >> cell_level),
                corners.at((Point{y, right - 1} - half) >> cell_level) + 1, 1);
  between = points(corners, 1);
  cells.grown(-1).each([&](Point p) {
    float around = 0;
    Box::around(p, 1).each([&](Point q) { around += hole_pixels[q]; });
    if (around > 0) judged.push_back(p);
  });
}

// In city blocks, by a sweep down and one up.
void Site::measure_depth() {
  const Box box = fine.luma.box;
  const float far = float(std::max(box.height(), box.width()));
  Image<float> apart(box.grown(1), 1, far), counts(cells);
  box.each([&](Point p) { apart[p] = std::isnan(fine.luma[p]) ? far : 0; });
  const auto& runs = hole.runs();
  for (const int way : {1, -1})
    for (size_t i = 0; i < runs.size(); ++i) {
      const auto [y, left, right] = runs[way > 0 ? i : runs.size() - 1 - i];
      const int first = left >> fine_level, last = (right - 1) >> fine_level;
      for (int k = 0; k <= last - first; ++k) {
        const Point p{y >> fine_level, way > 0 ? first + k : last - k};
        apart[p] = std::min({apart[p], 1 + apart[p - Point{way, 0}], 1 + apart[p - Point{0, way}]});
        if (way < 0) depth[p >> kSearchCell] += apart[p], ++counts[p >> kSearchCell];
      }
    }
  for (const Point p : judged) depth[p] = std::max(1.0f, depth[p] / std::max(counts[p], 1.0f));
}

// Sets the roughness, and returns the factors of a spatial fill's variance that come from the ring.
Image<float> Site::measure_contrast() {
  enum { kSquares, kRoughness, kSteps };
  const int packs = units.packs();
  const float per_channel = 1 / float(units.channels()), unit = ring_unit();
  Field sums(cells, 1, Four::Zero());
  Image<float> contrast(cells);
  for (int k = 0; k < packs; ++k) {
    Field colours(cells, 1, Four::Zero());
    each_in_ring([&](Point p, size_t) {
      const Four& value = own.values.at(p)[k];
      Four terms = four(unit * value.square().sum(), 0);
      for (const Point q : {p + Point{0, lag()}, p + Point{lag(), 0}})
        if (own.variances[q] == 0)
          terms += four(0, (value - own.values.at(q)[k]).square().sum(), float(k == 0));
      colours[p >> cell_level] += unit * value, sums[p >> cell_level] += terms;
    });
    const Field mean = spread(colours, ring_weights);
    for (const Point p : judged) contrast[p] -= mean[p].square().sum();
  }
  cells.each([&](Point p) {
    if (Four& sum = sums[p]; sum[kSteps] > 0)
      sum[kRoughness] = ring_weights[p] * std::log(1 + per_channel * sum[kRoughness] / sum[kSteps]);
  });
  const Field nearby = spread(sums, ring_weights);
  for (const Point p : judged) {
    const float variety = per_channel * std::max(contrast[p] + nearby[p][kSquares], 0.0f);
    roughness[p] = std::exp(nearby[p][kRoughness]);
    contrast[p] =
        std::exp(kByRoughness * nearby[p][kRoughness] + kByVariety * std::log(1 + variety));
  }
  return contrast;
}

}  // namespace patchmend
