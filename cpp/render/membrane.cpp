#include "render/membrane.hpp"

#include "core/morphology.hpp"
#include "render/poisson.hpp"

namespace patchmend {
namespace {

// The membrane is solved with this many multigrid cycles. Each costs the same, and gains less than
// the last.
constexpr int kCycles = 3;
// Another piece's cell has this weight, which matters only for a piece too small to have a cell of
// its own nearby.
constexpr float kForeign = 1e-3f;

}  // namespace

Membrane::Membrane(Context& context, const Original& original, const SourceMap& sources,
                   const Steps& steps, const BlendOptions& options, const std::vector<Box>& tiles)
    : level_(options.level), cells_((original.hole.box() >> level_).grown(1)) {
  std::vector<ColourRange> ranges(tiles.size());
  context.parallel_for(tiles.size(), [&](size_t i) {
    ranges[i] = measure_tile(original, sources, steps, tiles[i]);
  });
  for (const ColourRange& seen : ranges)
    range.widen(seen.low, seen.high, size_t(original.pixels.channels));

  std::vector<Point> used;
  std::vector<float> anchors;
  context.each(cells_.box, [&](Point p) {
    if (cells_[p].piece >= 0) used.push_back(p), anchors.push_back(cells_[p].anchor);
  });
  std::optional<Poisson> poisson;
  context.side_by_side(
      [&] { poisson.emplace(context, used, anchors, options.screening * float(1 << 2 * level_)); },
      [&] { add_seams(context, steps, used); });
  Poisson::Values values(used.size());
  for (size_t i = 0; i < used.size(); ++i) values[i] = cells_[used[i]].value;
  values = poisson->solve(context, values, kCycles);
  for (size_t i = 0; i < used.size(); ++i) cells_[used[i]].value = values[i];
}

// Gives each cell its piece, and the pull of the source pixels beside it.
ColourRange Membrane::measure_tile(const Original& original, const SourceMap& sources,
                                   const Steps& steps, Box tile) {
  const int side = 1 << level_;
  const size_t channels = size_t(original.pixels.channels);
  const Image<uint8_t> state = original.state(tile.grown(1));
  ColourRange seen;
  const auto see = [&](Point p) {
    Colour colour;
    original.pixels.read(p, colour.data());
    seen.widen(colour, colour, channels);
  };
  (tile >> level_).each([&](Point k) {
    const Point middle = k * side + Point{side / 2, side / 2};
    Point best = middle;
    if (!tile.contains(middle) || state[middle] != kHole) {
      best = kNowhere;
      (Box::around(k, 0) * side & tile).each([&](Point p) {
        if (state[p] == kHole && (p - middle).norm2() < (best - middle).norm2()) best = p;
      });
    }
    if (best == kNowhere) return;
    cells_[k].piece = sources.pieces[best];
    see(sources.transforms[size_t(sources.pieces[best])](best).rounded());
  });
  const float weight = 2 / float(side + 1);  // a cell's middle is that much further from the edge
  const ptrdiff_t row = state.stride();
  original.hole.each_run(tile, [&](Region::Run run) {
    const uint8_t* at = state.at({run.y, run.left});
    for (Point p{run.y, run.left}; p.x < run.right; ++p.x, ++at) {
      if (!((at[-1] | at[1] | at[-row] | at[row]) & kSource)) continue;
      Cell& cell = cells_[p >> level_];
      for (const Point step : kNeighbours) {
        if (!(state[p + step] & kSource)) continue;
        cell.anchor += weight, cell.value += weight * steps.at_edge(cell.piece, p, p + step);
        see(p + step);
      }
    }
  });
  return seen;
}

// The step between two cells is the mean of those along their border.
void Membrane::add_seams(Context& context, const Steps& steps, const std::vector<Point>& used) {
  struct Seam {
    Point from, step;
    Eigen::Array4f size;
  };
  std::vector<Seam> seams;
  for (const Point k : used)
    for (const Point step : {Point{0, 1}, Point{1, 0}})
      if (const int32_t other = cells_[k + step].piece; other >= 0 && other != cells_[k].piece)
        seams.push_back({k, step, Eigen::Array4f::Zero()});
  const int side = 1 << level_;
  context.parallel_ranges(
      0, std::ssize(seams), 1 + 512 / side, [&](ptrdiff_t first, ptrdiff_t last) {
        for (size_t i = size_t(first); i < size_t(last); ++i) {
          auto& [k, step, size] = seams[i];
          for (int along = 0; along < side; ++along) {
            const Point q = (k + step) * side + Point{step.x, step.y} * along;
            size +=
                steps.between(cells_[k].piece, q - step, cells_[k + step].piece, q) / float(side);
          }
        }
      });
  for (const auto& [k, step, size] : seams) cells_[k].value += size, cells_[k + step].value -= size;
}

void Membrane::read(Point p, int count, int32_t piece, Eigen::Array4f* out) const {
  if (level_ == 0) {
    for (int i = 0; i < count; ++i) out[i] = cells_.at(p)[i].value;
    return;
  }
  // From the middle of the cell above and to the left, in half pixels.
  const int side = 1 << level_, row = (p.y - side / 2) >> level_;
  const float unit = 1 / float(2 * side), down = float(2 * (p.y - row * side) + 1 - side) * unit;
  const auto column = [&](int x, Eigen::Array4f& sum, float& mass) {
    const Cell &upper = cells_[{row, x}], &lower = cells_[{row + 1, x}];
    const auto share = [&](const Cell& cell) {
      return cell.piece == piece ? 1 : cell.piece >= 0 ? kForeign : 0;
    };
    const float a = (1 - down) * share(upper), b = down * share(lower);
    sum = a * upper.value + b * lower.value, mass = a + b;
  };
  Eigen::Array4f left, right;
  float left_mass, right_mass;
  int x = (p.x - side / 2) >> level_;
  column(x, right, right_mass);
  for (const int end = p.x + count; p.x < end; ++x) {
    left = right, left_mass = right_mass;
    column(x + 1, right, right_mass);
    for (const int stop = std::min(end, (x + 1) * side + side / 2); p.x < stop; ++p.x) {
      const float across = float(2 * (p.x - x * side) + 1 - side) * unit;
      *out++ = (left + across * (right - left)) / (left_mass + across * (right_mass - left_mass));
    }
  }
}

}  // namespace patchmend
