// A curve that enters and leaves the hole can be continued by another stretch of edge that has the
// same chord and the same directions at its ends. This proposes the rotations that do so.
#pragma once

#include <optional>

#include "montage/guess.hpp"

namespace patchmend {

class Curves {
 public:
  Curves(Context& context, GuideView picture, const Guess& guess);

  // At most `count` rotations, each about a random pair of edges on the ring near `anchor`.
  std::vector<Transform> rotations(Point anchor, int count, Random random) const;

 private:
  // A pixel on an edge, and the unit vector across it.
  struct Edgel {
    Point at;
    double y, x;
  };

  std::optional<Transform> rotation(const Edgel& first, const Edgel& last, const Edgel& to) const;

  const Guess& guess_;
  std::vector<Edgel> edgels_;
  Image<int32_t> numbers_;  // of the edgels; -1 elsewhere
};

}  // namespace patchmend
