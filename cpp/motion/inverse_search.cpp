#include "motion/inverse_search.hpp"

#include "motion/luma.hpp"
#include "simd/kernels.hpp"

namespace patchmend {
namespace {

// A patch is compared only if the pictures share this many of its 64 pixels.
constexpr float kLeastPixels = 10;
// Squared grey steps of noise, which no match gets below. More trusts faint texture less.
constexpr float kNoise = 1;
// Another move is taken if it lowers the cost to this share. A smaller gain may be chance.
constexpr float kBetter = 0.8f;
// Moves that are less than this many pixels apart lead to the same match, so only one is tried.
constexpr float kSameMove = 0.5f;
// A patch gets at most kMostSteps of Lucas-Kanade, and none after one of less than kConverged
// pixels. kDamping, in squared grey steps a pixel, shortens those on faint texture.
constexpr int kMostSteps = 2;
constexpr float kConverged = 0.25f, kDamping = 1;
// A match counts a quarter if its cost is this many times the patch's mean squared gradient.
constexpr float kMismatch = 0.5f;
// This share of a patch's mean residual is put down to the light, and costs nothing.
constexpr float kLighting = 0.9f;
// Planes have a border of this many unknown pixels, so that a patch may hang over the edge.
constexpr int kBorder = 8;

class Level {
 public:
  Level(View<const float> ours, View<const float> theirs)
      : cells(ours.box >> kSearchCell),
        ours_(ours, (cells * 4).grown(kBorder), NAN),
        theirs_(theirs, ours_.box, NAN) {}

  // The mean squared residual, or infinity if too little is shared.
  float cost(Point cell, const Four& move) const {
    float s[3];
    if (!sum(kernels_.patch_residuals, cell, move, s)) return INFINITY;
    return (s[2] - kLighting * s[1] * s[1] / s[0]) / (s[0] - 4) + kNoise;
  }

  Match refined(Point cell, Four move) const {
    Match match;
    for (int step = 0; step < kMostSteps; ++step) {
      float s[10];
      if (!sum(kernels_.patch_gradients, cell, move, s)) break;
      const float n = s[0], light = kLighting / n;
      const float yr = (s[5] - light * s[3] * s[1]) / 2, xr = (s[6] - light * s[4] * s[1]) / 2,
                  yy = (s[7] - light * s[3] * s[3]) / 4, xx = (s[8] - light * s[4] * s[4]) / 4,
                  yx = (s[9] - light * s[3] * s[4]) / 4, rr = s[2] - light * s[1] * s[1];
      const float damping = kDamping * n + 0.02f * (yy + xx), a = yy + damping, b = xx + damping,
                  scale = 1 / (a * b - yx * yx);
      const float down = std::clamp(scale * (b * yr - yx * xr), -1.0f, 1.0f),
                  across = std::clamp(scale * (a * xr - yx * yr), -1.0f, 1.0f);
      move += four(down, across);
      const float left = std::max(rr - down * yr - across * xr, 0.0f) + kNoise * n;
      const float fit = kMismatch * (yy + xx) / (kMismatch * (yy + xx) + left);
      const float weight = fit * fit * n / left;
      match = {move[0], move[1], weight * yy, weight * xx, weight * yx};
      if (std::abs(down) + std::abs(across) < kConverged) break;
    }
    return match;
  }

  bool is_unknown(Point cell) const {
    const float* at = ours_.at(cell * 4);
    const ptrdiff_t row = ours_.stride();
    const auto unknown = [&](int y, int x) { return at[y * row + x] != at[y * row + x]; };
    return unknown(1, 1) && unknown(-1, -1) && unknown(-1, 4) && unknown(4, -1) && unknown(4, 4);
  }

  const Box cells;

 private:
  bool sum(void (*kernel)(const PatchPair&, float*), Point cell, const Four& move,
           float* sums) const {
    const Point corner = cell * 4 - Point{2, 2};
    const Box& box = ours_.box;
    const float y = float(corner.y - box.top) + move[0], x = float(corner.x - box.left) + move[1];
    if (!(y >= 0 && x >= 0 && y < float(box.height() - 8) && x < float(box.width() - 8)))
      return false;
    const int row = int(y), column = int(x);
    const ptrdiff_t stride = ours_.stride();
    kernel({ours_.at(corner), theirs_.data + row * stride + column, stride, y - float(row),
            x - float(column)},
           sums);
    return sums[0] >= kLeastPixels;
  }

  const Kernels& kernels_ = kernels();
  Image<float> ours_, theirs_;
};

// The best of some moves for one cell.
class Choice {
 public:
  Choice(const Level& level, Point cell, const Four& first)
      : level_(level), cell_(cell), best_(first), first_(first) {}

  void consider(const Four& move) {
    if ((move - best_).abs().sum() < kSameMove || (move - first_).abs().sum() < kSameMove) return;
    if (cost_ < 0) cost_ = level_.cost(cell_, first_), bar_ = kBetter * cost_;
    if (cost_ == INFINITY) return;  // then the true match may be hidden, and any other is false
    if (const float cost = level_.cost(cell_, move); cost < bar_) best_ = move, bar_ = cost;
  }
  const Four& best() const { return best_; }

 private:
  const Level& level_;
  Point cell_;
  Four best_, first_;
  float cost_ = -1, bar_ = 0;
};

Field enlarged(const Field& coarse, Box box) {
  Field fine = Field::uncleared(box);
  for (int y = box.top; y < box.bottom; ++y) {
    each_interpolated(coarse, 1, {y, box.left, box.right},
                      [&](int x, const Four& move) { fine[{y, x}] = 2 * move; });
  }
  return fine;
}

Field search(Context& context, View<const float> ours, View<const float> theirs,
             const Field& expected, const SearchOptions& options, int halvings) {
  const Level level(ours, theirs);
  const Box box = level.cells.grown(1);
  const bool coarsest = halvings == options.halvings;
  Field moves =
      coarsest
          ? Field(box, 1, Four::Zero())
          : enlarged(search(context, halved(ours), halved(theirs), expected, options, halvings + 1),
                     box);
  Image<Match> matches(box);
  const float scale = float(1 << halvings);
  context.each(level.cells, [&](Point cell) {
    if (level.is_unknown(cell)) return;
    Choice choice(level, cell, moves[cell]);
    choice.consider(Four::Zero());
    if (coarsest)
      Box::around({}, options.reach).each([&](Point move) {
        choice.consider(four(float(move.y), float(move.x)));
      });
    if (!expected.box.empty())
      choice.consider(interpolated(expected, (float(cell.y) + 0.5f) * scale - 0.5f,
                                   (float(cell.x) + 0.5f) * scale - 0.5f) /
                      scale);
    for (const Point step : {Point{0, 1}, Point{1, 0}}) {
      if (const Match& m = matches[cell - step]; m.yy > 0) choice.consider(four(m.down, m.across));
      if (box.contains(cell + step * 2)) choice.consider(moves[cell + step * 2]);
    }
    matches[cell] = level.refined(cell, choice.best());
  });
  complete(moves, matches, options.smoothness);
  if (options.sharp && halvings == 0) sharpen(context, moves, matches, options.smoothness);
  return moves;
}

}  // namespace

Field inverse_search(Context& context, View<const float> ours, View<const float> theirs,
                     const Field& expected, const SearchOptions& options) {
  return search(context, ours, theirs, expected, options, 0);
}

}  // namespace patchmend
