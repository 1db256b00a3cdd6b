#include "masks/specks.hpp"

#include <Eigen/Core>
#include <cmath>

namespace patchmend {
namespace {

using enum SpeckCandidates::Measure;

// Parts are taken at these excesses, in grey steps.
constexpr int kThresholds[] = {14, 26, 48, 88};
// A part is a candidate if its peak is between these multiples of its threshold.
constexpr float kLeastPeak = 1.5f, kMostPeak = 6;
// Its peak must also be so many times the mean size of the excess around it. That spares most of
// the work in grain and texture.
constexpr float kLeastProminence = 3.5f;
// The surroundings reach so many pixels, and the area in which a crowd is counted so many.
constexpr int kNearReach = 11, kCrowdReach = 40;
// A speck is what lies within kEdgeReach pixels of a candidate and has kEdgeShare of its peak.
constexpr int kEdgeReach = 2;
constexpr float kEdgeShare = 0.33f;

template <class F>
void each_pixel(const Region& region, F&& visit) {
  for (const auto [y, left, right] : region.runs())
    for (int x = left; x < right; ++x) visit(Point{y, x});
}

Image<uint8_t> bends_of(Context& context, View<const uint8_t> grey) {
  Image<uint8_t> bends(grey.box);
  context.parallel_each(grey.box.grown(-1), 1, [&](Point p) {
    int sum = 4 * grey[p];
    for (const Point step : kNeighbours) sum -= grey[p + step];
    bends[p] = uint8_t(std::abs(sum) / 4);
  });
  return bends;
}

float top_hundredth(const Image<uint8_t>& values) {
  constexpr int64_t kStride = 7;
  std::array<int64_t, 256> counts{};
  for (int64_t i = 0; i < values.box.area(); i += kStride) ++counts[values.data[i]];
  size_t value = 255;
  for (int64_t above = counts[value]; value > 0 && 100 * kStride * above < values.box.area();)
    above += counts[--value];
  return float(value);
}

struct Planes {
  RgbView picture;
  View<const uint8_t> ground, bends;
  View<const int16_t> excess;
  bool dark;

  float flipped(int value) const { return float(dark ? 255 - value : value); }
  Eigen::Vector3f colour(Point p) const {
    const uint8_t* values = picture.at(p);
    return {flipped(values[0]), flipped(values[1]), flipped(values[2])};
  }
  // The mean of weigh(q) over a grid of samples around p that are not `own`.
  template <class F>
  float mean_around(Point p, int reach, int stride, const Region& own, F&& weigh) const {
    const Box box = Box::around(p, reach) & excess.box, own_box = own.box();
    int sum = 0, count = 0;
    for (Point q = box.corner(); q.y < box.bottom; q.y += stride)
      for (q.x = box.left + q.y % stride; q.x < box.right; q.x += stride)
        if (!own_box.contains(q) || !own.run_at(q)) sum += weigh(q), ++count;
    return float(sum) / float(std::max(1, count));
  }
};

void measure_rim(const Planes& planes, const Region& rim, Point peak,
                 SpeckCandidates::Measures& found) {
  const float count = float(std::max<int64_t>(1, rim.area()));
  Eigen::Vector3f colour = Eigen::Vector3f::Zero();
  float squares = 0;
  each_pixel(rim, [&](Point p) {
    const float excess = planes.excess[p];
    colour += planes.colour(p) / count;
    found[kRimExcess] += excess / count, squares += excess * excess / count;
    found[kRimPeak] = std::max(found[kRimPeak], excess);
    found[kRimTrough] = std::max(found[kRimTrough], -excess);
  });
  found[kRimSpread] = std::sqrt(std::max(0.0f, squares - found[kRimExcess] * found[kRimExcess]));
  found[kRimColour] = colour.maxCoeff() - colour.minCoeff();
  const Eigen::Vector3f to_white = Eigen::Vector3f::Constant(256) - colour,
                        step = planes.colour(peak) - colour;
  found[kTint] = (step - to_white * (step.dot(to_white) / to_white.squaredNorm())).norm();
}

void measure_surroundings(const Planes& planes, const Region& near,
                          SpeckCandidates::Measures& found) {
  int64_t bends = 0, excesses = 0;
  uint8_t greatest = 0;
  each_pixel(near, [&](Point p) {
    bends += planes.bends[p], excesses += std::abs(planes.excess[p]);
    greatest = std::max(greatest, planes.bends[p]);
  });
  const float count = float(std::max<int64_t>(1, near.area()));
  found[kNearBend] = float(bends) / count, found[kNearExcess] = float(excesses) / count;
  found[kNearPeakBend] = greatest;
}

void measure_crowd(const Planes& planes, const Region& own, Point peak,
                   SpeckCandidates::Measures& found) {
  // A pixel is nearly as bright as the peak if it lacks at most this share of the peak's excess.
  constexpr float kNearly = 0.25f;
  const auto share = [&](auto&& holds) {
    return planes.mean_around(peak, kCrowdReach, 3, own, holds);
  };
  const auto brightness = [&](Point p) {
    return planes.flipped(planes.ground[p]) + planes.excess[p];
  };
  const float half = found[kPeak] / 2, bright = brightness(peak) - kNearly * found[kPeak];
  found[kCrowd] = share([&](Point p) { return planes.excess[p] > half; });
  found[kFaintCrowd] = share([&](Point p) { return planes.excess[p] > kThresholds[0]; });
  found[kAsBright] = share([&](Point p) { return brightness(p) > bright; });
  found[kGroundSlope] = planes.mean_around(peak, kNearReach, 3, {}, [&](Point p) {
    return std::abs(planes.ground[p] - planes.ground[peak]);
  });
}

// They have no area if the part is no candidate.
SpeckCandidates::Measures measured(const Planes& planes, const Region& part, int threshold) {
  SpeckCandidates::Measures found{};
  Point peak{part.runs()[0].y, part.runs()[0].left};
  each_pixel(part, [&](Point p) {
    if (planes.excess[p] > planes.excess[peak]) peak = p;
    found[kMeanExcess] += planes.excess[p];
    found[kBend] = std::max(found[kBend], float(planes.bends[p]));
  });
  const float height = found[kPeak] = planes.excess[peak];
  const auto size = [&](Point p) { return std::abs(planes.excess[p]); };
  if (height < kLeastPeak * float(threshold) || height > kMostPeak * float(threshold) ||
      height < kLeastProminence * planes.mean_around(peak, kNearReach, 3, part, size))
    return found;
  const Box frame = planes.excess.box;
  const Region with_rim = part.dilated(3).within(frame);
  found[kArea] = float(part.area()), found[kThreshold] = float(threshold);
  found[kRow] = float(peak.y), found[kColumn] = float(peak.x), found[kMeanExcess] /= found[kArea];
  found[kLength] = float(std::max(part.box().height(), part.box().width()));
  found[kBrightness] = planes.colour(peak).minCoeff();
  found[kGround] = planes.flipped(planes.ground[peak]);
  measure_rim(planes, with_rim - part.dilated(1), peak, found);
  measure_surroundings(planes, part.dilated(kNearReach).within(frame) - with_rim, found);
  measure_crowd(planes, with_rim, peak, found);
  return found;
}

}  // namespace

SpeckCandidates::SpeckCandidates(Context& context, RgbView picture, View<const uint8_t> grey,
                                 View<const uint8_t> ground, bool dark)
    : excess_(Image<int16_t>::uncleared(grey.box)) {
  context.parallel_each(grey.box, 1, [&](Point p) {
    excess_[p] = int16_t(dark ? ground[p] - grey[p] : grey[p] - ground[p]);
  });
  const Image<uint8_t> bends = bends_of(context, grey);
  const Planes planes{picture, ground, bends, excess_, dark};
  const float picture_bend = top_hundredth(bends);
  Image<uint8_t> marks = Image<uint8_t>::uncleared(grey.box);
  for (const int threshold : kThresholds) {
    std::transform(excess_.data, excess_.data + grey.box.area(), marks.data,
                   [threshold](int16_t excess) { return excess > threshold; });
    std::vector<Region> parts = Region(context, marks).parts();
    std::vector<Measures> found(parts.size());
    context.parallel_ranges(0, ptrdiff_t(parts.size()), 256, [&](auto first, auto last) {
      for (size_t i = size_t(first); i < size_t(last); ++i)
        found[i] = measured(planes, parts[i], threshold);
    });
    for (size_t i = 0; i < parts.size(); ++i) {
      if (found[i][kArea] == 0) continue;
      measures_.emplace_back(found[i])[kPictureBend] = picture_bend;
      parts_.push_back(std::move(parts[i]));
    }
  }
}

Region SpeckCandidates::grown(Context& context, std::span<const int32_t> chosen) const {
  Image<uint8_t> marks(excess_.box);
  context.each(chosen.size(), [&](size_t i) {
    const Region& part = parts_.at(size_t(chosen[i]));
    const float least = kEdgeShare * measures_[size_t(chosen[i])][kPeak];
    each_pixel(part.dilated(kEdgeReach).within(marks.box),
               [&](Point p) { marks[p] |= excess_[p] > least; });
  });
  return Region(context, marks);
}

}  // namespace patchmend
