#include "montage/candidates.hpp"

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// A broad part is this many times as wide, so that it sees a line on both sides of the hole.
constexpr float kBroad = 2.2f;
// A part of less than this many square radii is left to its neighbours.
constexpr float kLeastPart = 0.08f;
// A candidate's cost grows by a random share of up to this. A larger one makes the fills of two
// seeds differ more, and each a little worse.
constexpr float kChance = 0.15f;
// Two transforms count as one if they differ by less than this many pixels of the level.
constexpr double kAlike = 0.8;
// A line is cut into stretches of this many radii. Each one's carrier is chosen by the guess within
// kBesideLine radii, and offered within kAroundLine.
constexpr float kStretch = 3, kBesideLine = 0.4f, kAroundLine = 0.7f;

struct Part {
  Point anchor;
  bool broad;
};

// The pixel of the hole nearest to its middle in a square, or kNowhere if it has little there.
Point anchor_in(const Guess& guess, Box square) {
  Point sum, best = kNowhere;
  int count = 0;
  square.each([&](Point p) {
    if (guess.in_hole[p]) sum = sum + (p - square.corner()), ++count;
  });
  if (count == 0 || float(count) < kLeastPart * guess.radius * guess.radius) return kNowhere;
  const Point middle = square.corner() + Point{sum.y / count, sum.x / count};
  square.each([&](Point p) {
    if (guess.in_hole[p] && (p - middle).norm2() < (best - middle).norm2()) best = p;
  });
  return best;
}

std::vector<Part> cut_into_parts(const Guess& guess, float pitch) {
  std::vector<Part> parts;
  const Box hole = guess.hole;
  for (const bool broad : {true, false}) {
    const float side = pitch * (broad ? kBroad : 1) * guess.radius;
    const int rows = std::max(1, int(float(hole.height()) / side + 0.5f)),
              columns = std::max(1, int(float(hole.width()) / side + 0.5f));
    const auto row = [&](int64_t k) { return hole.top + int(k * hole.height() / rows); };
    const auto column = [&](int64_t k) { return hole.left + int(k * hole.width() / columns); };
    Box{0, 0, rows, columns}.each([&](Point k) {
      const Point anchor = anchor_in(guess, {row(k.y), column(k.x), row(k.y + 1), column(k.x + 1)});
      if (anchor != kNowhere) parts.push_back({anchor, broad});
    });
  }
  return parts;
}

bool alike(const Transform& a, const Transform& b, Box area, int level) {
  for (const Point corner : {area.corner(), {area.top, area.right}, {area.bottom, area.left}})
    if (const Position p = corner * (1 << level); !(a(p).distance(b(p)) < kAlike * (1 << level)))
      return false;
  return true;
}

// Widens the area of one that is the same, if there is one.
void add(std::vector<Candidate>& candidates, const Candidate& next, Point anchor, int level) {
  const auto same = std::find_if(candidates.begin(), candidates.end(), [&](const Candidate& old) {
    return old.area.contains(anchor) && old.aligned_at <= next.aligned_at &&
           alike(old.transform, next.transform, next.area, level);
  });
  if (same == candidates.end())
    candidates.push_back(next);
  else
    same->area = same->area | next.area, same->trust = std::max(same->trust, next.trust);
}

}  // namespace

std::vector<Candidate> find_candidates(Context& context, const SourceSet& sources,
                                       const Guess& guess, const OffsetPrior& prior,
                                       const std::vector<Symmetry>& symmetries,
                                       const CandidateOptions& options, uint64_t seed) {
  std::optional<Curves> curves;
  if (options.turn_trials) curves.emplace(context, sources[guess.level], guess);
  const std::vector<Part> parts = cut_into_parts(guess, options.pitch);
  std::vector<std::vector<Candidate>> found(parts.size());
  context.parallel_for(parts.size(), [&](size_t i) {
    const auto [anchor, broad] = parts[i];
    const PartSearch search(sources, guess, anchor, broad ? kBroad : 1);
    std::vector<Candidate>& ours = found[i];
    ours = search.symmetries(symmetries, options.symmetries);
    const std::vector<Transform> shifts = search.shifts(prior, options.shifts, Random(seed, 3 * i));
    for (size_t k = 0; k < shifts.size(); ++k) {
      ours.push_back({shifts[k]});
      if (k >= size_t(options.warps)) continue;
      if (const auto warped = search.warp(shifts[k])) ours.push_back({*warped});
    }
    for (const Transform& mirror : search.mirrors(options.mirrors, Random(seed, 3 * i + 1)))
      ours.push_back({mirror});
    if (!broad || shifts.empty()) return;
    if (options.mirrors)
      if (const auto reflected = search.reflection(shifts[0])) ours.push_back(*reflected);
    if (!curves) return;
    if (auto turned = search.turn(*curves, shifts[0], options.turn_trials, Random(seed, 3 * i + 2)))
      ours.push_back(*turned);
  });

  std::vector<Candidate> candidates;
  Random random(seed, 3 * parts.size());
  for (size_t i = 0; i < parts.size(); ++i) {
    context.poll();
    const auto [anchor, broad] = parts[i];
    for (Candidate& next : found[i]) {
      next.area = Box::around(anchor, int((options.offered + broad + next.trust) * guess.radius)) &
                  guess.hole;
      next.chance += kChance * float(random.uniform());
      add(candidates, next, anchor, guess.level);
    }
  }
  return candidates;
}

std::vector<Candidate> line_candidates(Context& context, const SourceSet& sources,
                                       const Guess& guess, const Lines& lines) {
  const LineTerm& term = lines[guess.level];
  const auto stretches =
      term.stretches([](Point) { return true; }, int(kStretch * guess.radius) + 2);
  std::vector<std::optional<Transform>> carriers(stretches.size());
  context.parallel_for(stretches.size(), [&](size_t i) {
    Template::Samples samples;
    for (const Point p :
         term.around(stretches[i], int(kBesideLine * guess.radius)).within(guess.ring.box).points())
      if (guess.pixels[p]) samples.push_back({p, guess.pixels[p], 1});
    carriers[i] = term.carrier(stretches[i],
                               Template(sources, guess.level, samples, Template::kMostSamples / 3));
  });
  std::vector<Candidate> candidates;
  for (size_t i = 0; i < stretches.size(); ++i)
    if (const Box box = term.around(stretches[i], 0).box(); carriers[i])
      add(candidates, {*carriers[i], box.grown(int(kAroundLine * guess.radius)) & guess.hole},
          box.corner(), guess.level);
  return candidates;
}

}  // namespace patchmend
