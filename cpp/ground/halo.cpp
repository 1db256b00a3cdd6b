#include "ground/halo.hpp"

#include <map>

namespace patchmend {
namespace {

// One search looks for a halo in this many pixels beside the hole.
constexpr int kWidth = 2;
// The outline is judged in squares that are this many pixels wide.
constexpr int kCell = 24;
// Differences below this many grey steps are all alike, so that noise decides nothing on flat
// ground.
constexpr float kNoise = 1.5f;
// There is a soft edge where the mean logarithm of the near step over the far one passes kLeast +
// kSure / sqrt(samples). Lower values find fainter edges, and give up more of a clean outline.
constexpr float kLeast = 0.25f, kSure = 9;
// A stray pixel differs from every pixel behind it by kStray grey steps, plus kStrayPerStep times
// the mean step between those. Lower values take the glints of a texture for strays.
constexpr float kStray = 24, kStrayPerStep = 6;
// The pixels behind it are those within kBehind pixels, and there must be kEnoughBehind of them.
constexpr int kBehind = 5, kEnoughBehind = 20;

enum Place : uint8_t { kNothing, kInside, kBeside, kClear };

struct Evidence {
  float sum = 0, samples = 0;
  bool convincing() const {
    return samples > 0 && sum > kLeast * samples + kSure * std::sqrt(samples);
  }
};

class Cell {
 public:
  Cell(const Raster& pixels, const std::vector<double>& scale, Box box)
      : places(box.grown(2 * kBehind)), pixels_(pixels), scale_(scale) {}

  // The root mean square over the channels.
  float apart(Point p, Point q) const {
    double a[Raster::kMostChannels], b[Raster::kMostChannels], sum = 0;
    pixels_.read(p, a), pixels_.read(q, b);
    for (size_t c = 0; c < scale_.size(); ++c) {
      const double step = std::min(255.0, std::abs(a[c] - b[c]) * scale_[c]);
      sum += step * step;
    }
    return std::sqrt(float(sum) / float(scale_.size()));
  }

  void weigh(Point p, Evidence& evidence) const {
    for (const Point out : kNeighbours) {
      const Point behind = p + out * kWidth, further = behind + out * kWidth;
      if (places[p - out] != kInside || places[behind] != kClear || places[further] != kClear)
        continue;
      evidence.sum += std::log((apart(p, behind) + kNoise) / (apart(behind, further) + kNoise));
      evidence.samples += 1;
    }
  }

  bool is_stray(Point p) const {
    float least = HUGE_VALF, steps = 0;
    int count = 0;
    Point last = p;
    for (int radius = 1; radius <= kBehind; ++radius)
      for (int k = -radius; k < radius; ++k)
        for (const Point d : {Point{-radius, k}, {k, radius}, {radius, -k}, {-k, -radius}}) {
          if (places[p + d] != kClear) continue;
          if ((least = std::min(least, apart(p, p + d))) < kStray) return false;
          if (count++) steps += apart(last, p + d);
          last = p + d;
        }
    if (count < kEnoughBehind || least < kStray + kStrayPerStep * steps / float(count))
      return false;
    bool alone = true;  // unlike a star, which has others around it
    places.box.each(
        [&](Point q) { alone = alone && (places[q] != kClear || apart(p, q) > least / 2); });
    return alone;
  }

  Image<uint8_t> places;

 private:
  const Raster& pixels_;
  const std::vector<double>& scale_;
};

}  // namespace

Halo find_halo(Context& context, const Raster& pixels, const Region& hole, const Region& known,
               const std::vector<double>& scale) {
  const Region halo = hole.dilated(kWidth) & known;
  const std::vector<Box> boxes = halo.squares(kCell);
  std::vector<Evidence> evidence(boxes.size());
  std::vector<std::vector<Box>> strays(boxes.size());
  context.parallel_for(boxes.size(), [&](size_t i) {
    Cell cell(pixels, scale, boxes[i]);
    known.paint(cell.places, kClear), halo.paint(cell.places, kBeside);
    hole.paint(cell.places, kInside);
    boxes[i].each([&](Point p) {
      if (cell.places[p] != kBeside) return;
      cell.weigh(p, evidence[i]);
      if (cell.is_stray(p)) strays[i].push_back(Box::around(p, 1));
    });
  });

  std::map<std::pair<int, int>, Evidence> by_place;
  for (size_t i = 0; i < boxes.size(); ++i)
    by_place[{boxes[i].top / kCell, boxes[i].left / kCell}] = evidence[i];
  const auto pooled = [&](Box box, int reach) {
    Evidence all;
    const int row = box.top / kCell, column = box.left / kCell;
    for (int y = row - reach; y <= row + reach; ++y)
      for (auto at = by_place.lower_bound({y, column - reach});
           at != by_place.end() && at->first <= std::pair{y, column + reach}; ++at)
        all.sum += at->second.sum, all.samples += at->second.samples;
    return all;
  };
  std::vector<Box> soft, specks;
  context.each(boxes.size(), [&](size_t i) {
    const Evidence near = pooled(boxes[i], 1);
    if (near.convincing() || (near.sum >= 0 && pooled(boxes[i], 5).convincing()))
      soft.push_back(boxes[i]);
    specks.insert(specks.end(), strays[i].begin(), strays[i].end());
  });
  return {Region(soft) & halo, Region(specks) & halo};
}

}  // namespace patchmend
