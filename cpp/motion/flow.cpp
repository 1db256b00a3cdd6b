#include "motion/flow.hpp"

namespace patchmend {

Four move_under(const Transform& transform, float y, float x) {
  const Position to = transform({y, x}).bounded();
  return four(float(to.y - y), float(to.x - x));
}

Four Flow::beyond(float y, float x) const {
  const Four move = move_under(camera, y, x);
  if (cells.box.empty()) return move;
  const auto within = [&](float place, int first, int end) {
    return std::min(middle_of(end - 1, level), std::max(middle_of(first, level), place));
  };
  y = within(y, cells.box.top, cells.box.bottom), x = within(x, cells.box.left, cells.box.right);
  const float unit = 1 / float(1 << level);
  return interpolated(cells, (y + 0.5f) * unit - 0.5f, (x + 0.5f) * unit - 0.5f) +
         (move - move_under(camera, y, x));
}

Field Flow::sampled(Box box, int cell_level) const {
  Field field = Field::uncleared(box);
  const Box same = cell_level == level ? cells.box : Box{};
  box.each([&](Point p) {
    field[p] = same.contains(p) ? cells[p]
                                : (*this)(middle_of(p.y, cell_level), middle_of(p.x, cell_level));
  });
  return field;
}

Flow Flow::then(const Flow& next, Box box, int cell_level) const {
  Field paths = sampled(box, cell_level);
  box.each([&](Point p) {
    paths[p] = next.continued(paths[p], middle_of(p.y, cell_level), middle_of(p.x, cell_level));
  });
  return Flow(next.camera * camera, cell_level, std::move(paths));
}

Image<float> warped(const Plane& theirs, float gain, const Region& region, Box box, int level,
                    const Field& moves, int cell_level) {
  Image<float> seen(box, 1, NAN);
  const View<const float> plane = theirs;
  const float unit = 1 / float(1 << level);
  const Four scale(unit, unit, 0, 0),
      end(float(plane.box.height() - 1), float(plane.box.width() - 1), 0, 0);
  const ptrdiff_t stride = plane.stride();
  Buffer<Four> places;
  for (const Region::Run run : region.runs()) {
    // The places come first, so that the reads of the plane do not wait for each other.
    places.resize(size_t(run.right - run.left));
    Four here = four(float(run.y - plane.box.top), float(run.left - plane.box.left)),
         *place = places.data();
    each_interpolated(moves, cell_level - level, run, [&](int, const Four& move) {
      *place++ = here + scale * move, here += four(0, 1);
    });
    float* to = seen.at({run.y, run.left});
    for (size_t i = 0; i < places.size(); ++i)
      if (const Four& at = places[i]; at[0] >= 0 && at[1] >= 0 && at[0] < end[0] && at[1] < end[1])
        to[i] = gain * bilinear(plane.data, stride, at[0], at[1]);
  }
  return seen;
}

}  // namespace patchmend
