#include "structure/edges.hpp"

#include "structure/trace.hpp"

namespace patchmend {
namespace {

// Edges are started on the outlines that lie these many pixels from the hole.
constexpr int kOutlines[] = {4, 9};
// There the brightness must rise by this many grey steps over two pixels.
constexpr float kLeastRise = 6;
// An edge is first taken to be straight but for a lens's distortion, and then to be curved. These
// are the radii, in pixels, that a course expects.
constexpr double kStraight = 12000, kCurved = 500;
// It is looked for beyond the hole if it has shown at this many stations, when straight and curved.
constexpr int kLeastStraight = 3, kLeastCurved = 6;
// It is followed for at most this many readings in each stretch.
constexpr int kMostReadings = 48;
// Its profiles are compared over this many readings on each side of the hole.
constexpr size_t kCompared = 4;
// If an edge has to be hidden for long, it is started only where its tangent is hidden for
// kAheadShare of that length, beginning within kAhead stations. A larger share saves time, and
// misses edges whose direction is unclear.
constexpr float kAheadShare = 0.75f;
constexpr int kAhead = 8;
// So many starts are followed side by side. More keep more threads busy, and more are wasted.
constexpr size_t kBatch = 24;

struct Start {
  Point at;
  Position across;
  float rise;
};

// Whether the start's tangent runs over the mask for so many stations in a row.
bool runs_into(const Image<uint8_t>& mask, const Start& start, int stations) {
  const float down = float(kStation * start.across.x), right = float(-kStation * start.across.y),
              y = float(start.at.y) + 0.5f, x = float(start.at.x) + 0.5f;
  const auto is_hidden = [&](int k) {
    return mask.get({int(y + float(k) * down), int(x + float(k) * right)}, 0);
  };
  // Each try is tested from its far end, since a miss there rules out the next tries too.
  for (const int way : {-1, 1})
    for (int first = 1, k; first <= kAhead; first = k + 1) {
      for (k = first + stations - 1; k >= first && is_hidden(way * k);) --k;
      if (k < first) return true;
    }
  return false;
}

// The strongest first.
std::vector<Start> starts_around(const Plane& plane, const Region& hole, int least_hidden) {
  const int stations = int(kAheadShare * float(least_hidden)) / kStation;
  Image<uint8_t> mask(stations ? plane.box : Box{});
  if (stations) hole.dilated(1).paint(mask, 1);
  std::vector<Start> starts;
  const ptrdiff_t row = plane.stride();
  for (const int away : kOutlines)
    for (const Point p :
         (hole.dilated(away) - hole.dilated(away - 1)).within(plane.box.grown(-3)).points()) {
      const float* at = plane.at(p);
      const auto column = [&](const float* q) { return q[-row] + 2 * q[0] + q[row]; };
      const auto line = [&](const float* q) { return q[-1] + 2 * q[0] + q[1]; };
      const float down = (line(at + row) - line(at - row)) / 4,
                  right = (column(at + 1) - column(at - 1)) / 4,
                  rise = std::sqrt(down * down + right * right);
      if (!(rise > kLeastRise)) continue;
      const ptrdiff_t step = std::abs(down) > std::abs(right) ? row : 1;
      const float own = std::abs(at[step] - at[-step]);
      if (std::abs(at[2 * step] - at[0]) > own || std::abs(at[0] - at[-2 * step]) > own) continue;
      if (const Start start{p, {down / rise, right / rise}, rise};
          !stations || runs_into(mask, start, stations))
        starts.push_back(start);
    }
  std::stable_sort(starts.begin(), starts.end(), [](auto& a, auto& b) { return a.rise > b.rise; });
  return starts;
}

using Readings = std::vector<std::pair<int, Reading>>;

Eigen::Array3f mean_profile(Readings::const_iterator first, Readings::const_iterator last) {
  Eigen::Array3f sum = Eigen::Array3f::Zero();
  for (auto it = first; it != last; ++it)
    sum += Eigen::Array3f(it->second.dark, it->second.rise, it->second.light);
  return sum / float(last - first);
}

// The edge goes on from its readings to the stations `first` and `last`.
EdgeEvidence evidence_of(const Trace& trace, int first, int last) {
  Readings all = trace.readings;
  std::sort(all.begin(), all.end(), [](auto& a, auto& b) { return a.first < b.first; });
  size_t before = 0;  // the readings before the longest gap
  int from = first, to = all.front().first;
  for (size_t i = 1; i <= all.size(); ++i)
    if (const int a = all[i - 1].first, b = i < all.size() ? all[i].first : last; b - a > to - from)
      from = a, to = b, before = i;
  const size_t after = all.size() - before;
  const float rise = mean_profile(all.begin(), all.end())[1];
  float squares = 0, apart = 0, roughness = 0, gaps = 0;
  for (const auto& [station, it] : all)
    squares += (it.rise - rise) * (it.rise - rise), roughness += it.roughness;
  for (size_t i = 1; i < all.size(); ++i)
    gaps += i != before && all[i].first > all[i - 1].first + 1;
  if (const auto gap = all.begin() + ptrdiff_t(before); before && after)
    apart = (mean_profile(gap - ptrdiff_t(std::min(kCompared, before)), gap) -
             mean_profile(gap, gap + ptrdiff_t(std::min(kCompared, after))))
                .abs()
                .mean();
  const Course& course = trace.course;
  const double ends = (course.offset(kStation * from) + course.offset(kStation * to)) / 2;
  return {.shorter = float(kStation * std::min(before, after)),
          .longer = float(kStation * std::max(before, after)),
          .hidden = float(kStation * (to - from)),
          .miss = float(std::sqrt(course.misfit() / std::max(1, course.count() - 2))),
          .rise = rise,
          .unevenness = std::sqrt(squares / float(all.size())) / rise,
          .unlikeness = apart / rise,
          .bend = float(std::abs(course.offset(kStation * (from + to) / 2.0) - ends)),
          .roughness = roughness / (float(all.size()) * rise),
          .gaps = gaps / float(all.size())};
}

class Finder {
 public:
  Finder(const LumaPyramid& brightness, const Region& hole, Box frame, int least_hidden)
      : least_hidden_(least_hidden),
        level_(brightness.finest()),
        plane_(brightness[level_]),
        hole_(hole.at_level(level_)),
        frame_(frame >> level_),
        taken_(plane_.box) {}

  std::vector<Start> starts() const { return starts_around(plane_, hole_, least_hidden_); }

  // What comes of one start.
  struct Outcome {
    std::vector<Point> course;  // the pixels on which no other edge is to be started
    std::optional<FoundEdge> edge;
  };

  bool is_taken(const Start& start) const { return taken_[start.at]; }
  void take(const Outcome& outcome) {
    for (const Point p : outcome.course) taken_[p] = 1;
  }

  Outcome follow(const Start& start) const {
    Trace straight = traced(start, kStraight);
    if (straight.course.count() < kLeastStraight) return {};
    if (crosses(straight)) return {course_of(straight), finished(straight, true)};
    if (straight.course.count() < kLeastCurved) return {course_of(straight), {}};
    if (Trace curved = traced(start, kCurved); crosses(curved))
      return {course_of(curved), finished(curved, false)};
    return {course_of(straight), finished(straight, true)};
  }

 private:
  Trace traced(const Start& start, double radius) const {
    Trace trace(plane_, hole_, start.at, start.across, radius);
    for (const int most : {1, 2, kMostReadings})
      for (const int way : {-1, 1}) trace.follow(way, most);
    return trace;
  }

  static bool crosses(Trace& trace) {
    bool has_crossed = false;
    for (const int way : {-1, 1})
      while (trace.cross(way)) trace.follow(way, kMostReadings), has_crossed = true;
    return has_crossed;
  }

  std::vector<Point> course_of(const Trace& trace) const {
    std::vector<Point> points;
    for (const auto& [station, reading] : trace.readings) {
      const int first = kStation * (station - 1), last = kStation * (station + 1);
      for (int t = first; t <= last; ++t) {
        const double offset = trace.course.offset(t);
        for (const double aside : {-0.5, 0.5})
          if (const Point p = trace.course.place(t, offset + aside).rounded();
              taken_.box.contains(p))
            points.push_back(p);
      }
    }
    return points;
  }

  std::optional<FoundEdge> finished(const Trace& trace, bool may_leave) const {
    const auto end = [&](int way) {
      return trace.end(way) +
             (may_leave ? way * trace.stations_to_border(way, frame_).value_or(0) : 0);
    };
    const int first = end(-1), last = end(1);
    if (last - first < std::ssize(trace.readings)) return {};  // it shows at every station
    FoundEdge edge{{}, evidence_of(trace, first, last)};
    if (edge.evidence.hidden < float(least_hidden_)) return {};
    bool is_hidden = false;
    for (int station = first; station <= last; ++station) {
      const Position place = trace.course.place(kStation * station);
      edge.points.push_back(Transform::from_level(level_)(place));
      is_hidden = is_hidden || hole_.run_at(place.rounded());
    }
    return is_hidden ? std::optional(std::move(edge)) : std::nullopt;
  }

  const int least_hidden_, level_;
  const Plane& plane_;
  const Region hole_;
  const Box frame_;
  Image<uint8_t> taken_;
};

}  // namespace

std::vector<FoundEdge> find_edges(Context& context, const LumaPyramid& brightness,
                                  const Region& hole, Box frame, int least_hidden) {
  Finder finder(brightness, hole, frame, least_hidden);
  std::vector<FoundEdge> edges;
  const std::vector<Start> starts = finder.starts();
  // A start that an earlier one of its batch runs over has been followed in vain.
  for (auto next = starts.begin(); next != starts.end();) {
    std::vector<Start> batch;
    for (; next != starts.end() && batch.size() < kBatch; ++next)
      if (!finder.is_taken(*next)) batch.push_back(*next);
    std::vector<Finder::Outcome> outcomes(batch.size());
    context.parallel_for(batch.size(), [&](size_t i) { outcomes[i] = finder.follow(batch[i]); });
    for (size_t i = 0; i < batch.size(); ++i) {
      if (finder.is_taken(batch[i])) continue;
      finder.take(outcomes[i]);
      if (outcomes[i].edge) edges.push_back(std::move(*outcomes[i].edge));
    }
  }
  return edges;
}

}  // namespace patchmend
