#include "match/offset_prior.hpp"

#include <Eigen/Core>
#include <cmath>

#include "core/morphology.hpp"
#include "match/masked_patch.hpp"

namespace patchmend {
namespace {

// How many offsets a cell proposes: more give variety, and each is tried less often.
constexpr size_t kBestOffsets = 16;
// Lengths, as shares of the hole's radius. Smaller ones follow local structure, and are noisier.
constexpr float kPitch = 0.9f;  // the side of a cell
constexpr float kRing = 0.25f;  // over which a block's weight falls with its distance from the hole
constexpr float kSight = 0.7f;  // and from the cell
constexpr float kFarthestSight = 5;  // sectors further off weigh too little to be worth adding
// More trusts an offset less that little of the ring can test.
constexpr float kShrinkage = 0.1f;
// SSDs below this are all alike, so that noise decides nothing on flat ground.
constexpr float kNoise = 40;
constexpr ptrdiff_t kOffsetsAtOnce = 512;  // so that their sums stay in the cache

// A square of the ring, measured in 3x3 blocks. By offset, over the blocks that it carries onto
// the source: the weighted sum of their SSDs, and the sum of their weights.
struct Sector {
  struct Block {
    Point at;
    float weight;  // its known pixels, less the further they lie from the hole
  };

  std::vector<Block> blocks;
  float weight = 0, y = 0, x = 0;  // their total, and their centre
  Eigen::ArrayXf ssds, masses;
  float ssd = 0, mass = 0;  // over all offsets
};

std::vector<Sector> ring_sectors(Context& context, GuideView picture, Box hole, float hole_radius,
                                 int side) {
  const Box area = hole.grown(int(2 * kRing * hole_radius) + 2) & picture.state.box;
  const Image<Point> to_hole = nearest(context, picture.state, kHole, area);
  std::vector<Sector> sectors;
  for (int top = area.top + 1; top < area.bottom; top += side)
    for (int left = area.left + 1; left < area.right; left += side) {
      Sector sector;
      Box{0, 0, side / 3, side / 3}.each([&](Point k) {
        const Point at = Point{top, left} + k * 3;
        if (!area.contains(at)) return;
        const float away = std::sqrt(float((to_hole[at] - at).norm2()));
        int known = 0;
        Box::around(at, 1).each([&](Point p) { known += picture.state.get(p) & kKnown; });
        if (!known || away > 2 * kRing * hole_radius + 1) return;
        const float weight = float(known) * std::exp(-away / (kRing * hole_radius));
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

void measure(Sector& sector, GuideView picture, View<const uint8_t> whole, Box offsets) {
  const auto distance = kernels().distance;
  sector.ssds = sector.masses = Eigen::ArrayXf::Zero(offsets.area());
  MaskedPatch patch;
  for (const Sector::Block block : sector.blocks) {
    patch.cut(picture.guide, Box::around(block.at, 1),
              [&](Point p) { return picture.state[p] & kKnown; });
    const PatchRows rows = patch.rows();
    const float share = block.weight / float(patch.counted());
    const View<float> ssds{sector.ssds.data(), offsets.moved(block.at)},
        masses{sector.masses.data(), ssds.box};
    const Box area = ssds.box & whole.box.grown(-1);
    if (area.empty()) continue;
    for (int y = area.top; y < area.bottom; ++y) {
      const Point first{y, area.left};
      const uint8_t *allowed = whole.at(first), *pixels = picture.guide.at(first - Point{1, 1});
      float *ssd = ssds.at(first), *mass = masses.at(first);
      for (int x = 0; x < area.width(); ++x) {
        if (!allowed[x]) continue;
        ssd[x] += share * float(distance(rows, pixels + 8 * x, picture.guide.stride()));
        mass[x] += block.weight;
      }
    }
  }
  sector.ssd = sector.ssds.sum();
  sector.mass = sector.masses.sum();
}

// The factors as seen from `centre`.
void weigh(const std::vector<Sector>& sectors, Point centre, float sight, View<float> factors) {
  std::vector<std::pair<const Sector*, float>> seen;
  float total = 0, all_ssd = 0, all_mass = 0;
  for (const Sector& sector : sectors) {
    const float away = std::hypot(sector.y - float(centre.y), sector.x - float(centre.x)) / sight;
    if (away > kFarthestSight) continue;
    const float weight = std::exp(-away);
    seen.push_back({&sector, weight});
    total += weight * sector.weight;
    all_ssd += weight * sector.ssd;
    all_mass += weight * sector.mass;
  }
  if (!(all_mass > 0)) return;
  // An offset that little of the ring can test counts as typical.
  const float typical = all_ssd / all_mass, shrinkage = kShrinkage * total;
  const ptrdiff_t offsets = sectors[0].ssds.size();
  for (ptrdiff_t first = 0; first < offsets; first += kOffsetsAtOnce) {
    const ptrdiff_t count = std::min(kOffsetsAtOnce, offsets - first);
    float ssds[kOffsetsAtOnce], masses[kOffsetsAtOnce];
    std::fill_n(ssds, count, shrinkage * typical);
    std::fill_n(masses, count, shrinkage);
    for (const auto& [sector, weight] : seen) {
      const float *ssd = &sector->ssds[first], *mass = &sector->masses[first], w = weight;
      for (ptrdiff_t i = 0; i < count; ++i) {
        ssds[i] += w * ssd[i];
        masses[i] += w * mass[i];
      }
    }
    for (ptrdiff_t i = 0; i < count; ++i) {
      const float ratio = (ssds[i] / masses[i] + kNoise) * (1 / (typical + kNoise));
      factors.data[first + i] = ratio * std::sqrt(ratio * std::sqrt(ratio));
    }
  }
}

// The offsets with the least factors, among those that lead from `centre` to the source.
std::vector<Point> best_offsets(View<const float> factors, View<const uint8_t> state, Point centre,
                                bool minima) {
  std::vector<Point> best;
  float limit = HUGE_VALF;
  (factors.box & state.box.moved(Point{} - centre)).each([&](Point d) {
    if (!(factors[d] < limit) || !(state[centre + d] & kSource)) return;
    const auto lower = [&](Point step) { return factors.get(d + step, HUGE_VALF) < factors[d]; };
    if (minima && std::any_of(kNeighbours, kNeighbours + 4, lower)) return;
    const auto better = [&](Point other) { return factors[other] <= factors[d]; };
    best.insert(std::partition_point(best.begin(), best.end(), better), d);
    if (best.size() > kBestOffsets) best.pop_back();
    if (best.size() == kBestOffsets) limit = factors[best.back()];
  });
  return best;
}

}  // namespace

OffsetPrior::OffsetPrior(Context& context, GuideView picture, int picture_level, float hole_radius,
                         int reach)
    : level(picture_level),
      hole_(extent(picture.state, kHole)),
      pitch_(std::max(2, int(kPitch * hole_radius))),
      reach_(reach),
      numbers_({0, 0, (hole_.height() - 1) / pitch_ + 1, (hole_.width() - 1) / pitch_ + 1}) {
  const Box offsets = Box::around({}, reach);
  const Image<uint8_t> whole = erode(picture.state, kSource, 1);
  std::vector<Sector> sectors =
      ring_sectors(context, picture, hole_, hole_radius, (pitch_ + 2) / 3 * 3);
  context.parallel_for(sectors.size(),
                       [&](size_t s) { measure(sectors[s], picture, whole, offsets); });

  std::vector<Point> centres = {kNowhere};
  numbers_.box.each([&](Point k) {
    const Box box = Box{0, 0, pitch_, pitch_}.moved(hole_.corner() + k * pitch_) & hole_;
    bool used = false;
    box.grown(2).each([&](Point p) { used |= (picture.state.get(p) & kHole) != 0; });
    if (!used) return;
    numbers_[k] = int32_t(centres.size());
    centres.push_back({(box.top + box.bottom) / 2, (box.left + box.right) / 2});
  });
  cells_.resize(centres.size());
  context.parallel_for(cells_.size(), [&](size_t c) {
    Cell& cell = cells_[c];
    cell.factors = Image<float>(offsets, 1, 1);
    weigh(sectors, centres[c], kSight * hole_radius, cell.factors);
    cell.best = best_offsets(cell.factors, picture.state, centres[c], false);
    cell.minima = best_offsets(cell.factors, picture.state, centres[c], true);
  });
}

}  // namespace patchmend
