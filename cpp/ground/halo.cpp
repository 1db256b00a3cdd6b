#include "ground/halo.hpp"

namespace patchmend {
namespace {

// One search looks for a halo in this many pixels beside the hole.
constexpr int kWidth = 2;
// The outline is judged in squares that are this many pixels wide.
constexpr int kCell = 24;
// Up to this many squares that lie side by side are read at once.
constexpr int kLongestRow = 16;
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

// The surroundings of some squares of the outline.
class Outline {
 public:
  Outline(const Raster& pixels, const std::vector<double>& scale, Box box)
      : places(box.grown(2 * kBehind)), pixels_(pixels), scale_(scale) {
    if (scale.size() == 3 && (bytes_ = pixels.as_uint8(pixels.box.corner())))
      std::copy_n(scale.begin(), 3, byte_scale_);
  }

  // The root mean square over the channels.
  float apart(Point p, Point q) const {
    if (!bytes_) return apart_in_any_type(p, q);
    const View<char> layout{nullptr, pixels_.box};
    const uint8_t *a = bytes_ + 3 * layout.index(p), *b = bytes_ + 3 * layout.index(q);
    float sum = 0;
    for (int c = 0; c < 3; ++c) {
      const float step = float(a[c] - b[c]) * byte_scale_[c];
      sum += std::min(255.f * 255.f, step * step);
    }
    return std::sqrt(sum * (1.f / 3));
  }

  // A row's ratios are multiplied, so that it takes only one logarithm.
  void weigh(Region::Run run, Evidence& evidence) const {
    double near = 1, far = 1;
    for (Point p{run.y, run.left}; p.x < run.right; ++p.x) {
      if (places[p] != kBeside) continue;
      for (const Point out : kNeighbours) {
        const Point behind = p + out * kWidth, further = behind + out * kWidth;
        if (places[p - out] != kInside || places[behind] != kClear || places[further] != kClear)
          continue;
        near *= apart(p, behind) + kNoise, far *= apart(behind, further) + kNoise;
        evidence.samples += 1;
      }
    }
    if (near != far) evidence.sum += float(std::log(near / far));
  }

  // `square` is the one that has p.
  bool is_stray(Point p, Box square) const {
    for (const int away : {1, 2})  // most pixels end here
      for (const Point out : kNeighbours)
        if (places[p + out * away] == kClear && apart(p, p + out * away) < kStray) return false;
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
    square.grown(2 * kBehind).each([&](Point q) {
      alone = alone && (places[q] != kClear || apart(p, q) > least / 2);
    });
    return alone;
  }

  Image<uint8_t> places;

 private:
  float apart_in_any_type(Point p, Point q) const {
    double a[Raster::kMostChannels], b[Raster::kMostChannels], sum = 0;
    pixels_.read(p, a), pixels_.read(q, b);
    for (size_t c = 0; c < scale_.size(); ++c) {
      const double step = std::min(255.0, std::abs(a[c] - b[c]) * scale_[c]);
      sum += step * step;
    }
    return std::sqrt(float(sum) / float(scale_.size()));
  }

  const Raster& pixels_;
  const std::vector<double>& scale_;
  const uint8_t* bytes_ = nullptr;  // the pixels, if they have three bytes each
  float byte_scale_[3] = {};
};

Point square_of(Box box) { return {box.top / kCell, box.left / kCell}; }

// The number of each row's first box, and then the number of boxes.
std::vector<size_t> rows_of(const std::vector<Box>& boxes) {
  std::vector<size_t> starts;
  for (size_t i = 0; i < boxes.size(); ++i)
    if (i == 0 || i - starts.back() == kLongestRow ||
        square_of(boxes[i]) != square_of(boxes[i - 1]) + Point{0, 1})
      starts.push_back(i);
  starts.push_back(boxes.size());
  return starts;
}

}  // namespace

Halo find_halo(Context& context, const Raster& pixels, const Region& hole, const Region& known,
               const std::vector<double>& scale) {
  const Region halo = hole.dilated(kWidth) & known;
  const std::vector<Box> boxes = halo.squares(kCell);
  const Box all = halo.box();
  Image<Evidence> evidence(
      Box{all.top / kCell, all.left / kCell, all.bottom / kCell + 1, all.right / kCell + 1}, 1,
      Evidence{});
  std::vector<std::vector<Box>> strays(boxes.size());
  const std::vector<size_t> rows = rows_of(boxes);
  context.parallel_for(rows.size() - 1, [&](size_t row) {
    Box whole;
    for (size_t i = rows[row]; i < rows[row + 1]; ++i) whole = whole | boxes[i];
    Outline outline(pixels, scale, whole);
    known.paint(outline.places, kClear), halo.paint(outline.places, kBeside);
    hole.paint(outline.places, kInside);
    for (size_t i = rows[row]; i < rows[row + 1]; ++i) {
      const Box box = boxes[i];
      Evidence own;
      for (int y = box.top; y < box.bottom; ++y) outline.weigh({y, box.left, box.right}, own);
      evidence[square_of(box)] = own;
      box.each([&](Point p) {
        if (outline.places[p] == kBeside && outline.is_stray(p, box))
          strays[i].push_back(Box::around(p, 1));
      });
    }
  });

  const auto pooled = [&](Box box, int reach) {
    Evidence sum;
    (Box::around(square_of(box), reach) & evidence.box).each([&](Point k) {
      sum.sum += evidence[k].sum, sum.samples += evidence[k].samples;
    });
    return sum;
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
