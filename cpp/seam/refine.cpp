#include "seam/refine.hpp"

#include <optional>

#include "seam/expansion.hpp"
#include "source/alignment.hpp"

namespace patchmend {
namespace {

// Pixels around a piece that it is aligned on: more is surer and slower. With fewer than the
// least, a homography would fit their noise.
constexpr size_t kMostSamples = 300, kLeastSamples = 60;
// The weight of a known pixel among them, beside one of another piece.
constexpr float kKnownWeight = 2;
// For Template::ssd: more keeps a piece from sliding off the source.
constexpr float kLost = 2;
// Resampling must lower the SSD to this share of a shift's. More warps what a shift would do.
constexpr float kPieceWarpGain = 0.82f;
// Of the alignment. More steps, or less stiffness, let a piece drift further from the layout.
constexpr int kSteps = 2, kIterations = 6;
constexpr float kStiffness = 0.02f;
// A montage reaches so far around the hole, which the healing's patches need.
constexpr int kMargin = 10;
// Moves solved side by side. More keeps more threads busy, and more have to be solved again.
constexpr size_t kBatch = 8;

struct Piece {
  Box box;
  std::vector<Point> outline;  // its pixels that lie beside something else
};

std::vector<Piece> find_pieces(Context& context, const Montage& montage) {
  std::vector<Piece> pieces(size_t(montage.views()));
  const ptrdiff_t row = montage.labels.stride();
  context.each(montage.hole, [&](Point p) {
    const Label* at = montage.labels.at(p);
    if (*at < 0 || (*at == at[1] && *at == at[-1] && *at == at[row] && *at == at[-row])) return;
    Piece& piece = pieces[size_t(*at)];
    piece.box = piece.box | Box::around(p, 0);
    piece.outline.push_back(p);
  });
  return pieces;
}

// What the picture and the other pieces show within two pixels of a piece.
Template surroundings(const Montage& montage, Label label, const Piece& piece) {
  Template around(montage.sources, montage.level);
  for (const Point p : piece.outline)
    for (const Point step : kNeighbours)
      for (const Point q : {p + step, p + step * 2})
        if (montage.labels[p + step] != label && montage.labels[q] != label && montage.shown[q])
          around.add(q, montage.shown[q], montage.labels[q] == kPicture ? kKnownWeight : 1);
  around.resample(kMostSamples);
  return around;
}

// A transform that agrees better with them, if one is found.
std::optional<Transform> aligned(const Template& around, const Transform& old, int level,
                                 bool warp) {
  if (around.size() == 0) return {};
  Transform best = around.descend(old, 1 << std::max(0, level - 1), kSteps, kLost);
  if ((warp || !best.exact()) && around.size() >= kLeastSamples) {
    const Transform warped = around.lucas_kanade(best, kIterations, kStiffness);
    if (around.ssd(warped, kLost) < (best.exact() ? kPieceWarpGain : 1) * around.ssd(best, kLost))
      best = warped;
  }
  if (best.m == old.m) return {};
  return best;
}

}  // namespace

Montage split_pieces(Context& context, const Montage& layout, int level) {
  Montage montage(layout.sources, level, kMargin);
  Image<Label> pieces(layout.labels.box, 1, kEmpty);
  std::vector<Point> pending;
  context.each(layout.hole, [&](Point start) {
    const Label old = layout.labels[start];
    if (old < 0 || pieces[start] != kEmpty) return;
    const Label label = pieces[start] = montage.add(layout.transform(old), layout.aligned_at(old));
    for (pending = {start}; !pending.empty();) {
      const Point p = pending.back();
      pending.pop_back();
      for (const Point step : kNeighbours)
        if (const Point q = p + step; layout.labels[q] == old && pieces[q] == kEmpty)
          pieces[q] = label, pending.push_back(q);
    }
  });
  const int up = layout.level - level;
  context.parallel_rows(montage.hole.top, montage.hole.bottom, montage.hole.width(), [&](int y) {
    for (int x = montage.hole.left; x < montage.hole.right; ++x)
      if (const Label label = pieces[{y >> up, x >> up}];
          label >= 0 && montage.labels[{y, x}] == kEmpty)
        montage.set({y, x}, label);
  });
  return montage;
}

void align_pieces(Context& context, Montage& montage, bool warp) {
  const std::vector<Piece> pieces = find_pieces(context, montage);
  std::vector<std::optional<Transform>> moved(pieces.size());
  context.parallel_for(pieces.size(), [&](size_t i) {
    if (montage.level < montage.aligned_at(Label(i)))
      moved[i] = aligned(surroundings(montage, Label(i), pieces[i]), montage.transform(Label(i)),
                         montage.level, warp);
  });
  for (Label label = 0; label < montage.views(); ++label) {
    context.poll();
    const Piece& piece = pieces[size_t(label)];
    const std::optional<Transform>& better = moved[size_t(label)];
    if (!better) continue;
    const Template around = surroundings(montage, label, piece);  // which may have moved since
    if (!(around.ssd(*better, kLost) < around.ssd(montage.transform(label), kLost))) continue;
    montage.replace(label, *better);
    piece.box.each([&](Point p) {
      if (montage.labels[p] == label) montage.set(p, label);
    });
  }
}

void recut_seams(Context& context, Montage& montage, int band) {
  const std::vector<Piece> pieces = find_pieces(context, montage);
  const auto propose = [&](size_t i, Offers& offers) {
    if (pieces[i].outline.empty()) return Label(i);
    Image<uint8_t> near(pieces[i].box.grown(band));
    for (const Point p : pieces[i].outline)
      for (int y = p.y - band; y <= p.y + band; ++y)
        std::fill_n(near.at({y, p.x - band}), 2 * band + 1, 1);
    (near.box & montage.hole).each([&](Point p) {
      if (near[p] && montage.labels[p] != Label(i) && montage.in_hole(p)) offers.push_back({p, 0});
    });
    return Label(i);
  };
  expand(context, montage, {pieces.size(), propose}, kBatch);
}

}  // namespace patchmend
