#include "rays/rays.hpp"

#include "core/morphology.hpp"

namespace patchmend {

Rays::Rays(Context& context, View<const uint8_t> state)
    : points(patchmend::points(state, kHole)),
      nearest(nearest_to_hole(context, state, kSource)),
      steps_(points.size()) {
  // A ray goes on as the next pixel's does, so each direction is one sweep against it.
  Image<uint16_t> steps(state.box);
  for (size_t ray = 0; ray < 2 * kChords; ++ray) {
    const Point step = kSteps[ray / 2] * (ray % 2 ? -1 : 1);
    context.each(points.size(), [&](size_t k) {
      const size_t i = ray % 2 ? k : points.size() - 1 - k;
      const Point next = points[i] + step;
      const uint8_t there = state.get(next);
      steps[points[i]] = steps_[i][ray] = there & kSource                ? 1
                                          : there & kHole && steps[next] ? uint16_t(steps[next] + 1)
                                                                         : 0;
    });
  }
}

}  // namespace patchmend
