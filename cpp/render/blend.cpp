#include "render/blend.hpp"

#include <stdexcept>

#include "core/morphology.hpp"
#include "render/membrane.hpp"
#include "render/seamless.hpp"

namespace patchmend {
namespace {

// Work is cut into squares whose side is 2 to this power.
constexpr int kTileLevel = 6;
// At the full size a step is spread over at most kWidestBand pixels, by kSweeps with the
// over-relaxation kRelaxation. A wider band shows less in smooth ground, and needs more sweeps.
constexpr int kWidestBand = 4, kSweeps = 4;
constexpr float kRelaxation = 1.4f;

using Field = Image<Eigen::Array4f>;

// The correction of four channels.
class Correction {
 public:
  Correction(Context& context, const Original& original, const SourceMap& sources,
             const BlendOptions& options, int first_channel, const std::vector<Box>& tiles)
      : original_(original),
        sources_(sources),
        steps_(original, sources, options, first_channel),
        membrane_(context, original, sources, steps_, options, tiles),
        band_(options.level ? std::min(kWidestBand, 1 << options.level) : 0) {}

  const ColourRange& range() const { return membrane_.range; }

  // At the hole's pixels in a tile.
  Field in_tile(Box tile) const {
    const Box area = tile.grown(band_);
    Field field = Field::uncleared(area);
    original_.hole.each_run(area, [&](Region::Run run) {
      sources_.each_stretch(run, [&](Point p, int length, const Transform&) {
        membrane_.read(p, length, sources_.pieces[p], field.at(p));
      });
    });
    if (band_) spread_steps(field);
    return field;
  }

 private:
  // The sums of the steps that `field` leaves at each pixel. Marks the pixels within the band.
  Field residuals(const Field& field, View<const uint8_t> state, Image<uint8_t>& near) const {
    Field sums(state.box, 1, Eigen::Array4f::Zero());
    const ptrdiff_t row = state.stride(), below = sources_.pieces.stride();
    original_.hole.each_run(field.box, [&](Region::Run run) {
      const uint8_t* at = state.at({run.y, run.left});
      const int32_t* piece = sources_.pieces.at({run.y, run.left});
      const bool last_row = run.y + 1 == field.box.bottom;
      for (Point p{run.y, run.left}; p.x < run.right; ++p.x, ++at, ++piece) {
        const bool seams[2] = {p.x + 1 < run.right && piece[1] != *piece,
                               !last_row && at[row] == kHole && piece[below] != *piece};
        if (!seams[0] && !seams[1] && !((at[-1] | at[1] | at[-row] | at[row]) & kSource)) continue;
        for (int side = 0; side < 4; ++side) {
          const Point q = p + kNeighbours[side];
          if (state[q] & kSource) sums[p] += steps_.at_edge(*piece, p, q) - field[p];
          if (side >= 2 || !seams[side]) continue;
          const Eigen::Array4f left =
              steps_.between(*piece, p, sources_.pieces[q], q) - field[p] + field[q];
          sums[p] += left, sums[q] -= left;
        }
        for (int y = p.y - band_ + 1; y <= p.y + band_; ++y)
          std::fill_n(near.at({y, p.x - band_ + 1}), 2 * band_, 1);
      }
    });
    return sums;
  }

  // Solves the same equation for the residuals, with zero beyond the band.
  void spread_steps(Field& field) const {
    const Image<uint8_t> state = original_.state(field.box.grown(1));
    Image<uint8_t> near(field.box.grown(band_));
    const Field sums = residuals(field, state, near);
    struct Unknown {
      int32_t index;
      float share;
    };
    std::vector<Unknown> colours[2];  // of a chessboard
    const auto each_unknown = [&](auto&& visit) {
      original_.hole.each_run(field.box, [&](Region::Run run) {
        const uint8_t* flag = near.at({run.y, run.left});
        for (Point p{run.y, run.left}; p.x < run.right; ++p.x)
          if (*flag++) visit(p);
      });
    };
    const ptrdiff_t row = state.stride();
    each_unknown([&](Point p) {
      const auto joined = [at = state.at(p)](ptrdiff_t k) {
        return (at[k] & (kHole | kSource)) != 0;
      };
      constexpr float kShares[] = {0, kRelaxation, kRelaxation / 2, kRelaxation / 3,
                                   kRelaxation / 4};
      colours[(p.y + p.x) & 1].push_back(
          {int32_t(state.index(p)), kShares[joined(-1) + joined(1) + joined(-row) + joined(row)]});
    });
    if (colours[0].empty() && colours[1].empty()) return;
    Field spread(state.box, 1, Eigen::Array4f::Zero());
    for (int sweep = 0; sweep < kSweeps; ++sweep)
      for (const std::vector<Unknown>& colour : colours) {
        // The last sweep is a plain one, which leaves no chessboard.
        const float scale = sweep + 1 < kSweeps ? 1 : 1 / kRelaxation,
                    kept = 1 - scale * kRelaxation;
        for (const auto [index, share] : colour) {
          Eigen::Array4f* at = spread.data + index;
          *at = kept * *at +
                scale * share * (sums.data[index] + (at[-1] + at[1]) + (at[-row] + at[row]));
        }
      }
    each_unknown([&](Point p) { field[p] += spread[p]; });
  }

  const Original& original_;
  const SourceMap& sources_;
  const Steps steps_;
  const Membrane membrane_;
  const int band_;
};

// The values of a tile's pixels, run by run, and their range. Their places and origins are
// noted in `copied`, from pixel `first` on.
std::vector<double> copy_tile(const Original& original, const SourceMap& sources, Box tile,
                              size_t first, size_t count, CopiedPixels& copied,
                              ColourRange& range) {
  const size_t channels = size_t(original.pixels.channels);
  std::vector<double> values(count * channels);
  double* value = values.data();
  const auto note = [&](Point p, Point from) {
    copied.place(first++, p + original.corner, from + original.corner);
  };
  original.hole.each_run(tile, [&](Region::Run run) {
    sources.each_stretch(run, [&](Point p, int length, const Transform& transform) {
      if (transform.exact() && transform.m[4] > 0) {
        const Point from = transform(p).rounded();
        if (!original.allows(Box{0, 0, 1, length}.moved(from)))
          throw std::logic_error("a piece shows no source");
        original.pixels.read(from, value, length);
        range.widen(value, size_t(length), channels);
        for (int x = 0; x < length; ++x) note(p + Point{0, x}, from + Point{0, x});
        value += size_t(length) * channels;
        return;
      }
      for (Colour nearest; length > 0; --length, ++p.x, value += channels) {
        const Position at = transform(p);
        if (!resample(original, at, value)) throw std::logic_error("a piece shows no source");
        original.pixels.read(at.rounded(), nearest.data());
        range.widen(nearest, nearest, channels);
        note(p, at.rounded());
      }
    });
  });
  return values;
}

// Adds the correction of the channels from `first` on, and clips them to the range.
void correct(const Original& original, Box tile, const Field& field, size_t first,
             const BlendOptions& options, const ColourRange& range, double* values) {
  const size_t channels = size_t(original.pixels.channels);
  original.hole.each_run(tile, [&](Region::Run run) {
    const size_t length = size_t(run.right - run.left);
    const Eigen::Array4f* correction = field.at({run.y, run.left});
    for (size_t c = first; c < std::min(channels, first + 4); ++c) {
      const double unit = 1 / options.channel_scales[c], low = range.low[c], high = range.high[c];
      for (size_t x = 0; x < length; ++x) {
        double& value = values[x * channels + c];
        value = std::min(high, std::max(low, value + unit * correction[x][int(c - first)]));
      }
    }
    values += length * channels;
  });
}

}  // namespace

CopiedPixels render_pieces(Context& context, const Original& original, const SourceMap& sources,
                           const BlendOptions& options) {
  const size_t channels = size_t(original.pixels.channels);
  const std::vector<Box> tiles = original.hole.squares(1 << std::max(kTileLevel, options.level));
  const size_t groups = is_seamless(context, original, sources, tiles) ? 0 : (channels + 3) / 4;
  std::vector<std::unique_ptr<Correction>> corrections(groups);
  std::vector<size_t> starts = {0};
  context.parallel_for(corrections.size() + 1, [&](size_t group) {
    if (group < corrections.size()) {
      corrections[group] =
          std::make_unique<Correction>(context, original, sources, options, 4 * int(group), tiles);
      return;
    }
    for (const Box tile : tiles)
      starts.push_back(starts.back() + size_t(original.hole.within(tile).area()));
  });

  CopiedPixels copied(original.pixels, starts.back());
  context.parallel_for(tiles.size(), [&](size_t i) {
    ColourRange range = groups ? corrections[0]->range() : ColourRange();
    const size_t count = starts[i + 1] - starts[i];
    std::vector<double> values =
        copy_tile(original, sources, tiles[i], starts[i], count, copied, range);
    for (size_t group = 0; group < corrections.size(); ++group)
      correct(original, tiles[i], corrections[group]->in_tile(tiles[i]), 4 * group, options, range,
              values.data());
    copied.write(starts[i], values.data(), int(count));
  });
  return copied;
}

}  // namespace patchmend
