#include "motion/dense.hpp"

#include "motion/inverse_search.hpp"

namespace patchmend {
namespace {

// A thing is found up to about (reach + 1) * 2^halvings pixels of the finest level from where the
// camera's motion alone would put it. Less smoothness follows smaller things, and more noise.
constexpr SearchOptions kSearch{.halvings = 3, .reach = 3, .smoothness = 3, .sharp = true};
// The way back adds this much to the strain for each cell by which it misses the start.
constexpr float kByInconsistency = 0.1f;

// Things are likely to move by `way` times what they did beyond the camera's motion in `earlier`.
Flow one_way(Context& context, const LumaPyramid& ours, const LumaPyramid& theirs,
             const Transform& camera, float gain, Box window, const Flow& earlier, float way) {
  const int level = ours.finest(), cell_level = level + kSearchCell;
  const float pixel = float(1 << level);
  const Box box = (window >> level) & ours[level].box, cells = (box >> kSearchCell).grown(1);
  if (window.empty() || box.empty()) return Flow(camera);
  Field likely = earlier.sampled(cells, cell_level);
  cells.each([&](Point p) {
    const Four own = likely[p] - move_under(earlier.camera, middle_of(p.y, cell_level),
                                            middle_of(p.x, cell_level));
    likely[p] = own * four(way / pixel, way / pixel);
  });
  const Image<float> seen = warped(theirs[level], gain, Region(box), box, level,
                                   Flow(camera).sampled(cells, cell_level), cell_level);
  Field moves = inverse_search(context, Image<float>(ours[level], box), seen, likely, kSearch);
  cells.each([&](Point p) {
    const Four own = moves[p] * pixel;
    moves[p] = own + move_under(camera, middle_of(p.y, cell_level) + own[kDown],
                                middle_of(p.x, cell_level) + own[kAcross]);
  });
  return Flow(camera, cell_level, std::move(moves));
}

void measure_strain(Flow& flow, const Flow& back) {
  const Box box = flow.cells.box;
  const float side = float(1 << flow.level);
  box.each([&](Point p) {
    Four& cell = flow.cells[p];
    const Four round_trip =
        back.continued(cell, middle_of(p.y, flow.level), middle_of(p.x, flow.level));
    float strain = kByInconsistency * length(round_trip);
    for (const Point step : kNeighbours)
      if (box.contains(p + step)) strain += length(flow.cells[p + step] - cell) / 4;
    cell[kStrain] = strain / side;
  });
}

}  // namespace

std::pair<Flow, Flow> dense_flows(Context& context, const LumaPyramid& ours,
                                  const LumaPyramid& theirs, const Transform& camera, float gain,
                                  Box window, const Flow& earlier) {
  Flow there(camera), back(camera.inverse());
  context.side_by_side(
      [&] { there = one_way(context, ours, theirs, camera, gain, window, earlier, 1); },
      [&] {
        back = one_way(context, theirs, ours, camera.inverse(), 1 / gain, window, earlier, -1);
      });
  measure_strain(there, back), measure_strain(back, there);
  return {std::move(there), std::move(back)};
}

}  // namespace patchmend
