#include "render/poisson.hpp"

#include <tuple>

namespace patchmend {
namespace {

// A coarse edge stands for two fine ones and is twice as long, so weights are summed and halved.
constexpr float kCoarseWeight = 0.5f;
// The screening is at least this, so that a set without anchors has one solution.
constexpr float kLeastScreening = 1e-6f;
// Threads share the cells in pieces of this many.
constexpr ptrdiff_t kPiece = 1024;

bool before(Point a, Point b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); }

Eigen::Array4d dot(const Poisson::Values& a, const Poisson::Values& b) {
  Eigen::Array4d sum = Eigen::Array4d::Zero();
  for (size_t first = 0; first < a.size(); first += 256) {
    Eigen::Array4f part = Eigen::Array4f::Zero();
    for (size_t p = first; p < std::min(a.size(), first + 256); ++p) part += a[p] * b[p];
    sum += part.cast<double>();
  }
  return sum;
}

// Zero in a channel that has nothing left to solve.
Eigen::Array4f ratio(const Eigen::Array4d& above, const Eigen::Array4d& below) {
  return (below > 1e-20).select(above / below, 0).cast<float>();
}

// The pixels at half the scale, row by row. Calls adopt(fine, coarse) with their numbers.
template <class F>
std::vector<Point> coarsen(const std::vector<Point>& fine, F&& adopt) {
  std::vector<Point> coarse;
  for (size_t upper = 0; upper < fine.size();) {
    size_t middle = upper;
    while (middle < fine.size() && fine[middle].y == fine[upper].y) ++middle;
    size_t lower = middle, end = middle;
    while (end < fine.size() && fine[end].y / 2 == fine[upper].y / 2) ++end;
    while (upper < middle || lower < end) {
      const size_t p =
          lower == end || (upper < middle && fine[upper].x < fine[lower].x) ? upper++ : lower++;
      const Point parent{fine[p].y / 2, fine[p].x / 2};
      if (coarse.empty() || coarse.back() != parent) coarse.push_back(parent);
      adopt(p, coarse.size() - 1);
    }
    upper = end;
  }
  return coarse;
}

}  // namespace

Poisson::Level Poisson::connect(Context& context, const std::vector<Point>& pixels) {
  Level level;
  level.cells.reserve(pixels.size());
  size_t above = 0;
  context.each(pixels.size(), [&](size_t p) {
    const auto join = [&](size_t q, size_t side) {
      if (pixels[q] + kNeighbours[side] != pixels[p]) return;
      level.cells[q].next[side] = int32_t(p);
      level.cells[p].next[side + 2] = int32_t(q);
    };
    level.cells.emplace_back().next.fill(int32_t(p));
    while (before(pixels[above], pixels[p] - Point{1, 0})) ++above;
    join(above, 1);
    if (p > 0) join(p - 1, 0);
    level.colours[(pixels[p].y + pixels[p].x) & 1].push_back(int32_t(p));
  });
  return level;
}

Poisson::Poisson(Context& context, std::vector<Point> pixels, const std::vector<float>& anchors,
                 float screening) {
  levels_.push_back(connect(context, pixels));
  context.each(pixels.size(), [&](size_t p) {
    Cell& cell = levels_[0].cells[p];
    for (size_t side = 0; side < 4; ++side) cell.weight[side] = size_t(cell.next[side]) != p;
    cell.anchor = anchors[p];
    cell.mass = std::max(screening, kLeastScreening);
  });
  for (;;) {
    std::vector<Cell>& fine = levels_.back().cells;
    for (Cell& c : fine)
      c.diagonal = c.anchor + c.mass + c.weight[0] + c.weight[1] + c.weight[2] + c.weight[3];
    if (pixels.size() <= 4) break;
    pixels = coarsen(pixels, [&](size_t p, size_t parent) { fine[p].parent = int32_t(parent); });
    // A cell's centre lies (side + 1) / 2 from an anchor.
    const float side = float(1 << (levels_.size() - 1)),
                nearer = 2 * kCoarseWeight * (side + 1) / (2 * side + 1);
    Level coarse = connect(context, pixels);
    context.each(fine.size(), [&](size_t p) {
      const Cell& cell = fine[p];
      Cell& parent = coarse.cells[size_t(cell.parent)];
      parent.anchor += nearer * cell.anchor;
      parent.mass += cell.mass;
      for (size_t side = 0; side < 4; ++side)
        if (fine[size_t(cell.next[side])].parent != cell.parent)
          parent.weight[side] += kCoarseWeight * cell.weight[side];
    });
    levels_.push_back(std::move(coarse));
  }
}

Poisson::Values Poisson::cycle(Context& context, size_t number, const Values& b) const {
  const Level& level = levels_[number];
  Values x(b.size(), Eigen::Array4f::Zero());
  const auto smooth = [&] {
    for (const std::vector<int32_t>& colour : level.colours)
      context.parallel_ranges(0, std::ssize(colour), kPiece, [&](ptrdiff_t first, ptrdiff_t last) {
        for (ptrdiff_t k = first; k < last; ++k) {
          const size_t p = size_t(colour[size_t(k)]);
          x[p] = (b[p] + level.cells[p].neighbour_sum(x)) / level.cells[p].diagonal;
        }
      });
  };
  smooth();
  if (number + 1 < levels_.size()) {
    Values residual(levels_[number + 1].cells.size(), Eigen::Array4f::Zero());
    for (const int32_t p : level.colours[0])  // the other colour has just been solved for
      residual[size_t(level.cells[size_t(p)].parent)] += level.cells[size_t(p)].neighbour_sum(x);
    // A second visit makes the error independent of the size. A thin set has no need of it.
    const int visits = 3 * residual.size() < x.size() ? 2 : 1;
    const Values correction = descend(context, number + 1, std::move(residual), visits);
    context.each(x.size(), [&](size_t p) { x[p] += correction[size_t(level.cells[p].parent)]; });
  }
  smooth();
  return x;
}

Poisson::Values Poisson::descend(Context& context, size_t number, Values residual,
                                 int steps) const {
  const std::vector<Cell>& cells = levels_[number].cells;
  Values x(cells.size(), Eigen::Array4f::Zero()), pushed(cells.size()), last;
  Eigen::Array4d curvature = Eigen::Array4d::Zero();
  for (int step = 0; step < steps; ++step) {
    Values direction = cycle(context, number, residual);
    if (step > 0) {
      const Eigen::Array4f along = ratio(dot(direction, pushed), curvature);
      context.each(x.size(), [&](size_t p) { direction[p] -= along * last[p]; });
    }
    context.parallel_ranges(0, std::ssize(x), kPiece, [&](ptrdiff_t first, ptrdiff_t end) {
      for (size_t p = size_t(first); p < size_t(end); ++p)
        pushed[p] = cells[p].diagonal * direction[p] - cells[p].neighbour_sum(direction);
    });
    curvature = dot(direction, pushed);
    const Eigen::Array4f length = ratio(dot(direction, residual), curvature);
    context.each(x.size(), [&](size_t p) {
      x[p] += length * direction[p], residual[p] -= length * pushed[p];
    });
    last = std::move(direction);
  }
  return x;
}

}  // namespace patchmend
