#include "render/seamless.hpp"

#include "render/colour_range.hpp"
#include "render/resample.hpp"

namespace patchmend {
namespace {

// The two sides must overlap along at least this share of the seams. With less, they could agree by
// chance on some flat stretch, and differ where that cannot be seen.
constexpr double kLeastSeen = 0.5;

}  // namespace

bool is_seamless(Context& context, const Original& original, const SourceMap& sources,
                 const std::vector<Box>& tiles) {
  const auto read = [&](Point of, Point at, Colour& colour) {
    return resample(original, sources.transforms[size_t(sources.pieces[of])](at), colour.data());
  };
  int64_t length = 0, seen = 0;
  bool differs = false;
  // Compares what p's piece shows at its neighbour q with what is there.
  const auto compare = [&](Point p, Point q, uint8_t state) {
    if (!(state & kSource) && (state != kHole || sources.pieces[q] == sources.pieces[p])) return;
    ++length;
    Colour ours, theirs;
    if (!read(p, q, ours)) return;
    if (state & kSource)
      original.pixels.read(q, theirs.data());
    else if (!read(q, q, theirs))
      return;
    ++seen;
    differs |= !std::equal(ours.begin(), ours.begin() + original.pixels.channels, theirs.begin());
  };
  for (const Box tile : tiles) {  // in a photograph, the first tile settles it
    context.poll();
    const Image<uint8_t> state = original.state(tile.grown(1));
    original.hole.each_run(tile, [&](Region::Run run) {
      for (Point p{run.y, run.left}; p.x < run.right && !differs; ++p.x)
        for (const Point step : kNeighbours) compare(p, p + step, state[p + step]);
    });
    if (differs) return false;
  }
  return double(seen) >= kLeastSeen * double(length);
}

}  // namespace patchmend
