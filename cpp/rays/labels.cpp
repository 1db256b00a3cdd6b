#include "rays/labels.hpp"

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// A ray's weight falls with this power of its length. A higher power comes closer to taking the
// nearest pixel.
constexpr float kRayPower = 8;
// A chord has the weight kChordWeight, which falls by e over kChordReach widths of a class. More of
// either bridges longer gaps, also between patches that never met.
constexpr float kChordWeight = 14, kChordReach = 0.6f;
// Up to a depth of kNarrow pixels, a chord counts the more, the fewer rays see its class, with the
// power kRarity. More of either carries more roads across, and draws false ones.
constexpr float kNarrow = 6, kRarity = 1.6f;

// How far one can go along the hole's edge, on average, before the class changes.
float class_width(Context& context, const Raster& pixels, View<const uint8_t> state) {
  const Image<uint8_t> near = dilate(state, kHole, 2, state.box);
  int64_t steps = 1, changes = 1;
  context.each(state.box, [&](Point p) {
    if (!near[p] || !(state[p] & kSource)) return;
    for (const Point q : {p + Point{0, 1}, p + Point{1, 0}})
      if (state.get(q) & kSource) ++steps, changes += !pixels.equal(p, q);
  });
  return float(steps) / float(changes);
}

struct Candidate {
  Rays::Hit nearest;
  float weight, chords = 0, rays = 0;
};

}  // namespace

std::vector<Point> vote_labels(Context& context, const Raster& pixels, View<const uint8_t> state) {
  const Rays rays(context, state);
  const float reach = kChordReach * class_width(context, pixels, state);
  std::vector<Point> origins(rays.points.size());
  context.parallel_ranges(0, std::ssize(origins), 2048, [&](ptrdiff_t first, ptrdiff_t last) {
    std::vector<Candidate> classes;
    const auto class_of = [&](Rays::Hit hit) {
      for (size_t k = 0; k < classes.size(); ++k)
        if (Rays::Hit& old = classes[k].nearest; pixels.equal(old.at, hit.at)) {
          if (hit.distance < old.distance) old = hit;
          return k;
        }
      classes.push_back({hit, 0});
      return classes.size() - 1;
    };
    for (size_t i = size_t(first); i < size_t(last); ++i) {
      const float unit = std::sqrt(float((rays.nearest[i] - rays.points[i]).norm2()));
      classes = {{{rays.nearest[i], unit}, 1}};
      for (size_t chord = 0; chord < Rays::kChords; ++chord) {
        const std::optional<Rays::Hit> ends[] = {rays.hit(i, chord, 0), rays.hit(i, chord, 1)};
        size_t k = 0;
        for (const auto& end : ends)
          if (end)
            k = class_of(*end), classes[k].rays += 1,
            classes[k].weight += std::pow(unit / end->distance, kRayPower);
        if (!ends[0] || !ends[1] || !pixels.equal(ends[0]->at, ends[1]->at)) continue;
        const float length = ends[0]->distance + ends[1]->distance;
        classes[k].chords += kChordWeight * 2 * unit / length * std::exp(-length / reach);
      }
      const float rarity = unit <= kNarrow ? kRarity : 0;
      for (Candidate& c : classes) c.weight += c.chords * std::pow(c.rays / 8 + 0.01f, -rarity);
      origins[i] = std::max_element(classes.begin(), classes.end(), [](auto& a, auto& b) {
                     return a.weight < b.weight;
                   })->nearest.at;
    }
  });
  return origins;
}

}  // namespace patchmend
