// An edge that a fill has to carry through its hole. It was found, or the user has drawn it.
#pragma once

#include <vector>

#include "source/transform.hpp"

namespace patchmend {

struct LinePlace {
  Position beside(double offset) const {
    return {at.y + offset * across.y, at.x + offset * across.x};
  }
  // The inverse of that, for a place nearby.
  double aside(Position p) const { return (p.y - at.y) * across.y + (p.x - at.x) * across.x; }

  Position at, across;  // the latter has the length 1
};

struct Line {
  // In the pixels of a level and one of them apart. They go on straight for `beyond` pixels before
  // its start and after its end. There are none if it has no length.
  std::vector<LinePlace> places(int level, int beyond) const {
    const Transform to_level = Transform::from_level(level).inverse();
    std::vector<LinePlace> found;
    Position from = to_level(points[0]), along{0, 0};
    double next = -beyond;
    const auto walk = [&](double length) {
      for (; next < length; ++next)
        found.push_back({{from.y + next * along.y, from.x + next * along.x}, {-along.x, along.y}});
      next -= length;
    };
    for (const Position point : points)
      if (const Position to = to_level(point); const double length = to.distance(from)) {
        along = {(to.y - from.y) / length, (to.x - from.x) / length};
        walk(length), from = to;
      }
    if (!found.empty()) walk(beyond + 1);
    return found;
  }

  std::vector<Position> points;  // at the full size, joined by straight segments
  float confidence;              // from 0 to 1
  bool is_drawn;                 // by the user, who may miss the edge by a few pixels
};

// Calls visit(first, last) for each stretch of the line itself whose places are hidden.
template <class Hidden, class F>
void each_hidden_stretch(const std::vector<LinePlace>& places, int beyond, Hidden&& is_hidden,
                         F&& visit) {
  for (size_t i = size_t(beyond); i + size_t(beyond) < places.size(); ++i) {
    const size_t first = i;
    while (i + size_t(beyond) < places.size() && is_hidden(places[i].at.rounded())) ++i;
    if (i > first) visit(first, i - 1);
  }
}

}  // namespace patchmend
