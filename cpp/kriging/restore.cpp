#include "kriging/restore.hpp"

#include <map>
#include <stdexcept>

#include "core/morphology.hpp"

namespace patchmend {
namespace {

constexpr int kCell = 48;       // a piece of work; a multiple of every tile's side
constexpr int kOverlap = 2;     // how far a tile predicts beyond itself, after the first pass
constexpr double kOutlier = 8;  // scaled values are cut off here, so that one cannot rule a tile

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
          cell.pixels.push_back({p, number + size_t(p.x - left)});
        });
      }
    number += size_t(right - left);
  }
  std::vector<Cell> used;
  for (auto& [key, cell] : cells)
    if (!cell.holes.empty()) used.push_back(std::move(cell));
  return used;
}

// Reads the picture around a cell, and scales it by the range of its source pixels.
class Surroundings : public Neighbourhood {
 public:
  Surroundings(const Raster& pixels, const Region& hole, const Region& source, Box core,
               bool guessed)
      : channels_(size_t(pixels.channels)), low_(channels_, HUGE_VAL), high_(channels_, -HUGE_VAL) {
    const Box box = core.grown(kMargin);
    state = Image<uint8_t>(box);
    source.paint(state, kSource);
    hole.paint(state, kHole);
    rings = Image<uint8_t>(box, 1, 4);
    for (int radius = 3; radius > 0; --radius)
      hole.each_run(box, [&](Region::Run run) {
        const Box near = Box{run.y, run.left, run.y + 1, run.right}.grown(radius) & box;
        for (int y = near.top; y < near.bottom; ++y)
          std::fill_n(rings.at({y, near.left}), near.width(), uint8_t(radius));
      });

    std::vector<double> row(size_t(box.width()) * channels_);
    source.each_run(core.grown(kThinDepth + 2), [&](Region::Run run) {
      pixels.read({run.y, run.left}, row.data(), run.right - run.left);
      for (size_t c = 0; c < channels_; ++c) {
        double low = low_[c], high = high_[c];
        for (size_t x = 0; x < size_t(run.right - run.left); ++x) {
          low = std::min(low, row[x * channels_ + c]);
          high = std::max(high, row[x * channels_ + c]);
        }
        low_[c] = low, high_[c] = high;
      }
    });
    for (size_t c = 0; c < channels_; ++c) span_ = std::max(span_, high_[c] / 2 - low_[c] / 2);

    colours = Image<float>(box, (pixels.channels + 3) / 4 * 4);
    grey = Image<float>(box, 1, kAbsent);
    present = Image<float>(box);
    estimated = Image<float>(box);
    const auto load = [&](Region::Run run, float guess) {
      const Point first{run.y, run.left};
      const size_t count = size_t(run.right - run.left), padded = size_t(colours.channels);
      pixels.read(first, row.data(), int(count));
      float *colour = colours.at(first), *mean = grey.at(first);
      std::fill_n(mean, count, 0.f);
      for (size_t c = 0; c < channels_; ++c) {
        const double low = low_[c], scale = 1 / span_;
        const float share = 1 / float(channels_);
        for (size_t x = 0; x < count; ++x) {
          const double scaled = (row[x * channels_ + c] - low) * scale - 1;
          colour[x * padded + c] = float(std::min(kOutlier, std::max(-kOutlier, scaled)));
          mean[x] += share * colour[x * padded + c];
        }
      }
      std::fill_n(present.at(first), count, 1.f);
      std::fill_n(estimated.at(first), count, guess);
    };
    source.each_run(box, [&](Region::Run run) { load(run, 0); });
    if (guessed) hole.each_run(box, [&](Region::Run run) { load(run, 1); });
  }

  double unscaled(float value, size_t c) const {
    return std::clamp(low_[c] + (double(value) + 1) * span_, low_[c], high_[c]);
  }

 private:
  size_t channels_;
  std::vector<double> low_, high_;
  double span_ = 1e-300;
};

void predict_cell(Cell& cell, Box core, const Surroundings& around, const KrigingOptions& options,
                  size_t channels, KrigingPredictor& kriging, std::vector<Point>& origins) {
  Image<float> sums(cell.box.grown(kOverlap), int(channels) + 1);
  Image<Point> alike(cell.box);
  for (int top = core.top; top < core.bottom; top += options.tile)
    for (int left = core.left; left < core.right; left += options.tile) {
      const Box tile{top, left, top + options.tile, left + options.tile};
      Box needed;
      tile.each([&](Point p) {
        if (around.state[p] == kHole) needed = needed | Box::around(p, 0);
      });
      if (needed.empty()) continue;
      const Box box = needed.grown(options.spectrum ? kOverlap : 0);
      if (!kriging.predict(around, box)) throw std::invalid_argument("the hole is not thin");
      for (size_t t = 0; t < kriging.targets.size(); ++t) {
        const Point p = kriging.targets[t];
        const float weight = float(std::min(p.y - box.top + 1, box.bottom - p.y) *
                                   std::min(p.x - box.left + 1, box.right - p.x));
        float* sum = sums.at(p);
        for (size_t c = 0; c < channels; ++c)
          sum[c] += weight * kriging.colours(Eigen::Index(t), Eigen::Index(c));
        sum[channels] += weight;
        if (tile.contains(p)) alike[p] = kriging.origins[t];
      }
    }
  cell.weights.clear(), cell.values.clear();
  for (const auto& [p, number] : cell.pixels) {
    const float *sum = sums.at(p), weight = sum[channels];
    cell.weights.push_back(weight);
    for (size_t c = 0; c < channels; ++c)
      cell.values.push_back(weight > 0 ? around.unscaled(sum[c] / weight, c) : 0);
    if (cell.box.contains(p)) origins[number] = alike[p];
  }
}

// A running weighted mean, which keeps equal values exactly.
void write_means(Context& context, const Raster& pixels, const Region& hole,
                 const std::vector<Cell>& cells, const std::vector<Point>& origins) {
  const size_t channels = size_t(pixels.channels);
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
      pixels.copy({y, x}, origins[number]);  // stays where a sum overflowed
      pixels.write({y, x}, &means[number * channels]);
    }
}

}  // namespace

std::vector<Point> restore_thin(Context& context, const Raster& pixels, const Region& hole,
                                const Region& source, std::span<const KrigingOptions> passes) {
  std::vector<Cell> cells = cut_into_cells(hole);
  std::vector<Point> origins(size_t(hole.area()));
  for (size_t pass = 0; pass < passes.size(); ++pass) {
    const KrigingOptions& options = passes[pass];
    if (kCell % options.tile || options.range > 16)
      throw std::invalid_argument("the tiles do not fit the cells");
    std::atomic<size_t> next = 0;
    context.parallel_for(size_t(context.lanes()), [&](size_t) {
      KrigingPredictor kriging(options);
      for (size_t i; (i = next++) < cells.size();) {
        context.report((double(pass) + double(i) / double(cells.size())) / double(passes.size()));
        const Box holes = cells[i].holes;
        const Box core{holes.top / options.tile * options.tile,
                       holes.left / options.tile * options.tile, holes.bottom, holes.right};
        const Surroundings around(pixels, hole, source, holes, pass > 0);
        predict_cell(cells[i], core, around, options, size_t(pixels.channels), kriging, origins);
      }
    });
    write_means(context, pixels, hole, cells, origins);
  }
  return origins;
}

}  // namespace patchmend
