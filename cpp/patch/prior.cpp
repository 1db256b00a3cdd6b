#include "patch/prior.hpp"

#include <Eigen/Core>
#include <cmath>

#include "core/morphology.hpp"
#include "patch/cutout.hpp"

namespace patchmend {
namespace {

constexpr size_t kBestOffsets = 16;
// Lengths, as shares of the hole's depth: the side of a cell, and how fast a block's weight falls
// with its distance from the hole and from the cell.
constexpr float kPitch = 0.6f, kRing = 0.25f, kSight = 0.7f;
constexpr float kDoubt = 0.1f;             // the weight of the typical misfit in each offset's own
constexpr float kNoise = 40;               // misfits below this are all alike
constexpr ptrdiff_t kOffsetsAtOnce = 512;  // so that their sums stay in the cache

// A square of the ring, measured in 3x3 blocks. By offset, over the blocks that it carries onto
// the source: the weighted sum of their misfits, and the sum of their weights.
struct Sector {
  struct Block {
    Point at;
    float weight;  // its known pixels, less the further they lie from the hole
  };

  std::vector<Block> blocks;
  float weight = 0, y = 0, x = 0;  // their total, and their centre
  Eigen::ArrayXf misfits, masses;
  float misfit = 0, mass = 0;  // over all offsets
};

std::vector<Sector> ring_sectors(Context& context, Scene scene, Box hole, float depth, int side) {
  const Box area = hole.grown(int(2 * kRing * depth) + 2) & scene.state.box;
  const Image<Point> to_hole = nearest(context, scene.state, kHole, area);
  std::vector<Sector> sectors;
  for (int top = area.top + 1; top < area.bottom; top += side)
    for (int left = area.left + 1; left < area.right; left += side) {
      Sector sector;
      Box{0, 0, side / 3, side / 3}.each([&](Point k) {
        const Point at = Point{top, left} + k * 3;
        if (!area.contains(at)) return;
        const float away = std::sqrt(float((to_hole[at] - at).norm2()));
        int known = 0;
        Box::around(at, 1).each([&](Point p) { known += scene.state.get(p) & kKnown; });
        if (!known || away > 2 * kRing * depth + 1) return;
        const float weight = float(known) * std::exp(-away / (kRing * depth));
        sector.blocks.push_back({at, weight});
        sector.weight += weight;
        sector.y += weight * float(at.y);
        sector.x += weight * float(at.x);
      });
      if (!(sector.weight > 0)) continue;
      sector.y /= sector.weight;
      sector.x /= sector.weight;
      sectors.push_back(std::move(sector));
    }
  return sectors;
}

void measure(Sector& sector, Scene scene, View<const uint8_t> whole, Box offsets) {
  const auto distance = kernels().distance;
  sector.misfits = sector.masses = Eigen::ArrayXf::Zero(offsets.area());
  Cutout cutout;
  for (const Sector::Block block : sector.blocks) {
    cutout.cut(scene.guide, Box::around(block.at, 1),
               [&](Point p) { return scene.state[p] & kKnown; });
    const MaskedPatch patch = cutout.patch();
    const float share = block.weight / float(cutout.counted());
    const View<float> misfits{sector.misfits.data(), offsets.moved(block.at)},
        masses{sector.masses.data(), misfits.box};
    const Box area = misfits.box & whole.box.grown(-1);
    if (area.empty()) continue;
    for (int y = area.top; y < area.bottom; ++y) {
      const Point first{y, area.left};
      const uint8_t *allowed = whole.at(first), *pixels = scene.guide.at(first - Point{1, 1});
      float *misfit = misfits.at(first), *mass = masses.at(first);
      for (int x = 0; x < area.width(); ++x) {
        if (!allowed[x]) continue;
        misfit[x] += share * float(distance(patch, pixels + 8 * x, scene.guide.stride()));
        mass[x] += block.weight;
      }
    }
  }
  sector.misfit = sector.misfits.sum();
  sector.mass = sector.masses.sum();
}

// Each offset's misfit as seen from `centre`, over the typical one, to the power 1.75.
void weigh(const std::vector<Sector>& sectors, Point centre, float sight, View<float> factors) {
  std::vector<std::pair<const Sector*, float>> seen;
  float total = 0, all_misfit = 0, all_mass = 0;
  for (const Sector& sector : sectors) {
    const float away = std::hypot(sector.y - float(centre.y), sector.x - float(centre.x)) / sight;
    if (away > 5) continue;
    const float weight = std::exp(-away);
    seen.push_back({&sector, weight});
    total += weight * sector.weight;
    all_misfit += weight * sector.misfit;
    all_mass += weight * sector.mass;
  }
  if (!(all_mass > 0)) return;
  // An offset that little of the ring can test counts as typical.
  const float typical = all_misfit / all_mass, doubt = kDoubt * total;
  const ptrdiff_t offsets = sectors[0].misfits.size();
  for (ptrdiff_t first = 0; first < offsets; first += kOffsetsAtOnce) {
    const ptrdiff_t count = std::min(kOffsetsAtOnce, offsets - first);
    float misfits[kOffsetsAtOnce], masses[kOffsetsAtOnce];
    std::fill_n(misfits, count, doubt * typical);
    std::fill_n(masses, count, doubt);
    for (const auto& [sector, weight] : seen) {
      const float *misfit = &sector->misfits[first], *mass = &sector->masses[first], w = weight;
      for (ptrdiff_t i = 0; i < count; ++i) {
        misfits[i] += w * misfit[i];
        masses[i] += w * mass[i];
      }
    }
    for (ptrdiff_t i = 0; i < count; ++i) {
      const float ratio = (misfits[i] / masses[i] + kNoise) * (1 / (typical + kNoise));
      factors.data[first + i] = ratio * std::sqrt(ratio * std::sqrt(ratio));
    }
  }
}

// The offsets with the least factors, among those that lead from `centre` to the source.
std::vector<Point> best_offsets(View<const float> factors, View<const uint8_t> state,
                                Point centre) {
  std::vector<Point> best;
  float limit = HUGE_VALF;
  (factors.box & state.box.moved(Point{} - centre)).each([&](Point d) {
    if (!(factors[d] < limit) || !(state[centre + d] & kSource)) return;
    const auto better = [&](Point other) { return factors[other] <= factors[d]; };
    best.insert(std::partition_point(best.begin(), best.end(), better), d);
    if (best.size() > kBestOffsets) best.pop_back();
    if (best.size() == kBestOffsets) limit = factors[best.back()];
  });
  return best;
}

}  // namespace

OffsetPrior::OffsetPrior(Context& context, Scene scene, int scene_level, float depth, int reach)
    : level(scene_level),
      hole_(extent(scene.state, kHole)),
      pitch_(std::max(2, int(kPitch * depth))),
      reach_(reach),
      numbers_({0, 0, (hole_.height() - 1) / pitch_ + 1, (hole_.width() - 1) / pitch_ + 1}) {
  const Box offsets = Box::around({}, reach);
  const Image<uint8_t> whole = whole_squares(scene.state, kSource, 1);
  std::vector<Sector> sectors = ring_sectors(context, scene, hole_, depth, (pitch_ + 2) / 3 * 3);
  context.parallel_for(sectors.size(),
                       [&](size_t s) { measure(sectors[s], scene, whole, offsets); });

  std::vector<Point> centres = {kNowhere};
  numbers_.box.each([&](Point k) {
    const Box box = Box{0, 0, pitch_, pitch_}.moved(hole_.corner() + k * pitch_) & hole_;
    bool used = false;
    box.grown(2).each([&](Point p) { used |= (scene.state.get(p) & kHole) != 0; });
    if (!used) return;
    numbers_[k] = int32_t(centres.size());
    centres.push_back({(box.top + box.bottom) / 2, (box.left + box.right) / 2});
  });
  cells_.resize(centres.size());
  context.parallel_for(cells_.size(), [&](size_t c) {
    Cell& cell = cells_[c];
    cell.factors = Image<float>(offsets, 1, 1);
    weigh(sectors, centres[c], kSight * depth, cell.factors);
    cell.best = best_offsets(cell.factors, scene.state, centres[c]);
  });
}

}  // namespace patchmend
