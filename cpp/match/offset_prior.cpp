#include "match/offset_prior.hpp"

#include <Eigen/Core>
#include <cmath>

#include "core/morphology.hpp"
#include "simd/kernels.hpp"

namespace patchmend {
namespace {

// A cell proposes this many offsets. More of them give variety, and each is tried less often.
constexpr size_t kBestOffsets = 16;
// A cell is this many of the hole's radii wide. Smaller values of this and of the next two lengths
// follow local structure, and are noisier.
constexpr float kPitch = 0.9f;
// A block's weight falls by e over this many radii from the hole.
constexpr float kRing = 0.25f;
// It also falls over this many radii from the cell.
constexpr float kSight = 0.7f;
// Sectors further off than this, in the units of that fall, weigh too little to be worth adding.
constexpr float kFarthestSight = 5;
// This share of the ring's weight counts as having the typical SSD. A larger one trusts an offset
// less that little of the ring can test.
constexpr float kShrinkage = 0.1f;
// SSDs below this are all alike, so that noise decides nothing on flat ground.
constexpr float kNoise = 40;
// This many offsets are summed at once, so that their sums stay in the cache.
constexpr ptrdiff_t kOffsetsAtOnce = 256;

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

// The guide's first six bytes as three planes of 16-bit pairs, and 1 where a whole block is source.
struct Planes {
  Planes(Context& context, GuideView picture)
      : box(picture.state.box),
        pairs({0, 0, 3 * box.bottom + 1 + kScanWidth / box.right, box.right}),
        allowed(Image<float>::uncleared(box)) {
    const Image<uint8_t> whole = erode(picture.state, kSource, 1);
    context.parallel_rows(0, box.bottom, box.right, [&](int y) {
      const uint8_t* pixel = picture.guide.at({y, 0});
      for (int k = 0; k < 3; ++k) {
        uint32_t* out = pairs.at({k * box.bottom + y, 0});
        for (int x = 0, width = box.right; x < width; ++x)
          out[x] = pixel[8 * x + 2 * k] | uint32_t{pixel[8 * x + 2 * k + 1]} << 16;
      }
      std::copy_n(whole.at({y, 0}), box.right, allowed.at({y, 0}));
    });
  }

  Box box;
  Image<uint32_t> pairs;
  Image<float> allowed;
};

void measure(Sector& sector, View<const uint8_t> state, const Planes& planes, Box offsets) {
  const ptrdiff_t padded = (offsets.area() + kScanWidth - 1) / kScanWidth * kScanWidth;
  sector.ssds.setZero(padded), sector.masses.setZero(padded);
  for (const Sector::Block block : sector.blocks) {
    PairTerm terms[27];
    int count = 0;
    Box::around({}, 1).each([&](Point d) {
      for (int k = 0; k < 3 && state.get(block.at + d) & kKnown; ++k) {
        const Point from = d + Point{k * planes.box.bottom, 0};
        terms[count++] = {planes.pairs.index(from), planes.pairs[block.at + from]};
      }
    });
    const View<float> ssds{sector.ssds.data(), offsets.moved(block.at)},
        masses{sector.masses.data(), ssds.box};
    const Box area = ssds.box & planes.box.grown(-1);
    for (Point p = area.corner(); p.y < area.bottom && !area.empty(); ++p.y)
      kernels().add_block_distances(planes.pairs.at(p), terms, count, planes.allowed.at(p),
                                    block.weight / float(count / 3), block.weight, area.width(),
                                    ssds.at(p), masses.at(p));
  }
  sector.ssd = sector.ssds.sum();
  sector.mass = sector.masses.sum();
}

// The ring as it is seen from one cell.
struct Sight {
  Sight(const std::vector<Sector>& all, Point centre, float reach) {
    float total = 0, ssd = 0, mass = 0;
    for (const Sector& sector : all) {
      const float y = sector.y - float(centre.y), x = sector.x - float(centre.x);
      const float away = std::sqrt(y * y + x * x) / reach;
      if (away > kFarthestSight) continue;
      const float weight = std::exp(-away);
      sectors.push_back({sector.ssds.data(), sector.masses.data(), weight});
      total += weight * sector.weight, ssd += weight * sector.ssd, mass += weight * sector.mass;
    }
    if (mass > 0) typical = ssd / mass, shrinkage = kShrinkage * total;
  }

  // An offset that little of the ring can test counts as typical.
  void weigh(ptrdiff_t first, int count, float* factors) const {
    if (!(shrinkage > 0)) return void(std::fill_n(factors + first, count, 1.f));
    kernels().offset_factors(sectors.data(), int(sectors.size()), first, count, shrinkage * typical,
                             shrinkage, kNoise, 1 / (typical + kNoise), factors);
  }

  std::vector<WeightedSums> sectors;
  float typical = 0, shrinkage = 0;
};

// The offsets with the least factors so far.
class Shortlist {
 public:
  Shortlist(View<const float> factors, std::vector<Point>& best) : factors_(factors), best_(best) {}

  void offer(Point d) {
    if (!(factors_[d] < limit)) return;
    const auto better = [&](Point other) { return factors_[other] <= factors_[d]; };
    best_.insert(std::partition_point(best_.begin(), best_.end(), better), d);
    if (best_.size() > kBestOffsets) best_.pop_back();
    if (best_.size() == kBestOffsets) limit = factors_[best_.back()];
  }

  float limit = HUGE_VALF;

 private:
  View<const float> factors_;
  std::vector<Point>& best_;
};

// Among the offsets that lead from `centre` to the source.
void find_best(OffsetPrior::Cell& cell, View<const uint8_t> state, Point centre) {
  const View<const float> factors = cell.factors;
  const Box box = factors.box, area = box & state.box.moved(Point{} - centre);
  if (area.empty()) return;
  Shortlist best(factors, cell.best), minima(factors, cell.minima);
  const int width = area.width();
  std::vector<float> padded(size_t(box.width()) + 2, HUGE_VALF);
  std::vector<uint8_t> found(size_t(width) + 8);
  for (Point first = area.corner(); first.y < area.bottom; ++first.y) {
    std::copy_n(factors.at({first.y, box.left}), box.width(), padded.begin() + 1);
    const float *row = &padded[size_t(first.x - box.left + 1)], limit = best.limit,
                other_limit = minima.limit;
    const float *above = factors.at({std::max(first.y - 1, box.top), first.x}),
                *below = factors.at({std::min(first.y + 1, box.bottom - 1), first.x});
    const uint8_t* source = state.at(centre + first);
    uint8_t* flags = found.data();
    for (int x = 0; x < width; ++x) {
      const float around = std::min(std::min(row[x - 1], row[x + 1]), std::min(above[x], below[x]));
      const int flag = (row[x] < limit) | ((row[x] <= around) & (row[x] < other_limit)) << 1;
      flags[x] = uint8_t(source[x] & kSource ? flag : 0);
    }
    for (int x = 0; x < width; ++x) {
      for (uint64_t eight; x < width && (std::memcpy(&eight, flags + x, 8), !eight);) x += 8;
      if (x < width && flags[x] & 1) best.offer(first + Point{0, x});
      if (x < width && flags[x] & 2) minima.offer(first + Point{0, x});
    }
  }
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
  const Planes planes(context, picture);
  std::vector<Sector> sectors =
      ring_sectors(context, picture, hole_, hole_radius, (pitch_ + 2) / 3 * 3);
  context.parallel_for(sectors.size(),
                       [&](size_t s) { measure(sectors[s], picture.state, planes, offsets); });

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
  std::vector<Sight> sights;
  for (size_t c = 0; c < cells_.size(); ++c) {
    sights.emplace_back(sectors, centres[c], kSight * hole_radius);
    cells_[c].factors = Image<float>::uncleared(offsets);  // a scan may run over into its slack
  }
  context.parallel_ranges(0, offsets.area(), kOffsetsAtOnce, [&](ptrdiff_t first, ptrdiff_t last) {
    const int count = int(last - first + kScanWidth - 1) / kScanWidth * kScanWidth;
    for (size_t c = 0; c < cells_.size(); ++c)
      sights[c].weigh(first, count, cells_[c].factors.data);
  });
  context.parallel_for(cells_.size(),
                       [&](size_t c) { find_best(cells_[c], picture.state, centres[c]); });
}

}  // namespace patchmend
