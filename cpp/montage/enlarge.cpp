#include "montage/enlarge.hpp"

#include <map>

#include "core/morphology.hpp"
#include "montage/pieces.hpp"
#include "montage/refine.hpp"

namespace patchmend {
namespace {

// A piece is aligned at up to kMostPlaces along its seam, with kAlong pixels at each. More of them
// are surer, and take longer.
constexpr int kMostPlaces = 32, kAlong = 4;
// A place is drawn by its squared contrast along the seam, plus this many squared grey steps. So
// most lie where an edge crosses the seam, which shows a misfit most.
constexpr float kPlain = 30;
// All pieces are aligned this often. A second sweep lets a piece follow neighbours that have moved
// after it.
constexpr int kSweeps = 2;
// Seams are recut in squares of kTile pixels, which overlap by kOverlap. Larger ones keep fewer
// threads busy, and with smaller ones a seam steps aside more often where it passes from one to the
// next.
constexpr int kTile = 64, kOverlap = 2;

// What the picture and the other pieces show at the full size, just beyond a piece.
Template surroundings(const Montage& montage, const std::vector<SourceView>& views, Label label,
                      const Piece& piece) {
  const EncodedOriginal& original = montage.sources.original();
  const int side = 1 << montage.level;
  struct Place {
    Point at, step;  // outside the piece, and the way there
    float weight;
  };
  std::vector<Place> places;
  double total = 0, passed = 0.5;
  for (const Point p : piece.outline)
    for (const Point step : kNeighbours) {
      const Point at = p + step, along{step.x, step.y};
      if (montage.labels[at] == label || !montage.shown[at]) continue;
      const Pixel before = montage.shown[at - along], after = montage.shown[at + along];
      const float edge = kPlain + float(before && after ? squared_distance(before, after) : 0);
      places.push_back({at, step, edge * (montage.labels[at] == kPicture ? kKnownWeight : 1)});
      total += places.back().weight;
    }
  Template::Samples around;
  for (const auto [at, step, weight] : places) {
    const int draws = int(passed += weight * kMostPlaces / total);
    passed -= draws;
    const Label other = montage.labels[at];
    for (int k = 0; draws && k < side; k += std::max(1, side / kAlong)) {
      const auto place = [&](int out) { return out > 0 ? 0 : out < 0 ? side - 1 : k; };
      const Point q = at * side + Point{place(step.y), place(step.x)};
      if (!original.frame.contains(q)) continue;
      const Pixel shown = other == kPicture ? original.encoded(q) : views[size_t(other)](q);
      if (shown) around.push_back({q, shown, float(draws)});
    }
  }
  return Template(montage.sources, 0, around);
}

std::vector<Transform> aligned_transforms(Context& context, const Montage& montage) {
  std::vector<Transform> transforms;
  std::vector<SourceView> views;
  for (Label label = 0; label < montage.views(); ++label)
    views.emplace_back(montage.sources, 0, transforms.emplace_back(montage.transform(label)));
  const std::vector<Piece> pieces = find_pieces(context, montage);
  const std::vector<std::vector<Label>> sets = independent_sets(montage, pieces);
  for (size_t turn = 0; turn < kSweeps * sets.size(); ++turn) {
    const std::vector<Label>& set = sets[turn % sets.size()];
    context.parallel_for(set.size(), [&](size_t i) {
      const size_t label = size_t(set[i]);
      const Template around = surroundings(montage, views, set[i], pieces[label]);
      transforms[label] = around.descend(transforms[label], 1 << (montage.level - 1), 1, 2, kLost);
    });
    for (const Label label : set)
      views[size_t(label)] = SourceView(montage.sources, 0, transforms[size_t(label)]);
  }
  return transforms;
}

// The pixels of a level that lie beside another piece.
Image<uint8_t> beside_seams(const Montage& montage, Box area) {
  Image<uint8_t> found(area);
  (area & montage.hole).each([&](Point p) {
    const Label ours = montage.labels[p];
    if (ours < 0) return;
    Box::around(p, 1).each(
        [&](Point q) { found[p] |= montage.labels[q] >= 0 && montage.labels[q] != ours; });
  });
  return found;
}

// A montage of the pixels in a tile that lie near its seams, with those recut. Its labels stand for
// `labels`.
Montage recut_tile(Context& context, const Montage& coarse,
                   const std::vector<Transform>& transforms, Image<uint8_t> state, int band,
                   std::vector<Label>& labels) {
  const int level = coarse.level;
  const Box area = state.box.grown(-1);
  const Image<uint8_t> near = beside_seams(coarse, state.box >> level);
  const Image<uint8_t> edge = dilate(near, 1, 1, near.box);
  state.box.each([&](Point p) {
    const bool wanted = state[p] & kHole ? near[p >> level] && area.contains(p) : edge[p >> level];
    state[p] &= wanted ? 255 : 0;
  });
  Montage tile(coarse.sources, state);
  Label local = 0;
  for (int y = area.top; y < area.bottom; ++y)
    each_stretch(state, kHole, y, [&](Point p, int length) {
      for (; length > 0; --length, ++p.x) {
        const Label label = coarse.labels[p >> level];
        if (labels.empty() || labels[size_t(local)] != label)
          local = Label(std::find(labels.begin(), labels.end(), label) - labels.begin());
        if (local == tile.views()) labels.push_back(label), tile.add(transforms[size_t(label)]);
        tile.set(p, local);
      }
    });
  if (tile.views() > 1) recut_seams(context, tile, band);
  return tile;
}

// Sets the pieces of a tile's pixels. Returns those whose piece shows no source.
std::vector<Point> enlarge_tile(Context& context, const Montage& coarse, Box box, int band,
                                SourceMap& map) {
  const EncodedOriginal& original = coarse.sources.original();
  std::vector<Label> labels;
  const Montage tile = recut_tile(context, coarse, map.transforms,
                                  original.state(box.grown(kOverlap + 1)), band, labels);
  std::vector<Point> lost;
  original.hole.each_run(box, [&](Region::Run run) {
    for (Point p{run.y, run.left}; p.x < run.right; ++p.x) {
      const Label recut = tile.labels[p];
      map.pieces[p] = recut >= 0 ? labels[size_t(recut)] : coarse.labels[p >> coarse.level];
    }
    map.each_stretch(run, [&](Point p, int length, const Transform& transform) {
      const Point first = transform(p).rounded(),
                  last = transform(p + Point{0, length - 1}).rounded();
      const Box read = (Box::around(first, 0) | Box::around(last, 0)).grown(!transform.exact());
      if (original.allows(read)) return;
      for (; length > 0; --length, ++p.x)
        if (!original.allows(transform(p).rounded())) lost.push_back(p);
    });
  });
  return lost;
}

}  // namespace

SourceMap enlarge(Context& context, const Montage& montage, int band) {
  const EncodedOriginal& original = montage.sources.original();
  SourceMap map{Image<Label>::uncleared(original.hole.box()), aligned_transforms(context, montage)};
  const std::vector<Box> tiles = original.hole.squares(kTile);
  std::vector<std::vector<Point>> lost(tiles.size());
  context.parallel_for(tiles.size(), [&](size_t i) {
    lost[i] = enlarge_tile(context, montage, tiles[i], band, map);
  });

  // A lost pixel is copied from the block that its own block showed.
  std::map<std::pair<int, int>, Label> shifts;
  const int level = montage.level;
  for (const std::vector<Point>& some : lost)
    for (const Point p : some) {
      const Point block = p >> level,
                  from = p +
                         (montage.view(montage.labels[block]).origin(block) - block) * (1 << level);
      const Point shift = Point{std::min(from.y, original.frame.bottom - 1),
                                std::min(from.x, original.frame.right - 1)} -
                          p;
      const auto [entry, is_new] =
          shifts.insert({{shift.y, shift.x}, Label(map.transforms.size())});
      if (is_new) map.transforms.push_back(Transform::shift(shift));
      map.pieces[p] = entry->second;
    }
  return map;
}

}  // namespace patchmend
