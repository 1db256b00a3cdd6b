#include "montage/refine.hpp"

#include <optional>
#include <utility>

#include "core/morphology.hpp"
#include "montage/expansion.hpp"
#include "montage/pieces.hpp"
#include "source/alignment.hpp"

namespace patchmend {
namespace {

// A piece is aligned on up to kMostSamples pixels around it; more are surer, and take longer. With
// fewer than kLeastSamples it is only shifted, since a homography would fit their noise.
constexpr size_t kMostSamples = 300, kLeastSamples = 60;
// A warp must lower the SSD to this share of a shift's. A higher share warps what a shift would do.
constexpr float kPieceWarpGain = 0.82f;
// A piece is shifted by up to kSteps, and then warped in up to kIterations at kStiffness. More
// steps, or less stiffness, let it drift further from the layout.
constexpr int kSteps = 2, kIterations = 6;
constexpr float kStiffness = 0.02f;
// An alignment may raise the charge for broken lines by this many grey steps, since it mends seams.
constexpr float kTolerated = 100;
// A montage reaches this many pixels around the hole, which the healing's patches need.
constexpr int kMargin = 10;

// What the picture and the other pieces show within two pixels of a piece.
Template surroundings(const Montage& montage, Label label, const Piece& piece) {
  Template::Samples around;
  for (const Point p : piece.outline)
    for (const Point step : kNeighbours)
      for (const Point q : {p + step, p + step * 2})
        if (montage.labels[p + step] != label && montage.labels[q] != label && montage.shown[q])
          around.push_back({q, montage.shown[q], montage.labels[q] == kPicture ? kKnownWeight : 1});
  return Template(montage.sources, montage.level, around, kMostSamples);
}

// A transform that agrees better with them, if one is found.
std::optional<Transform> aligned(const Template& around, const Transform& old, int step,
                                 bool warp) {
  if (around.size() == 0) return {};
  Transform best = around.descend(old, step, step, kSteps, kLost);
  if ((warp || !best.exact()) && around.size() >= kLeastSamples) {
    const Transform warped = around.warp(best, kIterations, kStiffness);
    if (around.ssd(warped, kLost) < (best.exact() ? kPieceWarpGain : 1) * around.ssd(best, kLost))
      best = warped;
  }
  if (best.m == old.m) return {};
  return best;
}

// Whether a piece would break its lines more under another transform.
bool breaks_lines(const Montage& montage, Label label, Box box, const Transform& transform) {
  const LineTerm* lines = montage.line_term();
  if (!lines) return false;
  float more = 0;
  const auto add = [&](const SourceView& view, float share, float sign) {
    lines->each_cost(
        view, box, share, [&](Point p) { return montage.labels[p] == label; },
        [&](Point, float cost) { more += sign * cost; });
  };
  add(SourceView(montage.sources, montage.level, transform), montage.liability(label), 1);
  add(montage.view(label), montage.charged(label), -1);
  return more > kTolerated;
}

}  // namespace

Montage split_pieces(Context& context, const Montage& layout, int level) {
  Montage montage(context, layout.sources, level, kMargin, layout.lines);
  Image<Label> pieces(layout.labels.box, 1, kEmpty);
  std::vector<Point> pending;
  context.each(layout.hole, [&](Point start) {
    const Label old = layout.labels[start];
    if (old < 0 || pieces[start] != kEmpty) return;
    const Label label =
        montage.add(layout.transform(old), layout.aligned_at(old), layout.liability(old));
    for (pending = {start}; !pending.empty();) {  // a stretch of a row at a time
      Point p = pending.back();
      pending.pop_back();
      const auto joins = [&](Point q) { return layout.labels[q] == old && pieces[q] == kEmpty; };
      if (!joins(p)) continue;
      while (joins(p - Point{0, 1})) --p.x;
      for (bool above = false, below = false; joins(p); ++p.x) {
        pieces[p] = label;
        const Point up{p.y - 1, p.x}, down{p.y + 1, p.x};
        if (!std::exchange(above, joins(up)) && above) pending.push_back(up);
        if (!std::exchange(below, joins(down)) && below) pending.push_back(down);
      }
    }
  });
  const int up = layout.level - level;
  context.parallel_rows(montage.hole.top, montage.hole.bottom, 4 * montage.hole.width(),
                        [&](int y) {
                          for (int x = montage.hole.left; x < montage.hole.right; ++x)
                            if (const Label label = pieces[{y >> up, x >> up}];
                                label >= 0 && montage.labels[{y, x}] == kEmpty)
                              montage.set({y, x}, label);
                        });
  return montage;
}

void align_pieces(Context& context, Montage& montage, bool warp) {
  const std::vector<Piece> pieces = find_pieces(context, montage);
  const int step = 1 << std::max(montage.sources.finest(), montage.level - 1);
  for (const std::vector<Label>& set : independent_sets(montage, pieces)) {
    std::vector<std::optional<Transform>> moved(set.size());
    context.parallel_for(set.size(), [&](size_t i) {
      const Label label = set[i];
      if (montage.level < montage.aligned_at(label))
        moved[i] = aligned(surroundings(montage, label, pieces[size_t(label)]),
                           montage.transform(label), step, warp);
      if (moved[i] && breaks_lines(montage, label, pieces[size_t(label)].box, *moved[i]))
        moved[i].reset();
    });
    std::vector<uint8_t> changed(pieces.size());
    Box box;
    for (size_t i = 0; i < set.size(); ++i) {
      if (!moved[i]) continue;
      montage.replace(set[i], *moved[i]);
      changed[size_t(set[i])] = 1, box = box | pieces[size_t(set[i])].box;
    }
    context.parallel_each(box, 2, [&](Point p) {
      if (const Label label = montage.labels[p]; label >= 0 && changed[size_t(label)])
        montage.set(p, label);
    });
  }
}

void recut_seams(Context& context, Montage& montage, int band) {
  const std::vector<Piece> pieces = find_pieces(context, montage);
  Expansion expansion(context, montage);
  for (const std::vector<Label>& set : independent_sets(montage, pieces)) {
    const auto propose = [&](size_t i, Offers& offers) {
      const Label label = set[i];
      const Piece& piece = pieces[size_t(label)];
      Image<uint8_t> near(piece.box.grown(band));
      for (const Point p : piece.outline) {
        const auto rival = [&](Point step) {
          return montage.in_hole(p + step) && montage.labels[p + step] != label;
        };
        if (std::none_of(kNeighbours, kNeighbours + 4, rival)) continue;
        for (int y = p.y - band; y <= p.y + band; ++y)
          std::fill_n(near.at({y, p.x - band}), 2 * band + 1, 1);
      }
      const Box area = near.box & montage.hole;
      for (int y = area.top; y < area.bottom; ++y)
        each_stretch(near, 1, y, [&](Point p, int length) {
          for (; length > 0; --length, ++p.x)
            if (area.contains(p) && montage.labels[p] != label && montage.in_hole(p))
              offers.push_back({p, 0});
        });
      return label;
    };
    expansion.run({set.size(), propose}, set.size());
  }
}

}  // namespace patchmend
