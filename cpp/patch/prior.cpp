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
constexpr float kDoubt = 0.1f;  // the weight of the typical misfit in each offset's own
constexpr float kNoise = 40;    // misfits below this are all alike
constexpr float kPower = 1.7f;

// The misfit of each offset for one 3x3 block of the ring, where the shifted block is source.
struct Block {
  Point at;
  float weight;  // its known pixels, less the further they lie from the hole
  Eigen::ArrayXf misfits, valid;
};

std::vector<Block> ring_blocks(Scene scene, Box hole, float depth) {
  const Box area = hole.grown(int(2 * kRing * depth) + 2) & scene.state.box;
  const Image<Point> to_hole = nearest(scene.state, kHole, area);
  std::vector<Block> blocks;
  for (int y = area.top + 1; y < area.bottom; y += 3)
    for (int x = area.left + 1; x < area.right; x += 3) {
      const float away = std::sqrt(float((to_hole[{y, x}] - Point{y, x}).norm2()));
      int known = 0;
      Box::around({y, x}, 1).each([&](Point p) { known += scene.state.get(p) & kKnown; });
      if (known && away <= 2 * kRing * depth + 1)
        blocks.push_back({{y, x}, float(known) * std::exp(-away / (kRing * depth)), {}, {}});
    }
  return blocks;
}

void measure(Block& block, Scene scene, View<const uint8_t> whole, Box offsets) {
  Cutout cutout;
  cutout.cut(scene.guide, Box::around(block.at, 1),
             [&](Point p) { return scene.state[p] & kKnown; });
  const MaskedPatch patch = cutout.patch();
  const auto distance = kernels().distance;
  const float share = 1 / float(cutout.counted());
  block.misfits = block.valid = Eigen::ArrayXf::Zero(offsets.height() * offsets.width());
  const View<float> misfits{block.misfits.data(), offsets.moved(block.at)},
      valid{block.valid.data(), misfits.box};
  (misfits.box & whole.box).each([&](Point p) {
    if (!whole[p]) return;
    misfits[p] =
        share * float(distance(patch, scene.guide.at(p - Point{1, 1}), scene.guide.stride()));
    valid[p] = 1;
  });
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
  std::vector<Block> blocks = ring_blocks(scene, hole_, depth);
  context.parallel_for(blocks.size(), [&](size_t b) { measure(blocks[b], scene, whole, offsets); });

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
    Eigen::ArrayXf sum = Eigen::ArrayXf::Zero(offsets.height() * offsets.width()), mass = sum;
    float total = 0;
    for (const Block& block : blocks) {
      const float away = std::sqrt(float((block.at - centres[c]).norm2())) / (kSight * depth);
      if (away > 5) continue;
      const float weight = block.weight * std::exp(-away);
      sum += weight * block.misfits, mass += weight * block.valid, total += weight;
    }
    if (!(mass.sum() > 0)) return;
    // An offset that little of the ring can test counts as typical.
    const float typical = sum.sum() / mass.sum(), doubt = kDoubt * total;
    Eigen::Map<Eigen::ArrayXf> factors(cell.factors.data, sum.size());
    factors =
        ((((sum + doubt * typical) / (mass + doubt) + kNoise) / (typical + kNoise)).log() * kPower)
            .exp();
    offsets.each([&](Point d) {
      if (scene.state.get(centres[c] + d) & kSource) cell.best.push_back(d);
    });
    const auto end = cell.best.begin() + ptrdiff_t(std::min(kBestOffsets, cell.best.size()));
    std::partial_sort(cell.best.begin(), end, cell.best.end(),
                      [&](Point a, Point b) { return cell.factors[a] < cell.factors[b]; });
    cell.best = {cell.best.begin(), end};
  });
}

}  // namespace patchmend
