// Follows one edge from a pixel near a hole, and looks for it again on the far side.
#pragma once

#include <optional>

#include "motion/luma.hpp"
#include "structure/course.hpp"

namespace patchmend {

// An edge is read at stations that lie this many pixels apart.
inline constexpr int kStation = 4;

// The brightness across an edge at one station.
struct Reading {
  float offset;       // of the steepest place, across the base line
  float rise;         // over two pixels there
  float dark, light;  // a little to each side
  float roughness;    // the mean step over two pixels along the edge, or zero if that is not known
};

class Trace {
 public:
  // `brightness` is NaN where nothing is known, and `hole` is in its pixels. The brightness rises
  // along `across`. `radius` is as for `Course`.
  Trace(const Plane& brightness, const Region& hole, Position start, Position across,
        double radius);

  // Each goes on from one end: the first for the way -1, and the last for 1.
  // As far as the edge shows, and until `most` readings are taken.
  void follow(int way, int most);
  // Over the hole that lies ahead, if the edge shows beyond it. Returns whether it does.
  bool cross(int way);
  // The number of stations ahead, if all lie in the hole until the picture's `frame` ends.
  std::optional<int> stations_to_border(int way, Box frame) const;

  int end(int way) const { return ends_[way > 0]; }

  Course course;
  std::vector<std::pair<int, Reading>> readings;  // with their stations

 private:
  // `shift` is added to the course's offset. Nothing if the place is not known, and a rise of zero
  // if no edge shows within a pixel of it.
  std::optional<Reading> read(int station, double shift) const;
  bool is_like(const Reading& reading) const;
  void take(int station, const Reading& reading);
  bool is_hidden(int station) const;
  std::optional<Trace> found_again(int station, int way) const;

  const Plane* brightness_;
  const Region* hole_;
  int ends_[2] = {1, 0};  // the first and the last station that was read
  float rises_ = 0;
};

}  // namespace patchmend
