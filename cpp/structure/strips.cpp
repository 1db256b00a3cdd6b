#include "structure/strips.hpp"

#include <Eigen/Core>
#include <map>
#include <optional>

namespace patchmend {
namespace {

// A strip reaches this many pixels to each side of its line. A wider one shows as a streak.
constexpr float kHalfWidth = 2.0f;
// Each end is the mean of up to kAveraged places of the source, which lie within kLookedAt pixels
// of the hidden stretch.
constexpr int kAveraged = 4, kLookedAt = 48;

using Values = Eigen::ArrayXd;

// The source on a parallel of the line, beyond one end of a hidden stretch.
struct End {
  Values mean;
  Point origin;
  double distance;  // along the line
};

class Strip {
 public:
  Strip(const Raster& pixels, const Region& source, const std::vector<LinePlace>& places,
        size_t first, size_t last)
      : pixels_(pixels), source_(source), places_(places), first_(first), last_(last) {}

  // The value and the origin of a pixel beside place i, unless the source shows neither end.
  std::optional<std::pair<Values, Point>> at(Point p, size_t i) const {
    const double aside = places_[i].aside(p);
    const std::optional<End> before = end(i, -1, aside), after = end(i, 1, aside);
    if (!before && !after) return {};
    const End &a = before ? *before : *after, &b = after ? *after : *before;
    const double share = a.distance / (a.distance + b.distance);
    return {{(1 - share) * a.mean + share * b.mean, share < 0.5 ? a.origin : b.origin}};
  }

 private:
  std::optional<End> end(size_t from, int way, double aside) const {
    End found{Values::Zero(pixels_.channels), {}, 0};
    Values value(pixels_.channels);
    const ptrdiff_t limit = way > 0 ? ptrdiff_t(last_) + kLookedAt : ptrdiff_t(first_) - kLookedAt;
    int count = 0;
    for (ptrdiff_t i = ptrdiff_t(from) + way; i != limit && count < kAveraged; i += way) {
      const Position at = places_[size_t(i)].beside(aside);
      const Point corner = Position{at.y - 0.5, at.x - 0.5}.rounded();
      const auto allows = [&](Point p) {
        const Region::Run* run = source_.run_at(p);
        return run && p.x + 1 < run->right;
      };
      if (!allows(corner) || !allows(corner + Point{1, 0})) continue;
      const double down = at.y - corner.y, right = at.x - corner.x;
      for (const Point step : {Point{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
        pixels_.read(corner + step, value.data());
        found.mean += (step.y ? down : 1 - down) * (step.x ? right : 1 - right) / kAveraged * value;
      }
      if (!count++)
        found.origin = corner + Point{down > 0.5, right > 0.5},
        found.distance = double(std::abs(i - ptrdiff_t(from)));
    }
    if (!count) return {};
    found.mean *= double(kAveraged) / count;
    return found;
  }

  const Raster& pixels_;
  const Region& source_;
  const std::vector<LinePlace>& places_;
  size_t first_, last_;
};

struct Painted {
  Point at, origin;
  Values values;
};

std::vector<Painted> strips_of(const Raster& pixels, const Region& hole, const Region& source,
                               const Line& line, int least_hidden) {
  const std::vector<LinePlace> places = line.places(0, kLookedAt);
  std::vector<Painted> painted;
  each_hidden_stretch(
      places, kLookedAt, [&](Point p) { return hole.run_at(p) != nullptr; },
      [&](size_t first, size_t last) {
        if (!line.is_drawn && last + 1 - first < size_t(least_hidden)) return;
        std::map<std::pair<int, int>, size_t> nearest;
        for (size_t i = first; i <= last; ++i)
          Box::around(places[i].at.rounded(), int(kHalfWidth) + 1).each([&](Point p) {
            if (places[i].at.distance(p) > kHalfWidth || !hole.run_at(p)) return;
            size_t& best = nearest.insert({{p.y, p.x}, i}).first->second;
            if (places[i].at.distance(p) < places[best].at.distance(p)) best = i;
          });
        const Strip strip(pixels, source, places, first, last);
        for (const auto& [place, i] : nearest)
          if (const Point p{place.first, place.second}; const auto found = strip.at(p, i))
            painted.push_back({p, found->second, found->first});
      });
  return painted;
}

}  // namespace

std::pair<Region, CopiedPixels> fill_strips(Context& context, const Raster& pixels,
                                            const Region& hole, const Region& source,
                                            const std::vector<Line>& lines, int least_hidden) {
  std::vector<std::vector<Painted>> by_line(lines.size());
  context.parallel_for(lines.size(), [&](size_t k) {
    by_line[k] = strips_of(pixels, hole, source, lines[k], least_hidden);
  });
  std::map<std::pair<int, int>, const Painted*> all;  // where two lines meet, the first wins
  for (const std::vector<Painted>& some : by_line)
    for (const Painted& it : some) all.insert({{it.at.y, it.at.x}, &it});
  CopiedPixels copied(pixels, all.size());
  std::vector<Box> boxes;
  for (const auto& [place, it] : all) {
    copied.place(boxes.size(), it->at, it->origin);
    copied.write_or_copy(boxes.size(), it->values.data(), it->origin);
    boxes.push_back(Box::around(it->at, 0));
  }
  return {Region(boxes), std::move(copied)};
}

}  // namespace patchmend
