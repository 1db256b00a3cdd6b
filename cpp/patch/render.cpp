#include "patch/render.hpp"

#include <mutex>

#include "core/morphology.hpp"
#include "patch/poisson.hpp"

namespace patchmend {
namespace {

using Colour = std::array<double, Raster::kMostChannels>;

// One offset among the patches over a pixel, with their summed weights, and those times the gains.
struct Ballot {
  Point offset;
  double weight, lit;
};

struct Range {
  Range() { low.fill(HUGE_VAL), high.fill(-HUGE_VAL); }
  void widen(const Colour& lower, const Colour& upper, size_t channels) {
    for (size_t c = 0; c < channels; ++c)
      low[c] = std::min(low[c], lower[c]), high[c] = std::max(high[c], upper[c]);
  }
  Colour low, high;
};

class Renderer {
 public:
  Renderer(const Field& field, const Raster& pixels, const Palette& palette, const Rendering& rules)
      : field_(field),
        pixels_(pixels),
        palette_(palette),
        rules_(rules),
        state_(field.lattice.scene.state),
        channels_(size_t(pixels.channels)),
        hole_(points(state_, kHole)),
        values_(hole_.size() * channels_),
        origins_(hole_.size()),
        slopes_(rules.edge_step > 0 ? 4 * values_.size() : 0),
        bell_(Box::around({}, field.lattice.radius), 1, 1) {
    if (rules.spread > 0)
      bell_.box.each([&](Point d) {
        bell_[d] = std::exp(-double(d.norm2()) / (2 * rules.spread * rules.spread));
      });
  }

  void blend(Context& context) {
    std::mutex mutex;
    context.parallel_ranges(0, ptrdiff_t(hole_.size()), 1024, [&](ptrdiff_t first, ptrdiff_t last) {
      std::vector<Ballot> ballots;
      Range seen;
      for (size_t i = size_t(first); i < size_t(last); ++i) {
        collect(hole_[i], ballots);
        mix(i, ballots, seen);
      }
      const std::lock_guard lock(mutex);
      range_.widen(seen.low, seen.high, channels_);
    });
  }

  // Adds the smooth correction that brings each step between neighbours nearest to the step that
  // their patches show (Perez et al., "Poisson Image Editing", 2003).
  void level(Context& context) {
    std::vector<uint8_t> anchors(hole_.size());
    context.each(hole_.size(), [&](size_t i) {
      for (const Point step : kNeighbours)
        anchors[i] = uint8_t(anchors[i] + anchors_at(hole_[i] + step));
    });
    const Poisson poisson(context, hole_, anchors, rules_.screening);
    Poisson::Values b(hole_.size());
    for (size_t group = 0; group < channels_; group += 4) {
      const size_t end = std::min(channels_, group + 4);
      context.parallel_ranges(0, ptrdiff_t(hole_.size()), 4096,
                              [&](ptrdiff_t first, ptrdiff_t last) {
                                for (size_t i = size_t(first); i < size_t(last); ++i)
                                  b[i] = imbalance(poisson, i, group, end);
                              });
      const Poisson::Values correction = poisson.solve(context, b, 3);
      for (size_t i = 0; i < hole_.size(); ++i)
        for (size_t c = group; c < end; ++c)
          values_[i * channels_ + c] += correction[i][int(c - group)] / palette_.scale[c];
    }
  }

  std::vector<Point> finish(Context& context) {
    context.parallel_ranges(0, ptrdiff_t(hole_.size()), 4096, [&](ptrdiff_t first, ptrdiff_t last) {
      for (size_t i = size_t(first); i < size_t(last); ++i) {
        double* value = &values_[i * channels_];
        for (size_t c = 0; c < channels_; ++c)
          value[c] = std::clamp(value[c], range_.low[c], range_.high[c]);
        pixels_.copy(hole_[i], origins_[i]);  // stays where a sum overflowed
        pixels_.write(hole_[i], value);
      }
    });
    return std::move(origins_);
  }

 private:
  bool anchors_at(Point p) const { return state_.get(p) & kSource; }
  float& slope(size_t i, int side, size_t c) {
    return slopes_[(4 * i + size_t(side)) * channels_ + c];
  }

  // The weightiest comes first, and the weights add up to one.
  void collect(Point p, std::vector<Ballot>& ballots) const {
    const Lattice& lattice = field_.lattice;
    ballots.clear();
    double total = 0;
    lattice.covering(p).each([&](Point cell) {
      const size_t t = size_t(lattice.target(cell));
      const Point at = lattice.targets[t].at, offset = field_.matches[t].from - at;
      const double weight = lattice.targets[t].weight * bell_[p - at];
      auto same =
          std::find_if(ballots.begin(), ballots.end(), [&](auto& b) { return b.offset == offset; });
      if (same == ballots.end()) same = ballots.insert(same, {offset, 0, 0});
      same->weight += weight, same->lit += weight * field_.matches[t].gain, total += weight;
    });
    std::iter_swap(ballots.begin(),
                   std::max_element(ballots.begin(), ballots.end(),
                                    [](auto& a, auto& b) { return a.weight < b.weight; }));
    for (Ballot& ballot : ballots) ballot.weight /= total, ballot.lit /= total;
  }

  // Sums differences from the weightiest pixel, so that equal pixels give exactly their value.
  void mix(size_t i, const std::vector<Ballot>& ballots, Range& seen) {
    const Point p = hole_[i];
    Colour base, colour, beside;
    double* value = &values_[i * channels_];
    pixels_.read(origins_[i] = p + ballots[0].offset, base.data());
    std::copy_n(base.data(), channels_, value);
    for (const auto [offset, weight, lit] : ballots) {
      pixels_.read(p + offset, colour.data());
      seen.widen(colour, colour, channels_);
      for (size_t c = 0; c < channels_; ++c) value[c] += weight * (colour[c] - base[c]);
      for (size_t c = 0; c < size_t(rules_.lit_channels); ++c)
        value[c] += (lit - weight) * (colour[c] - palette_.low[c]);
      for (int side = 0; side < 4 && !slopes_.empty(); ++side) {
        const Point next = p + offset + kNeighbours[side];
        if (!(state_.get(next) & kSource)) continue;
        pixels_.read(next, beside.data());
        for (size_t c = 0; c < channels_; ++c)
          slope(i, side, c) +=
              float(weight * bounded((beside[c] - colour[c]) * palette_.scale[c], 1e6));
      }
    }
    for (int side = 0; side < 4 && !slopes_.empty(); ++side) {
      if (!anchors_at(p + kNeighbours[side])) continue;
      pixels_.read(p + kNeighbours[side], beside.data());
      seen.widen(beside, beside, channels_);
    }
  }

  static double bounded(double value, double limit) {
    return std::min(limit, std::max(-limit, value));
  }

  Eigen::Array4f imbalance(const Poisson& poisson, size_t i, size_t first, size_t end) {
    Eigen::Array4f sum = Eigen::Array4f::Zero();
    Colour outside;
    for (int side = 0; side < 4; ++side) {
      const size_t k = poisson.neighbour(i, side);
      if (k == i && !anchors_at(hole_[i] + kNeighbours[side])) continue;
      if (k == i) pixels_.read(hole_[i] + kNeighbours[side], outside.data());
      const double* theirs = k == i ? outside.data() : &values_[k * channels_];
      for (size_t c = first; c < end; ++c) {
        const double wanted =
            k == i ? slope(i, side, c) : (slope(i, side, c) - slope(k, side ^ 2, c)) / 2;
        const double step = (theirs[c] - values_[i * channels_ + c]) * palette_.scale[c];
        sum[int(c - first)] +=
            float(bounded(step - wanted, k == i ? rules_.edge_step : rules_.inner_step));
      }
    }
    return sum;
  }

  const Field& field_;
  const Raster& pixels_;
  const Palette& palette_;
  Rendering rules_;
  View<const uint8_t> state_;
  size_t channels_;
  std::vector<Point> hole_;
  std::vector<double> values_;
  std::vector<Point> origins_;
  std::vector<float> slopes_;  // by pixel, side and channel: the step that its patches show
  Image<double> bell_;
  Range range_;
};

}  // namespace

std::vector<Point> render(Context& context, const Field& field, const Raster& pixels,
                          const Palette& palette, const Rendering& rules) {
  Renderer renderer(field, pixels, palette, rules);
  renderer.blend(context);
  if (rules.edge_step > 0) renderer.level(context);
  return renderer.finish(context);
}

}  // namespace patchmend
