#include "structure/trace.hpp"

namespace patchmend {
namespace {

// A reading looks this many pixels to each side.
constexpr int kSide = 3;
// An edge rises by at least kFaintest grey steps over two pixels, and by at least kFainter times as
// much as it has so far. Lower bounds follow an edge into texture.
constexpr float kFaintest = 4, kFainter = 0.35f;
// It may be missing at this many stations in a row, as where another edge crosses it.
constexpr int kMostMisses = 2;
// A reading counts if it lies within kOnCourse pixels of the course, plus that one's doubt.
constexpr double kOnCourse = 1.2;
// Beyond a hole the edge is looked for within kDoubts times the doubt, and at most kFarthest
// pixels.
constexpr double kDoubts = 2.5, kFarthest = 12;
// It may be up to this many times as strong there.
constexpr float kStronger = 4;
// It must show at kLeastBeyond of the first kTested stations there.
constexpr int kLeastBeyond = 2, kTested = 6;
// Each of those may add this many squared pixels to the misfit. More joins edges that only nearly
// meet.
constexpr double kMisfit = 1;
// No hole is crossed that is over this many stations long.
constexpr int kLongest = 160;

}  // namespace

Trace::Trace(const Plane& brightness, const Region& hole, Position start, Position across,
             double radius)
    : course(start, across, radius), brightness_(&brightness), hole_(&hole) {}

std::optional<Reading> Trace::read(int station, double shift) const {
  const double t = kStation * station, offset = course.offset(t) + shift, slope = course.slope(t);
  const Position across = course.across();
  float profile[2 * kSide + 1] = {};
  int known = 0;
  float roughness = 0;
  for (const double along : {-1.0, 1.0}) {
    const Position middle = course.place(t + along, offset + slope * along);
    float values[2 * kSide + 1], sum = 0;
    for (int k = -kSide; k <= kSide; ++k)
      sum += values[k + kSide] =
          brightness_->read(float(middle.y + k * across.y), float(middle.x + k * across.x));
    if (std::isnan(sum)) continue;
    for (int k = 0; k <= 2 * kSide; ++k)
      roughness += float(known) * std::abs(values[k] - profile[k]), profile[k] += values[k];
    ++known;
  }
  if (!known) return {};
  const auto rise = [&](int k) {
    return (profile[kSide + k + 1] - profile[kSide + k - 1]) / float(known);
  };
  int best = 0;
  for (const int k : {-1, 1})
    if (rise(k) > rise(best)) best = k;
  const float before = rise(best - 1), peak = rise(best), after = rise(best + 1);
  if (!(peak > before && peak >= after)) return Reading{};
  const float between = (after - before) / (2 * (2 * peak - before - after));
  return Reading{float(offset) + float(best) + between, peak, profile[0] / float(known),
                 profile[2 * kSide] / float(known), roughness / (2 * kSide + 1)};
}

bool Trace::is_like(const Reading& reading) const {
  return reading.rise > kFaintest && reading.rise * float(readings.size()) >= kFainter * rises_;
}

void Trace::take(int station, const Reading& reading) {
  course.add(kStation * station, reading.offset);
  readings.push_back({station, reading}), rises_ += reading.rise;
  ends_[0] = std::min(ends_[0], station), ends_[1] = std::max(ends_[1], station);
}

bool Trace::is_hidden(int station) const {
  return hole_->run_at(course.place(kStation * station).rounded());
}

void Trace::follow(int way, int most) {
  for (int station = end(way) + way; most > 0 && way * (station - end(way)) <= kMostMisses + 1;
       station += way) {
    const std::optional<Reading> reading = read(station, 0);
    if (!reading) return;
    const double t = kStation * station;
    if (is_like(*reading) &&
        std::abs(reading->offset - course.offset(t)) < kOnCourse + course.doubt(t))
      take(station, *reading), --most;
  }
}

// The best of the edges that show at about that station, joined to this one.
std::optional<Trace> Trace::found_again(int station, int way) const {
  std::optional<Trace> best;
  double most = 0;
  for (const int first : {station, station + way}) {
    const int reach = int(std::min(kFarthest, kDoubts * course.doubt(kStation * first)) / 2 + 0.5);
    for (int k = -reach; k <= reach; ++k) {
      const std::optional<Reading> reading = read(first, 2 * k);
      if (!reading || !is_like(*reading) ||
          reading->rise * float(readings.size()) > kStronger * rises_)
        continue;
      Trace joined = *this;
      joined.take(first, *reading), joined.follow(way, kTested - 1);
      const int beyond = joined.course.count() - course.count();
      const double merit = kMisfit * beyond - (joined.course.misfit() - course.misfit());
      if (beyond >= kLeastBeyond && merit > most) most = merit, best = std::move(joined);
    }
  }
  return best;
}

bool Trace::cross(int way) {
  bool has_entered = false;
  for (int station = end(way) + way, shown = 0; way * (station - end(way)) < kLongest;
       station += way) {
    if (!brightness_->box.contains(course.place(kStation * station).rounded())) return false;
    if (is_hidden(station)) {
      has_entered = true, shown = 0;
      continue;
    }
    if (!read(station, 0)) continue;
    if (has_entered && shown == 0)
      if (std::optional<Trace> joined = found_again(station, way))
        return *this = std::move(*joined), true;
    if (++shown > kMostMisses) return false;
  }
  return false;
}

std::optional<int> Trace::stations_to_border(int way, Box frame) const {
  int shown = 0;
  for (int count = 1; count < kLongest; ++count) {
    const int station = end(way) + way * count;
    if (!frame.contains(course.place(kStation * station).rounded()))
      return is_hidden(station - way) ? std::optional(count) : std::nullopt;
    if (!is_hidden(station) && read(station, 0) && ++shown > kMostMisses) break;
  }
  return {};
}

}  // namespace patchmend
