#include "montage/guess.hpp"

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// In radii. A wider ring tells more about the surroundings, and less about the seam.
constexpr float kRing = 0.15f;
// Voting prefers smooth patches, so its texture features run low. More gives rougher pieces.
constexpr float kTextureBoost = 1.4f;

}  // namespace

Guess::Guess(Context& context, const SourceSet& sources, float piece_radius,
             const std::vector<NearestNeighbourField*>& fields)
    : colours(*fields[0]->cost().colours),
      level(sources.coarsest()),
      radius(piece_radius / float(1 << level)),
      hole(extent(sources[level].state, kHole)),
      finer_(fields[0]->grid.picture.state.box != sources[level].state.box) {
  const GuideView picture = sources[level];
  const Image<Point> closest = nearest(context, picture.state, kHole, picture.state.box);
  to_hole = Image<float>::uncleared(closest.box);
  context.parallel_rows(0, closest.box.bottom, closest.box.right, [&](int y) {
    const Point* near = closest.at({y, 0});
    float* out = to_hole.at({y, 0});
    const float unit = 1 / radius;
    for (int x = 0, width = closest.box.right; x < width; ++x) {
      const float down = float(near[x].y - y), across = float(near[x].x - x);
      out[x] = std::sqrt(down * down + across * across) * unit;
    }
  });

  const float width = std::max(1.f, kRing * radius);
  ring_width = int(2 * width) + 1;
  const Box area = hole.grown(ring_width) & picture.state.box;
  pixels = Image<Pixel>(area), ring = Image<float>(area), in_hole = Image<uint8_t>(area);
  given = Image<float>(area);
  if (const Sketch* sketch = fields[0]->sketch)
    sketch->guessed.box.each(
        [&](Point p) { given[p >> finer_] = std::max(given[p >> finer_], sketch->guessed[p]); });
  depth = distances_to_known(context, picture.state, area);
  context.parallel_each(area, 8, [&](Point p) {
    depth[p] /= radius;
    const float away = to_hole[p] * radius;
    if (picture.state[p] & kHole)
      pixels[p] = mean_estimate(fields, p), in_hole[p] = 1;
    else if (picture.state[p] & kKnown && away <= 2 * width + 1)
      pixels[p] = pixel_at(picture.guide, p), ring[p] = std::exp((1 - away) / width);
  });
  for (const NearestNeighbourField* field : fields) maps_.push_back(field->sources());
}

Pixel Guess::mean_estimate(const std::vector<NearestNeighbourField*>& fields, Point p) const {
  const int side = 1 << finer_;
  int sums[8] = {}, count = 0;
  for (const NearestNeighbourField* field : fields) {
    const View<const uint8_t> state = field->grid.picture.state;
    (Box{0, 0, side, side}.moved(p * side) & state.box).each([&](Point q) {
      if (!(state[q] & (kHole | kKnown))) return;
      for (int byte = 0; byte < 8; ++byte) sums[byte] += field->estimate.at(q)[byte];
      ++count;
    });
  }
  Pixel mean = 0;
  for (int byte = 0; byte < 8; ++byte) {
    const float gain = byte == 4 || byte == 5 ? kTextureBoost : 1;
    mean |= Pixel(std::min(255.f, float(sums[byte]) * gain / float(count) + 0.5f)) << 8 * byte;
  }
  return mean;
}

Point Guess::offset(size_t field, Point p) const {
  const PatchSources& map = maps_[field];
  Point found;
  map.covering(p * (1 << finer_)).each([&](Point cell) {
    if (map.cells[cell].weight > 0) found = map.cells[cell].offset;
  });
  return found * (1 << (level - finer_));
}

}  // namespace patchmend
