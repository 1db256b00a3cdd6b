#include "graphcut/planar.hpp"

#include <optional>
#include <queue>

namespace patchmend::graphcut {
namespace {

// A step from one corner of a pixel to the next goes in the direction kNeighbours[side]. These are
// the pixels on its left and on its right, from the corner. Corner (y, x) is pixel (y, x)'s upper
// left.
constexpr Point kLeft[4] = {{-1, 0}, {0, 0}, {0, -1}, {-1, -1}};
constexpr Point kRight[4] = {{0, 0}, {0, -1}, {-1, -1}, {-1, 0}};

// The corners of the pixels. A step costs the capacity from its left to its right, and beyond the
// border lie the terminals.
class Dual {
 public:
  explicit Dual(Network<Grid, int32_t>& network)
      : pixels{0, 0, network.topology.height(), network.topology.width()},
        corners{0, 0, pixels.bottom + 1, pixels.right + 1},
        excess_{network.excess.data(), pixels},
        residual_{network.residual.data(), pixels, 4} {}

  int32_t cost(Point corner, int side) const {
    const Point left = corner + kLeft[side], right = corner + kRight[side];
    if (!pixels.contains(left)) return std::max(0, terminal(right, side));
    return pixels.contains(right) ? residual_.at(left)[(side + 1) % 4]
                                  : std::max(0, -terminal(left, side));
  }

  // From the step's left to its right. Returns what of that comes from the source.
  int32_t push(Point corner, int side, int32_t flow) {
    const Point left = corner + kLeft[side], right = corner + kRight[side];
    if (!pixels.contains(left)) return excess_[right] -= flow, std::max(0, flow);
    if (!pixels.contains(right)) return excess_[left] += flow, std::max(0, -flow);
    residual_.at(left)[(side + 1) % 4] -= flow, residual_.at(right)[(side + 3) % 4] += flow;
    return 0;
  }

  // Going clockwise, a corner where sources start after sinks. None unless there are so many.
  std::optional<Point> start(int64_t terminals) const {
    std::optional<Point> found, first_source;
    int32_t last = 0;
    Point corner;
    for (int side = 0; side < 4; ++side)
      for (; corners.contains(corner + kNeighbours[side]); corner = corner + kNeighbours[side]) {
        const int32_t excess = terminal(corner + kRight[side], side);
        if (excess > 0 && last <= 0) (last ? found : first_source) = corner;
        if (excess) last = excess, --terminals;
      }
    return terminals ? std::nullopt : found ? found : first_source;
  }

  const Box pixels, corners;

 private:
  // A pixel in a corner has two sides on the border, and its terminal is at the upright one.
  int32_t terminal(Point p, int side) const {
    return side % 2 || (p.x > 0 && p.x < pixels.right - 1) ? excess_[p] : 0;
  }

  View<int32_t> excess_, residual_;
};

// By Dijkstra's algorithm.
Image<int64_t> distances_from(Context& context, const Dual& dual, Point start) {
  struct Reached {
    int64_t distance;
    Point at;
    bool operator<(const Reached& other) const { return distance > other.distance; }
  };
  Image<int64_t> distances(dual.corners, 1, INT64_MAX);
  std::priority_queue<Reached> queue;
  queue.push({distances[start] = 0, start});
  for (uint32_t turn = 1; !queue.empty(); ++turn) {
    if (turn % 16384 == 0) context.poll();
    const auto [distance, at] = queue.top();
    queue.pop();
    for (int side = 0; side < 4 && distance == distances[at]; ++side) {
      const Point next = at + kNeighbours[side];
      if (distances.get(next, 0) <= distance) continue;
      if (const int64_t further = distance + dual.cost(at, side); further < distances[next])
        queue.push({distances[next] = further, next});
    }
  }
  return distances;
}

}  // namespace

FlowSum<int32_t> push_planar_flow(Context& context, Network<Grid, int32_t>& network,
                                  int64_t terminals) {
  FlowSum<int32_t> flow;
  Dual dual(network);
  if (dual.pixels.bottom < 2 || dual.pixels.right < 2) return flow;
  const std::optional<Point> start = dual.start(terminals);
  if (!start) return flow;
  const Image<int64_t> distances = distances_from(context, dual, *start);
  context.each(dual.corners, [&](Point corner) {
    for (int side = 0; side < 2; ++side)
      if (const Point next = corner + kNeighbours[side]; dual.corners.contains(next))
        flow.add(dual.push(corner, side, int32_t(distances[next] - distances[corner])));
  });
  return flow;
}

}  // namespace patchmend::graphcut
