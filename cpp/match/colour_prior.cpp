#include "match/colour_prior.hpp"

#include <Eigen/Core>
#include <numeric>

#include "core/morphology.hpp"
#include "source/source_set.hpp"

namespace patchmend {
namespace {

// Colours are grouped into kClusters by kRounds of k-means on kSamples pixels. More of any tells
// finer shades apart, and takes longer.
constexpr int kClusters = CentreTable::kCount, kRounds = 2;
constexpr size_t kSamples = 1024;
// The hole is cut into parts that are kPitch radii wide. A known pixel's weight falls over kRing
// radii from the hole, and over kSight radii from the part. Shorter lengths keep more out, and
// leave the fill less to choose from.
constexpr float kPitch = 0.5f, kRing = 0.04f, kSight = 1;
// A colour is compared with the nearest kShare of the ring. That share grows with the depth, up to
// kMostShare. A larger one finds rare things foreign, such as a line that crosses.
constexpr float kShare = 0.05f, kMostShare = 0.25f;
// A colour may differ by this many grey steps without being foreign.
constexpr float kSlack = 3;
// Foreignness is multiplied by this plus the depth in radii. A smaller value leaves more to the
// lines that enter the hole.
constexpr float kShallow = 0.4f;
// What lies over this many times as far from a part as its sight, and as the ring does, weighs too
// little to be worth adding.
constexpr float kFarthest = 5;

using Feature = Eigen::Array<float, 6, 1>;
using ByCluster = Eigen::Array<float, kClusters, 1>;

Feature feature(const Pixel& pixel) {
  return Eigen::Map<const Eigen::Array<uint8_t, 6, 1>>(reinterpret_cast<const uint8_t*>(&pixel))
      .cast<float>();
}

struct Centres {
  ByCluster squared_distances(const Feature& to) const {
    ByCluster sum = ByCluster::Zero();
    for (int c = 0; c < 6; ++c) sum += (features.col(c) - to[c]).square();
    return sum;
  }
  CentreTable table() const {
    CentreTable made;
    for (int k = 0; k < kClusters; ++k) {
      made.keys[k] = uint32_t((1 << 30) + k);
      for (int c = 0; c < 6; ++c) {
        const int value = int(features(k, c) + 0.5f);
        made.keys[k] += uint32_t(64 * value * value),
            made.pairs[c / 2][k][c % 2] = int16_t(-128 * value);
      }
    }
    return made;
  }

  Eigen::Array<float, kClusters, 6> features;
};

// Each centre starts at the pixel farthest from those before it, so that rare colours get their
// own.
Centres k_means(GuideView picture) {
  const std::vector<Point> known = spread_points(picture.state, kKnown);
  std::vector<Pixel> samples;
  for (size_t i = 0; i < known.size(); i += 1 + known.size() / kSamples)
    samples.push_back(pixel_at(picture.guide, known[i]));
  const size_t count = samples.size(), padded = (count + 7) / 8 * 8;
  samples.resize(padded, samples[0]);
  Centres centres;
  std::vector<int32_t> least(padded, INT32_MAX), apart(padded);
  for (int k = 0; k < kClusters; ++k) {
    int32_t most = 0;
    for (const int32_t distance : least) most = std::max(most, distance);
    const std::vector<Pixel> centre(
        padded, samples[size_t(std::find(least.begin(), least.end(), most) - least.begin())]);
    centres.features.row(k) = feature(centre[0]);
    kernels().pixel_distances(samples.data(), centre.data(), int(padded), 64, apart.data());
    for (size_t i = 0; i < padded; ++i) least[i] = std::min(least[i], apart[i]);
  }
  std::vector<uint8_t> nearest(count);
  for (int round = 0; round < kRounds; ++round) {
    kernels().nearest_centres(centres.table(), reinterpret_cast<const uint8_t*>(samples.data()),
                              int(count), nearest.data());
    Centres sums = centres;
    ByCluster counts = ByCluster::Ones();
    for (size_t i = 0; i < count; ++i)
      sums.features.row(nearest[i]) += feature(samples[i]).transpose(), counts[nearest[i]] += 1;
    centres.features = sums.features.colwise() / counts;
  }
  return centres;
}

// The clusters by their distance from one of them.
struct Neighbours {
  Neighbours(const Centres& centres, int k)
      : distances(centres.squared_distances(centres.features.row(k)).unaryExpr([](float v) {
          return std::sqrt(v);
        })) {
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return distances[a] < distances[b]; });
  }
  // The mean distance to the nearest `wanted` of the weight.
  float mean_distance(const ByCluster& weights, float wanted) const {
    float sum = 0, left = wanted;
    for (size_t i = 0; i < order.size() && left > 0; ++i) {
      const float taken = std::min(left, weights[order[i]]);
      sum += taken * distances[order[i]], left -= taken;
    }
    return wanted > 0 ? sum / wanted : 0;
  }

  ByCluster distances;
  std::array<int, kClusters> order;
};

}  // namespace

ColourPrior::ColourPrior(Context& context, GuideView picture, int level, float hole_radius)
    : level_(level), clusters_(picture.state.box) {
  const Box box = picture.state.box;
  const Centres centres = k_means(picture);
  const float width = std::max(1.f, kRing * hole_radius);
  const Box area = extent(picture.state, kHole).grown(int(3 * width)) & box;
  const int pitch = std::max(4, int(kPitch * hole_radius));
  const Box parts{0, 0, (area.height() - 1) / pitch + 1, (area.width() - 1) / pitch + 1};
  for (int y = 0; y < box.bottom; ++y)
    rows_.push_back(std::clamp((y - area.top) / pitch, 0, parts.bottom - 1));
  for (int x = 0; x < box.right; ++x)
    columns_.push_back(std::clamp((x - area.left) / pitch, 0, parts.right - 1));
  const CentreTable table = centres.table();
  context.parallel_rows(0, box.bottom, 2 * box.width(), [&](int y) {
    kernels().nearest_centres(table, picture.guide.at({y, 0}), box.right, clusters_.at({y, 0}));
  });

  const Image<Point> to_hole = nearest(context, picture.state, kHole, area);
  Image<ByCluster> ring(parts, 1, ByCluster::Zero());
  Image<uint8_t> used(parts);
  context.each(area, [&](Point p) {
    const float away = std::sqrt(float((to_hole[p] - p).norm2())) / width;
    if (away > 3) return;
    used[cell(p)] = 1;
    if (picture.state[p] & kKnown) ring[cell(p)][clusters_[p]] += std::exp(-away);
  });
  std::vector<Point> on_ring;
  parts.each([&](Point k) {
    if (ring[k].sum() > 0) on_ring.push_back(k);
  });
  std::vector<Neighbours> neighbours;
  for (int k = 0; k < kClusters; ++k) neighbours.emplace_back(centres, k);

  by_cluster_ = Image<float>(parts, kClusters);
  const float sight = kSight * hole_radius / float(pitch);
  context.parallel_for(size_t(parts.area()), [&](size_t i) {
    const Point part{int(i) / parts.right, int(i) % parts.right};
    if (!used[part]) return;
    ByCluster weights = ByCluster::Zero();
    int64_t least = parts.area() * parts.area();
    for (const Point other : on_ring) least = std::min(least, (other - part).norm2());
    const float farthest = kFarthest * kFarthest * (float(least) + sight * sight);
    for (const Point other : on_ring) {
      if (float((other - part).norm2()) > farthest) continue;
      const float near = 1 / (1 + float((other - part).norm2()) / (sight * sight));
      weights += near * near * ring[other];
    }
    const float depth = std::sqrt(float(least)) * float(pitch) / hole_radius;
    const float wanted = std::min(kMostShare, kShare * (1 + depth * depth)) * weights.sum();
    const float factor = kShallow + depth;
    for (size_t k = 0; k < neighbours.size(); ++k)
      by_cluster_.at(part)[k] =
          factor * std::max(0.f, neighbours[k].mean_distance(weights, wanted) - kSlack);
  });
}

}  // namespace patchmend
