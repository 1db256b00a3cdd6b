#include "masks/outline.hpp"

#include <cmath>

#include "graphcut/maxflow.hpp"

namespace patchmend {
namespace {

// A cost of one is so many units of capacity.
constexpr float kUnits = 32;

int squared_difference(const uint8_t* a, const uint8_t* b) {
  int sum = 0;
  for (int c = 0; c < 3; ++c) sum += (a[c] - b[c]) * (a[c] - b[c]);
  return sum;
}

// What it costs to part two neighbours, by their squared difference.
class Parting {
 public:
  Parting(RgbView picture, const std::vector<Point>& points, float smoothness) {
    // Even the strongest edge costs this share, which keeps an outline in clutter short.
    constexpr float kLeast = 0.05f;
    double sum = 0;
    for (const Point p : points)
      if (const Point q = p + kNeighbours[p.x & 1]; picture.box.contains(q))
        sum += squared_difference(picture.at(p), picture.at(q));
    per_step_ = kSteps / float(1 + sum / double(points.size()));
    for (size_t k = 0; k < costs_.size(); ++k)
      costs_[k] = int32_t(kUnits * smoothness * (kLeast + std::exp(-float(k) / kSteps)));
  }
  int32_t operator()(int squared) const {
    return costs_[std::min(costs_.size() - 1, size_t(float(squared) * per_step_))];
  }

 private:
  static constexpr int kSteps = 32;  // of the table, for each unit of the exponent

  float per_step_;
  std::array<int32_t, 8 * kSteps> costs_;
};

}  // namespace

Region outlined(Context& context, RgbView picture, const Region& inside, const Region& open,
                const std::function<float(Point)>& odds, float smoothness) {
  using namespace graphcut;
  const std::vector<Point> points = open.points();
  if (points.empty()) return inside;
  const Parting parting(picture, points, smoothness);
  SparseGrid grid;
  grid.assign(open.box(), points.size(), [&](size_t i) { return points[i]; });
  Network<SparseGrid, int32_t> network(grid);
  context.each(points.size(), [&](size_t i) {
    const Point p = points[i];
    int32_t excess = int32_t(std::lrint(kUnits * odds(p)));
    for (uint8_t side = 0; side < 4; ++side) {
      const Point q = p + kNeighbours[side];
      const bool is_open = grid.head(Node(i), side) != Node(i);
      const int32_t cost =
          picture.box.contains(q) ? parting(squared_difference(picture.at(p), picture.at(q))) : 0;
      network.residual[grid.arc(Node(i), side)] = is_open ? cost : 0;
      if (!is_open) excess += inside.run_at(q) ? cost : -cost;
    }
    network.excess[i] = excess;
  });
  Search search(context, network);
  search.plant(0, grid.nodes(), true);
  search.run();
  std::vector<Box> runs;
  for (size_t i = 0; i < points.size(); ++i) {
    if (!network.on_source_side(Node(i))) continue;
    if (const Point p = points[i];
        !runs.empty() && runs.back().top == p.y && runs.back().right == p.x)
      ++runs.back().right;
    else
      runs.push_back(Box::around(p, 0));
  }
  return inside | Region(runs);
}

}  // namespace patchmend
