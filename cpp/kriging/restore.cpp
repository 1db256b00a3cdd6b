#include "kriging/restore.hpp"

#include <stdexcept>

#include "core/morphology.hpp"
#include "kriging/detail.hpp"
#include "kriging/surroundings.hpp"

namespace patchmend {
namespace {

using Four = Eigen::Array4f;

// After the first pass, a tile predicts this many pixels beyond itself. More of them hide the
// joints between tiles better, and take longer.
constexpr int kOverlap = 1;

// What the tiles of one cell predict for the pixels in and around it.
struct Votes {
  struct Vote {
    int32_t place;
    float weight;
  };

  std::vector<Vote> pixels;
  std::vector<Four> colours;  // by vote, then plane
};

class BlockRestoration {
 public:
  BlockRestoration(Context& context, const Raster& pixels, const Region& hole, const Region& source,
                   const Block& block)
      : context_(context),
        block_(block),
        around_(pixels, hole, source, block),
        origins_(Image<Point>::uncleared(around_.state.box)),
        weights_(Image<float>::uncleared(around_.state.box)) {
    const Box reached = block.box.grown(Surroundings::kHoleMargin);
    hole.each_run(reached, [&](Region::Run run) {
      for (Point p{run.y, run.left}; p.x < run.right; ++p.x)
        hole_.push_back(around_.place(p)), origins_[p] = kNowhere;
    });
    for (const Cell& cell : block.cells) jobs_.push_back(job_in(cell.box, cell.range));
    add_margin(reached);
  }

  // The first pass also gives the hole around the block an estimate, which the others learn from.
  void predict(const KrigingOptions& options, bool is_first,
               std::vector<KrigingPredictor>& by_lane) {
    run(is_first ? jobs_.size() : block_.cells.size(), [&](size_t i) {
      KrigingPredictor& predictor = by_lane[context_.lane()];
      vote(jobs_[i], options.tile, options.spectrum ? kOverlap : 0,
           [&](Box box, TileEstimate& tile) {
             return predictor.predict(around_, options, box, tile);
           });
    });
    if (is_first) drop_unreached();
  }

  void add_detail(double grey_step, Random random) {
    const DetailFeatures features(around_);
    const float step = float(std::clamp(around_.scaled_step(grey_step), 1e-6, 1.0));
    const uint64_t seed = random.next();
    run(block_.cells.size(), [&](size_t i) {
      DetailTransfer detail(around_, features, step, Random(seed, i));
      vote(jobs_[i], DetailTransfer::kTile, 0,
           [&](Box box, TileEstimate& tile) { return detail.predict(box, tile); });
    });
  }

  // From pixel `number` on.
  void write(size_t number, CopiedPixels& restored) const {
    const size_t channels = size_t(restored.channels());
    std::vector<double> values;
    for (const Cell& cell : block_.cells) {
      const size_t first = number;
      values.resize(cell.area * channels);
      double* value = values.data();
      cell.box.each([&](Point p) {
        if (!around_.estimated[p]) return;
        restored.place(number++, p, origins_[p]);
        for (size_t c = 0; c < channels; ++c)
          *value++ = std::clamp(around_.unscaled(around_.colours[c / 4][p][int(c % 4)], c),
                                cell.range.low[c], cell.range.high[c]);
      });
      if (number - first < cell.area) throw std::invalid_argument("the hole is not thin");
      restored.write(first, values.data(), int(cell.area));
    }
  }

 private:
  struct Job {
    Box box;
    std::vector<Four> low, high;  // by plane: no prediction passes them
    Votes votes;
  };

  Job job_in(Box box, const ValueRange& range) const {
    const std::vector<Four> zeros(around_.colours.size(), Four::Zero());
    Job job{box, zeros, zeros, {}};
    for (size_t c = 0; c < range.low.size(); ++c) {
      job.low[c / 4][int(c % 4)] = around_.scaled(range.low[c], c);
      job.high[c / 4][int(c % 4)] = around_.scaled(range.high[c], c);
    }
    return job;
  }

  void add_margin(Box reached) {
    ValueRange any(block_.cells[0].range.low.size());
    std::swap(any.low, any.high);
    const Box own = block_.box;
    for (const Box strip : {Box{reached.top, reached.left, own.top, reached.right},
                            Box{own.bottom, reached.left, reached.bottom, reached.right},
                            Box{own.top, reached.left, own.bottom, own.left},
                            Box{own.top, own.right, own.bottom, reached.right}})
      for (int top = strip.top; top < strip.bottom; top += Cell::kSide)
        for (int left = strip.left; left < strip.right; left += Cell::kSide)
          jobs_.push_back(
              job_in(strip & Box{top, left, top + Cell::kSide, left + Cell::kSide}, any));
  }

  // `overlap` is how far a tile predicts beyond itself. A pixel gets no vote if its tiles fail.
  template <class F>
  void vote(Job& job, int side, int overlap, F&& predict) {
    TileEstimate tile;
    Votes& votes = job.votes;
    const size_t planes = job.low.size();
    for (const Box own : cut_into_tiles(around_.estimated, job.box, side)) {
      const Box box = own.grown(overlap);
      if (!predict(box, tile)) continue;
      const size_t count = tile.targets.size();
      for (size_t t = 0; t < count; ++t) {
        const Point p = tile.targets[t], origin = tile.origins[t];
        votes.pixels.push_back(
            {around_.place(p), float(std::min(p.y - box.top + 1, box.bottom - p.y) *
                                     std::min(p.x - box.left + 1, box.right - p.x))});
        for (size_t k = 0; k < planes; ++k)
          votes.colours.push_back(tile.colours[k * count + t].max(job.low[k]).min(job.high[k]));
        if (own.contains(p) && around_.state[origin] == kSource) origins_[p] = origin;
      }
    }
  }

  // Afterwards each pixel has the running mean of its votes, which keeps equal values exactly.
  void run(size_t count, const std::function<void(size_t)>& job) {
    context_.parallel_for(count, job);
    for (const int32_t place : hole_) weights_.data[place] = 0;
    for (size_t i = 0; i < count; ++i) {
      Votes& votes = jobs_[i].votes;
      const Four* colour = votes.colours.data();
      for (const auto [place, weight] : votes.pixels) {
        const float share = weight / (weights_.data[place] += weight);
        for (Image<Four>& plane : around_.colours)
          plane.data[place] += share * (*colour++ - plane.data[place]);
      }
      votes.pixels.clear(), votes.colours.clear();
    }
    for (const int32_t place : hole_) around_.update_grey(place);
  }

  // Pixels that are too far from the source count as absent.
  void drop_unreached() {
    std::erase_if(hole_, [&](int32_t place) {
      if (weights_.data[place] > 0) return false;
      around_.state.data[place] = around_.estimated.data[place] = 0, around_.grey.data[place] = NAN;
      return true;
    });
  }

  Context& context_;
  const Block& block_;
  Surroundings around_;
  Image<Point> origins_;
  Image<float> weights_;
  std::vector<int32_t> hole_;  // its places
  std::vector<Job> jobs_;      // for the block's cells, and then for its margin
};

void check(std::span<const KrigingOptions> passes) {
  if (passes.empty() || passes[0].spectrum || passes[0].neighbours)
    throw std::invalid_argument("the first pass has no estimate to learn from");
  for (const KrigingOptions& pass : passes)
    if (pass.tile < 1 || pass.tile > pass.kLargestTile || pass.range < 1 ||
        pass.range > pass.kLongestRange)
      throw std::invalid_argument("a tile or a range does not fit the margin");
}

}  // namespace

CopiedPixels restore_thin(Context& context, const Raster& pixels, const Region& hole,
                          const Region& source, std::span<const KrigingOptions> passes,
                          double grey_step, uint64_t seed) {
  check(passes);
  const std::vector<Block> blocks = cut_into_blocks(context, pixels, hole, source);
  std::vector<size_t> starts = {0};
  for (const Block& block : blocks) {
    starts.push_back(starts.back());
    for (const Cell& cell : block.cells) starts.back() += cell.area;
  }
  CopiedPixels restored(pixels, starts.back());
  std::vector<KrigingPredictor> predictors(size_t(context.threads()));
  context.parallel_for(blocks.size(), [&](size_t i) {
    context.report(double(starts[i]) / double(starts.back()));
    BlockRestoration block(context, pixels, hole, source, blocks[i]);
    for (size_t k = 0; k < passes.size(); ++k) block.predict(passes[k], k == 0, predictors);
    if (grey_step > 0) block.add_detail(grey_step, Random(seed, i));
    block.write(starts[i], restored);
  });
  return restored;
}

}  // namespace patchmend
