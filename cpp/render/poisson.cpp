#include "render/poisson.hpp"

#include <tuple>

namespace patchmend {
namespace {

// A coarse edge stands for two fine ones and is twice as long, so weights are summed and about
// halved. More makes each correction too small, and less lets it overshoot.
constexpr float kCoarseWeight = 0.55f, kCoarseAnchor = 0.65f;
constexpr float kLeastScreening = 1e-7f;  // gives a set without anchors one solution

bool before(Point a, Point b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); }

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

Poisson::Poisson(Context& context, std::vector<Point> pixels, const std::vector<uint8_t>& anchors,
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
    Level coarse = connect(context, pixels);
    context.each(fine.size(), [&](size_t p) {
      const Cell& cell = fine[p];
      Cell& parent = coarse.cells[size_t(cell.parent)];
      parent.anchor += kCoarseAnchor * cell.anchor;
      parent.mass += cell.mass;
      for (size_t side = 0; side < 4; ++side)
        if (fine[size_t(cell.next[side])].parent != cell.parent)
          parent.weight[side] += kCoarseWeight * cell.weight[side];
    });
    levels_.push_back(std::move(coarse));
  }
}

void Poisson::cycle(Context& context, size_t number, const Values& b, Values& x) const {
  const Level& level = levels_[number];
  const auto neighbour_sum = [&](size_t p) {
    const Cell& cell = level.cells[p];
    Eigen::Array4f sum = b[p];
    for (size_t side = 0; side < 4; ++side) sum += cell.weight[side] * x[size_t(cell.next[side])];
    return sum;
  };
  const auto smooth = [&] {
    for (int sweep = 0; sweep < 4; ++sweep) {
      const std::vector<int32_t>& colour = level.colours[sweep % 2];
      context.parallel_ranges(0, ptrdiff_t(colour.size()), 4096,
                              [&](ptrdiff_t first, ptrdiff_t last) {
                                for (ptrdiff_t k = first; k < last; ++k) {
                                  const size_t p = size_t(colour[size_t(k)]);
                                  x[p] = neighbour_sum(p) / level.cells[p].diagonal;
                                }
                              });
    }
  };
  if (number + 1 < levels_.size()) {
    Values residual(levels_[number + 1].cells.size(), Eigen::Array4f::Zero()),
        correction = residual;
    smooth();
    for (const int32_t p : level.colours[0]) {  // the other colour has just been solved for
      const Cell& cell = level.cells[size_t(p)];
      residual[size_t(cell.parent)] += neighbour_sum(size_t(p)) - cell.diagonal * x[size_t(p)];
    }
    cycle(context, number + 1, residual, correction);
    for (size_t p = 0; p < x.size(); ++p) x[p] += correction[size_t(level.cells[p].parent)];
  }
  smooth();
}

Poisson::Values Poisson::solve(Context& context, const Values& b, int cycles) const {
  Values x(b.size(), Eigen::Array4f::Zero());
  for (int k = 0; k < cycles; ++k) cycle(context, 0, b, x);
  return x;
}

}  // namespace patchmend
