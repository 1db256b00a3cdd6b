#include "rays/depth.hpp"

#include <Eigen/Cholesky>

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// A plane is fitted to a square of this radius. A larger one is steadier, and misses narrow things.
constexpr int kRadius = 4;
// A pixel is an outlier to a plane from kOutlier deviations of the noise on, and two planes have a
// jump between them from kJump on.
constexpr double kOutlier = 4, kJump = 6;
// A jump must also exceed kBend times what the slope adds over the way, and kLeastJump of the
// depth. Lower values take a curved surface, or a step of the quantisation, for two surfaces.
constexpr double kBend = 1.5, kLeastJump = 0.03;
// Only chords of up to this many times the shortest one choose the surface. A larger value lets a
// wall flow along a scratch into an object.
constexpr float kShortChord = 1.2f;
// Another surface matters if it lies within kNearChords shortest chords plus kNearPixels, since
// there it would be blended in.
constexpr float kNearChords = 2, kNearPixels = 8;
// A slope is followed for at most this many pixels.
constexpr double kSlopeReach = 32;

struct Plane {
  double depth, dy, dx, noise;
};

double median(std::vector<double>& values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

// Medians of the steps give a first plane through p. Least squares on what is near it refine it.
Plane fit_plane(const Raster& pixels, View<const uint8_t> state, Point p) {
  const auto depth = [&](Point q) {
    double values[Raster::kMostChannels];
    pixels.read(q, values);
    return std::clamp(values[0], -1e100, 1e100);
  };
  const Box box = Box::around(p, kRadius) & state.box;
  std::vector<double> steps[2], deviations;
  box.each([&](Point q) {
    for (int side = 0; side < 2; ++side)
      if (state[q] & state.get(q + kNeighbours[side]) & kSource)
        steps[side].push_back(depth(q + kNeighbours[side]) - depth(q));
  });
  const double slopes[] = {median(steps[0]), median(steps[1])};
  for (int side = 0; side < 2; ++side)
    for (const double step : steps[side]) deviations.push_back(std::abs(step - slopes[side]));
  const Plane rough{depth(p), slopes[1], slopes[0], median(deviations)};
  const double limit = 2 * kOutlier * rough.noise + kLeastJump / 2 * std::abs(rough.depth);
  Eigen::Matrix3d normal = Eigen::Vector3d(0, 1, 1).asDiagonal();
  Eigen::Vector3d sums = Eigen::Vector3d::Zero();
  box.each([&](Point q) {
    if (!(state[q] & kSource)) return;
    const Eigen::Vector3d terms(1, q.y - p.y, q.x - p.x);
    const double rest = depth(q) - rough.depth - rough.dy * terms[1] - rough.dx * terms[2];
    if (std::abs(rest) <= limit) normal += terms * terms.transpose(), sums += rest * terms;
  });
  const Eigen::Vector3d more = normal.llt().solve(sums);
  return {rough.depth + more[0], rough.dy + more[1], rough.dx + more[2], rough.noise};
}

// What a ray's plane says about the pixel.
struct Sighting {
  Sighting(Rays::Hit ray, const Plane& plane, Point p, float chord_length)
      : hit(ray), chord(chord_length) {
    const double share = std::min(1.0, kSlopeReach / hit.distance);
    depth = plane.depth + share * (plane.dy * (p.y - hit.at.y) + plane.dx * (p.x - hit.at.x));
    doubt = kJump * plane.noise + kLeastJump * std::abs(plane.depth) +
            kBend * hit.distance * std::sqrt(plane.dy * plane.dy + plane.dx * plane.dx);
  }
  bool agrees(const Sighting& other) const {
    return std::abs(depth - other.depth) <= (doubt + other.doubt) / 2;
  }

  Rays::Hit hit;
  float chord;  // its length; that of one with an open end is four times the ray's
  double depth, doubt;
};

// The depth and its origin, unless only one surface is near.
std::optional<std::pair<double, Point>> farther(const std::vector<Sighting>& seen) {
  float shortest = HUGE_VALF;
  for (const Sighting& s : seen) shortest = std::min(shortest, s.chord);
  const Sighting* chosen = nullptr;
  for (const Sighting& s : seen)
    if (s.chord <= kShortChord * shortest && (!chosen || s.depth > chosen->depth)) chosen = &s;
  double sum = 0, total = 0;
  bool between = false;
  for (const Sighting& s : seen) {
    const double weight = 1 / (s.hit.distance * s.hit.distance);
    if (s.agrees(*chosen))
      sum += weight * s.depth, total += weight;
    else
      between |= s.hit.distance < kNearChords * shortest + kNearPixels;
  }
  if (!between) return {};
  return std::pair{sum / total, chosen->hit.at};
}

}  // namespace

DepthFill continue_farther(Context& context, const Raster& pixels, View<const uint8_t> state) {
  const Rays rays(context, state);
  const Image<uint8_t> near = dilate(state, kHole, 2, state.box);
  Image<int32_t> numbers(state.box);
  std::vector<Point> ring;
  context.each(state.box, [&](Point p) {
    if (near[p] && state[p] & kSource) numbers[p] = int32_t(ring.size()), ring.push_back(p);
  });
  std::vector<Plane> planes(ring.size());
  context.parallel_ranges(0, std::ssize(ring), 256, [&](ptrdiff_t first, ptrdiff_t last) {
    for (size_t k = size_t(first); k < size_t(last); ++k)
      planes[k] = fit_plane(pixels, state, ring[k]);
  });
  DepthFill fill;
  std::vector<Sighting> seen;
  context.each(rays.points.size(), [&](size_t i) {
    seen.clear();
    for (size_t chord = 0; chord < Rays::kChords; ++chord) {
      const std::optional<Rays::Hit> ends[] = {rays.hit(i, chord, 0), rays.hit(i, chord, 1)};
      for (const auto& end : ends)
        if (end)
          seen.emplace_back(
              *end, planes[size_t(numbers[end->at])], rays.points[i],
              ends[0] && ends[1] ? ends[0]->distance + ends[1]->distance : 4 * end->distance);
    }
    if (const auto found = farther(seen)) {
      fill.points.push_back(rays.points[i]);
      fill.depths.push_back(found->first), fill.origins.push_back(found->second);
    }
  });
  return fill;
}

}  // namespace patchmend
