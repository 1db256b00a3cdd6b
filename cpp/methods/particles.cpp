#include "methods/particles.hpp"

#include <cmath>
#include <stdexcept>

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// A particle is drawn this often within its reach before it is put on any source, however far.
constexpr int kDraws = 16;

Box rectangle(Point centre, Point half) {
  return {centre.y - half.y, centre.x - half.x, centre.y + half.y + 1, centre.x + half.x + 1};
}

}  // namespace

// The picture around an anchor, cut out once for each width that is asked for.
class ParticleFilter::Target {
 public:
  Target(GuideView current, Point anchor, int most_half)
      : current_(current), anchor_(anchor), most_(most_half), widths_(size_t(most_half) + 1) {}

  double distance(View<const uint8_t> guide, const Particle& particle) {
    auto& width = widths_[size_t(particle.half.x)];
    auto& patch = width.patch;
    auto& above = width.above;
    if (above.empty()) {
      const Box box = rectangle(anchor_, {most_, particle.half.x});
      above.resize(size_t(box.height()) + 1);
      patch.cut(current_.guide, box, [&](Point p) {
        const bool known = current_.state[p] & kKnown;
        above[size_t(p.y - box.top) + 1] += known;
        return known;
      });
      for (size_t y = 1; y < above.size(); ++y) above[y] += above[y - 1];
    }
    const Box box = rectangle(anchor_, particle.half);
    const int rows = 1 + 8192 / box.width();  // so that a sum fits 32 bits
    double sum = 0;
    for (int top = box.top; top < box.bottom; top += rows)
      sum += kernels().distance(patch.rows(top, std::min(top + rows, box.bottom)),
                                guide.at(Point{top, box.left} + particle.centre - anchor_),
                                guide.stride());
    const int counted =
        above[size_t(most_ + particle.half.y + 1)] - above[size_t(most_ - particle.half.y)];
    return sum / std::max(counted, 1);
  }

 private:
  struct Width {
    MaskedPatch patch;
    std::vector<int> above;  // how many pixels count above each row
  };

  GuideView current_;
  Point anchor_;
  int most_;
  std::vector<Width> widths_;
};

ParticleFilter::ParticleFilter(GuideView picture, const ParticleOptions& options)
    : picture_(picture), options_(options), outside_(picture.state.box.grown(1)) {
  picture.state.box.each([&](Point p) {
    outside_[p + Point{1, 1}] = !(picture.state[p] & kSource) + outside_[p + Point{0, 1}] +
                                outside_[p + Point{1, 0}] - outside_[p];
  });
  fallbacks_ = spread_points(erode(picture.state, kSource, options.least_half), 1);
  if (fallbacks_.empty()) throw std::invalid_argument("no whole patch lies in the source");
}

bool ParticleFilter::fits(const Particle& particle) const {
  const Box box = rectangle(particle.centre, particle.half);
  return (box & picture_.state.box) == box &&
         outside_[{box.bottom, box.right}] + outside_[box.corner()] ==
             outside_[{box.top, box.right}] + outside_[{box.bottom, box.left}];
}

ParticleFilter::Particle ParticleFilter::draw(Point anchor, Random& random) const {
  const auto half = [&] {
    return options_.least_half +
           int(random.below(uint64_t(options_.most_half - options_.least_half + 1)));
  };
  for (int attempt = 0; attempt < kDraws; ++attempt) {
    const Point away{random.within(options_.reach), random.within(options_.reach)};
    if (const Particle particle{anchor + away, {half(), half()}, 0}; fits(particle))
      return particle;
  }
  return {fallbacks_[size_t(random.below(fallbacks_.size()))],
          {options_.least_half, options_.least_half},
          0};
}

std::vector<Seed> ParticleFilter::run(GuideView current, Point anchor,
                                      std::span<const Point> offsets, Random random) const {
  Target target(current, anchor, options_.most_half);
  std::vector<Particle> swarm(size_t(options_.particles)), parents;
  for (size_t i = 0; i < swarm.size(); ++i) {
    swarm[i] = draw(anchor, random);
    if (i < offsets.size())
      if (const Particle continued{anchor + offsets[i], swarm[i].half, 0}; fits(continued))
        swarm[i] = continued;
    swarm[i].distance = target.distance(picture_.guide, swarm[i]);
  }
  const auto rank = [&] {
    std::stable_sort(swarm.begin(), swarm.end(),
                     [](auto& a, auto& b) { return a.distance < b.distance; });
  };
  std::vector<double> weights(swarm.size());
  for (int iteration = 0; iteration < options_.iterations; ++iteration) {
    rank();
    parents = swarm;
    double total = 0;
    for (size_t i = 0; i < swarm.size(); ++i)  // relative to the best, which has 1
      total += weights[i] =
          std::exp((swarm[0].distance - swarm[i].distance) / (2 * options_.sigma * options_.sigma));
    // Systematic resampling. The first copy of the best stays where it is.
    const double step = total / double(swarm.size());
    double mark = random.uniform() * step, passed = weights[0];
    for (size_t i = 1, parent = 0; i < swarm.size(); ++i) {
      for (mark += step; passed < mark && parent + 1 < swarm.size();) passed += weights[++parent];
      Particle moved = swarm[i] = parents[parent];
      const int far = int(std::min<double>(options_.most_half, 2 / weights[parent]));
      const auto resize = [&](int half) {
        return std::clamp(half + random.within(far / 2), options_.least_half, options_.most_half);
      };
      moved.centre = moved.centre + Point{random.within(far), random.within(far)};
      moved.half = {resize(moved.half.y), resize(moved.half.x)};
      if (!fits(moved)) continue;
      moved.distance = target.distance(picture_.guide, moved);
      swarm[i] = moved;
    }
  }
  rank();
  std::vector<Seed> seeds;
  for (size_t i = 0; i == 0 || double(i + 1) <= options_.keep * double(swarm.size()); ++i) {
    const Seed seed{rectangle(anchor, swarm[i].half), swarm[i].centre - anchor, swarm[i].distance};
    if (std::none_of(seeds.begin(), seeds.end(), [&](auto& s) { return s.offset == seed.offset; }))
      seeds.push_back(seed);
  }
  return seeds;
}

}  // namespace patchmend
