// Dense flow: where each place of one frame lies in another.
#pragma once

#include "motion/field.hpp"
#include "motion/luma.hpp"

namespace patchmend {

// The values of a flow's cell. The first two are its move in full-size pixels. The strain adds up
// along a path, and says how little that can be trusted: it is the difference between the moves of
// neighbouring cells, and between the way there and the way back, in cells.
enum FlowPart { kDown, kAcross, kStrain };

inline float squared_length(const Four& move) {
  return move[kDown] * move[kDown] + move[kAcross] * move[kAcross];
}
inline float length(const Four& move) { return std::sqrt(squared_length(move)); }

// Around a hole the flow is measured, for the cells of some level. Beyond those it goes on as the
// camera's motion does.
class Flow {
 public:
  explicit Flow(const Transform& camera_motion, int cell_level = 0, Field measured = {})
      : camera(camera_motion), level(cell_level), cells(std::move(measured)) {}

  // The values at a place in full-size pixels.
  Four operator()(float y, float x) const {
    const float unit = 1 / float(1 << level), row = (y + 0.5f) * unit - 0.5f,
                column = (x + 0.5f) * unit - 0.5f;
    const Box& box = cells.box;
    const bool inside = row >= float(box.top) && row <= float(box.bottom - 1) &&
                        column >= float(box.left) && column <= float(box.right - 1);
    return inside ? interpolated(cells, row, column) : beyond(y, x);
  }
  // A path from a place, after one more step along this flow.
  Four continued(const Four& path, float y, float x) const {
    return path + (*this)(y + path[kDown], x + path[kAcross]);
  }
  // The values for other cells.
  Field sampled(Box box, int cell_level) const;
  // This flow and then the next, for the given cells.
  Flow then(const Flow& next, Box box, int cell_level) const;

  Transform camera;
  int level;
  Field cells;

 private:
  Four beyond(float y, float x) const;
};

// The place of a cell's middle along one axis, in full-size pixels.
inline float middle_of(int cell, int level) {
  return (float(cell) + 0.5f) * float(1 << level) - 0.5f;
}

// The move of a place under a transform. It is finite, whatever the transform.
Four move_under(const Transform& transform, float y, float x);

// What a plane shows, times `gain`, of a region of ours in a box. The rest is NaN. All three are in
// the pixels of `level`. The moves are a flow's, and must reach one cell beyond the region.
Image<float> warped(const Plane& theirs, float gain, const Region& region, Box box, int level,
                    const Field& moves, int cell_level);

}  // namespace patchmend
