#include "kriging/restore.hpp"

#include <map>
#include <stdexcept>

#include "core/morphology.hpp"
#include "kriging/detail.hpp"

namespace patchmend {
namespace {

// Work is cut into squares of this many pixels a side, which is a multiple of every tile's side.
constexpr int kCell = 48;
// After the first pass, a tile predicts this many pixels beyond itself.
constexpr int kOverlap = 2;
// Detail is copied in tiles of this side. Larger ones keep larger details whole, and fit edges
// worse.
constexpr int kDetailTile = 8;
// Cells are sorted by their size in steps of this many pixels. Those of one step keep their order,
// in which they share more of the cache.
constexpr size_t kSizeStep = 200;

// The tiles of one square of the picture, and what they predict for the pixels in and around it.
struct Cell {
  Box box, holes;  // `holes` is the box around the hole's pixels in `box`
  std::vector<std::pair<Point, size_t>> pixels;  // with their numbers in the hole
  std::vector<float> weights;                    // by pixel
  std::vector<double> values;                    // by pixel, then channel
};

std::vector<Cell> cut_into_cells(const Region& hole) {
  std::map<std::pair<int, int>, Cell> cells;
  size_t number = 0;
  for (const auto [y, left, right] : hole.runs()) {
    for (int row = (y - kOverlap) / kCell; row <= (y + kOverlap) / kCell; ++row)
      for (int column = (left - kOverlap) / kCell; column <= (right - 1 + kOverlap) / kCell;
           ++column) {
        Cell& cell = cells[{row, column}];
        cell.box = {row * kCell, column * kCell, (row + 1) * kCell, (column + 1) * kCell};
        const Box run{y, left, y + 1, right};
        if (!(run & cell.box).empty()) cell.holes = cell.holes | (run & cell.box);
        (run & cell.box.grown(kOverlap)).each([&](Point p) {
          cell.pixels.push_back({p, number + size_t(p.x - run.left)});
        });
      }
    number += size_t(right - left);
  }
  std::vector<Cell> used;
  for (auto& [key, cell] : cells)
    if (!cell.holes.empty()) used.push_back(std::move(cell));
  // The largest first, so that no thread is left with one at the end.
  std::stable_sort(used.begin(), used.end(), [](auto& a, auto& b) {
    return a.pixels.size() / kSizeStep > b.pixels.size() / kSizeStep;
  });
  return used;
}

// `overlap` is how far a tile predicts beyond itself. A pixel gets no weight if its tiles fail.
template <class Predictor>
void predict_cell(Cell& cell, const Surroundings& around, int side, int overlap, size_t channels,
                  Predictor& predictor, std::vector<Point>& origins) {
  Image<float> sums(cell.box.grown(kOverlap), int(channels) + 1);
  Image<Point> alike(cell.box, 1, kNowhere);
  for (int top = cell.holes.top / side * side; top < cell.holes.bottom; top += side)
    for (int left = cell.holes.left / side * side; left < cell.holes.right; left += side) {
      const Box tile{top, left, top + side, left + side};
      Box needed;
      tile.each([&](Point p) {
        if (around.state[p] == kHole) needed = needed | Box::around(p, 0);
      });
      const Box box = needed.grown(overlap);
      if (needed.empty() || !predictor.predict(around, box)) continue;
      for (size_t t = 0; t < predictor.targets.size(); ++t) {
        const Point p = predictor.targets[t], origin = predictor.origins[t];
        const float weight = float(std::min(p.y - box.top + 1, box.bottom - p.y) *
                                   std::min(p.x - box.left + 1, box.right - p.x));
        float* sum = sums.at(p);
        for (size_t c = 0; c < channels; ++c)
          sum[c] += weight * predictor.colours(Eigen::Index(t), Eigen::Index(c));
        sum[channels] += weight;
        if (tile.contains(p) && around.state[origin] == kSource) alike[p] = origin;
      }
    }
  cell.weights.clear(), cell.values.clear();
  for (const auto& [p, number] : cell.pixels) {
    const float *sum = sums.at(p), weight = sum[channels];
    cell.weights.push_back(weight);
    for (size_t c = 0; c < channels; ++c)
      cell.values.push_back(weight > 0 ? around.unscaled(sum[c] / weight, c) : 0);
    if (alike.get(p, kNowhere) != kNowhere) origins[number] = alike[p];
  }
}

// A running weighted mean, which keeps equal values exactly.
void write_means(Context& context, const Region& hole, const std::vector<Cell>& cells,
                 const std::vector<Point>& origins, CopiedPixels& restored) {
  const size_t channels = size_t(restored.channels());
  std::vector<double> means(origins.size() * channels);
  std::vector<float> totals(origins.size());
  for (const Cell& cell : cells) {
    context.poll();
    for (size_t k = 0; k < cell.pixels.size(); ++k) {
      if (cell.weights[k] == 0) continue;
      const size_t number = cell.pixels[k].second;
      const double share = cell.weights[k] / (totals[number] += cell.weights[k]);
      for (size_t c = 0; c < channels; ++c)
        means[number * channels + c] +=
            share * (cell.values[k * channels + c] - means[number * channels + c]);
    }
  }
  size_t number = 0;
  for (const auto [y, left, right] : hole.runs())
    for (int x = left; x < right; ++x, ++number) {
      restored.place(number, {y, x}, origins[number]);
      if (totals[number] > 0)
        restored.write_or_copy(number, &means[number * channels], origins[number]);
    }
}

}  // namespace

CopiedPixels restore_thin(Context& context, const Raster& pixels, const Region& hole,
                          const Region& source, std::span<const KrigingOptions> passes,
                          double grey_step, uint64_t seed) {
  std::vector<Cell> cells = cut_into_cells(hole);
  std::vector<Point> origins(size_t(hole.area()), kNowhere);
  const size_t channels = size_t(pixels.channels), steps = passes.size() + (grey_step > 0);
  CopiedPixels restored(pixels, origins.size());
  const Estimate estimate(hole, restored);
  const auto start = [&](size_t step, size_t i) {
    context.report((double(step) + double(i) / double(cells.size())) / double(steps));
    return Surroundings(pixels, hole, source, cells[i].holes, step > 0 ? &estimate : nullptr);
  };
  for (size_t pass = 0; pass < passes.size(); ++pass) {
    const KrigingOptions& options = passes[pass];
    if (kCell % options.tile || options.range > 16)
      throw std::invalid_argument("the tiles do not fit the cells");
    if (pass == 0 && (options.spectrum || options.neighbours))
      throw std::invalid_argument("the first pass has no estimate to learn from");
    std::vector<std::optional<KrigingPredictor>> predictors(size_t(context.threads()));
    context.parallel_for(cells.size(), [&](size_t i) {
      std::optional<KrigingPredictor>& kriging = predictors[context.lane()];
      if (!kriging) kriging.emplace(options);
      predict_cell(cells[i], start(pass, i), options.tile, options.spectrum ? kOverlap : 0,
                   channels, *kriging, origins);
    });
    if (std::count(origins.begin(), origins.end(), kNowhere))
      throw std::invalid_argument("the hole is not thin");
    write_means(context, hole, cells, origins, restored);
  }
  if (grey_step > 0) {
    context.parallel_for(cells.size(), [&](size_t i) {
      const Surroundings around = start(passes.size(), i);
      DetailTransfer detail(around, float(std::clamp(around.scaled_step(grey_step), 1e-6, 1.0)),
                            Random(seed, i));
      predict_cell(cells[i], around, kDetailTile, 0, channels, detail, origins);
    });
    write_means(context, hole, cells, origins, restored);
  }
  return restored;
}

}  // namespace patchmend
