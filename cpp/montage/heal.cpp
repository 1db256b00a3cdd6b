#include "montage/heal.hpp"

#include "core/morphology.hpp"
#include "core/random.hpp"
#include "match/masked_patch.hpp"
#include "montage/expansion.hpp"

namespace patchmend {
namespace {

// A new piece is found by a patch of kPatchRadius pixels, and is offered a square of kCoverRadius.
constexpr int kPatchRadius = 3, kCoverRadius = 5;
// For each, kTrials random places are tried within kRange pixels. More of either finds better
// pieces, and takes longer.
constexpr int kTrials = 90, kRange = 24;
// A new piece has to save more than this many grey steps a pixel. A lower cost frays the large
// pieces.
constexpr float kPieceCost = 1;
// A seam is costly where it exceeds this many grey steps plus the texture that hides it.
constexpr float kFaintest = 5;
// This many moves are solved side by side. More keep more threads busy, but more of them have to be
// solved again.
constexpr size_t kBatch = 16;

struct Spot {
  Point at;
  float excess;  // of its seams over the texture that hides them
};

// The worst pixel of each square of a grid, worst square first.
std::vector<Spot> costly_spots(Context& context, const Montage& montage, float effort) {
  const int side = kPatchRadius + 1;
  const Box hole = montage.hole.grown(1);
  struct Square {
    Spot spot;
    float worst;
  };
  Image<Square> squares({0, 0, hole.height() / side + 1, hole.width() / side + 1});
  std::atomic<int64_t> length = 0;
  const auto measure = [&](Point p, int64_t& edges) {
    for (const Point q : {p + Point{0, 1}, p + Point{1, 0}}) {
      if (montage.labels[p] == montage.labels[q]) continue;
      const int32_t seam = montage.seam(p, q);
      if (!seam) continue;
      ++edges;
      const float hidden =
          kFaintest + float(texture(montage.shown[p]) + texture(montage.shown[q])) / 4;
      const float excess = float(seam) / (2 * kCostUnit) / hidden - 1;
      if (excess <= 0) continue;
      Square& square = squares[{(p.y - hole.top) / side, (p.x - hole.left) / side}];
      square.spot.excess += excess;
      if (excess > square.worst) square.worst = excess, square.spot.at = montage.in_hole(p) ? p : q;
    }
  };
  context.parallel_rows(0, squares.box.bottom, 2 * side * hole.width(), [&](int row) {
    const int top = hole.top + row * side;
    int64_t edges = 0;
    Box{top, hole.left, std::min(top + side, hole.bottom - 1), hole.right - 1}.each(
        [&](Point p) { measure(p, edges); });
    length += edges;
  });
  std::vector<Spot> spots;
  squares.box.each([&](Point k) {
    if (squares[k].spot.excess > 1) spots.push_back(squares[k].spot);
  });
  std::stable_sort(spots.begin(), spots.end(),
                   [](auto& a, auto& b) { return a.excess > b.excess; });
  spots.resize(std::min(spots.size(), size_t(std::ceil(effort * float(length) / float(side)))));
  return spots;
}

// The centre of a source patch that is like the montage around p, the seam at p aside, or kNowhere.
// It is looked for near p, and near where the pieces there come from.
Point search_patch(const Montage& montage, Point p, Random random) {
  const GuideView picture = montage.sources[montage.level];
  MaskedPatch patch;
  patch.cut({reinterpret_cast<const uint8_t*>(montage.shown.data), montage.shown.box, 8},
            Box::around(p, kPatchRadius), [&](Point q) {
              return montage.shown[q] && ((q - p).norm2() > 1 || montage.labels[q] == kPicture);
            });
  const PatchRows rows = patch.rows();
  std::vector<Point> starts = {p};
  for (const Point step : kNeighbours)
    if (const Label label = montage.labels[p + step * 2]; label >= 0)
      starts.push_back(montage.view(label).origin(p));
  const Box centres = picture.state.box.grown(-kPatchRadius);
  const auto distance = kernels().distance;
  Point best = kNowhere;
  uint32_t least = UINT32_MAX;
  const auto offer = [&](Point centre) {
    if (!centres.contains(centre) || !(picture.state[centre] & kSource)) return;
    const uint32_t cost = distance(
        rows, picture.guide.at(centre - Point{kPatchRadius, kPatchRadius}), picture.guide.stride());
    if (cost >= least) return;
    uint8_t all = kSource;
    Box::around(centre, kPatchRadius).each([&](Point q) { all &= picture.state[q]; });
    if (all) least = cost, best = centre;
  };
  for (int trial = 0; trial < kTrials; ++trial) {
    const int range = kRange >> trial % 3;
    offer(starts[size_t(trial) / 3 % starts.size()] +
          Point{random.within(range), random.within(range)});
  }
  for (int round = 0; round < 3 && best != kNowhere; ++round) Box::around(best, 1).each(offer);
  return best;
}

Label add_shift(Montage& montage, Point p, Point from) {
  return montage.add(Transform::shift((from - p) * (1 << montage.level)));
}

void fill_empty(Context& context, Montage& montage, Random& random) {
  std::vector<Point> anywhere;
  context.each(montage.hole, [&](Point p) {
    if (montage.labels[p] != kEmpty) return;
    context.poll();
    Point from = search_patch(montage, p, Random(random.next()));
    if (from == kNowhere) {
      if (anywhere.empty()) anywhere = spread_points(montage.sources[montage.level].state, kSource);
      from = *std::min_element(anywhere.begin(), anywhere.end(),
                               [&](Point a, Point b) { return (a - p).norm2() < (b - p).norm2(); });
    }
    const Label label = add_shift(montage, p, from);
    (Box::around(p, kPatchRadius) & montage.hole).each([&](Point q) {
      if (montage.labels[q] == kEmpty) montage.set(q, label);
    });
  });
}

}  // namespace

void heal_seams(Context& context, Montage& montage, float effort, uint64_t seed) {
  Random random(seed, uint64_t(montage.level));
  fill_empty(context, montage, random);
  if (effort <= 0) return;
  const std::vector<Spot> spots = costly_spots(context, montage, effort);
  std::vector<Point> found(spots.size());
  const uint64_t stream = random.next();
  context.parallel_for(spots.size(), [&](size_t i) {
    found[i] = search_patch(montage, spots[i].at, Random(stream, i));
  });
  std::vector<std::pair<Point, Label>> patches;
  for (size_t i = 0; i < spots.size(); ++i)
    if (found[i] != kNowhere)
      patches.push_back({spots[i].at, add_shift(montage, spots[i].at, found[i])});
  const auto propose = [&](size_t i, Offers& offers) {
    (Box::around(patches[i].first, kCoverRadius) & montage.hole).each([&](Point p) {
      if (montage.in_hole(p)) offers.push_back({p, int32_t(kPieceCost * kCostUnit)});
    });
    return patches[i].second;
  };
  Expansion(context, montage).run({patches.size(), propose}, kBatch);
}

}  // namespace patchmend
