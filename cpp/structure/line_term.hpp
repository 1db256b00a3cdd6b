// The lines that a fill has to carry through its hole, and what it costs a piece to break them.
//
// A line's profile is the colours across it. Inside the hole that is interpolated between the
// places where the line enters and leaves. At each pixel beside the line, a piece is charged
//
//   confidence * price * clamp((kShown - gain) / (kShown - kLost), 0, 1),
//
// where the gain is the share of the profile's steps that the piece shows there. So it may have
// colours of its own, as long as the line is in its place.
#pragma once

#include <Eigen/Core>
#include <optional>

#include "source/alignment.hpp"
#include "structure/line.hpp"

namespace patchmend {

// The lines at one level of the guides.
class LineTerm {
 public:
  // Some places in a row on one line, all of them in the hole.
  struct Stretch {
    size_t track, first, last;
  };

  LineTerm(const SourceSet& sources, int level, const std::vector<Line>& lines);

  bool covers(Point p) const { return probe_of_.get(p, -1) >= 0; }
  // In grey steps. The pixel must be covered. A line that was not drawn counts only by `liability`.
  float cost(const SourceView& view, Point p, float liability) const;
  // Calls visit(pixel, cost) for those covered pixels in a box that are wanted. That is quicker,
  // since several pixels share one cost.
  void each_cost(const SourceView& view, Box box, float liability,
                 const std::function<bool(Point)>& wanted,
                 const std::function<void(Point, float)>& visit) const;
  // From 0 to 1: how badly a view misses the lines where they are known, just outside the hole.
  float miss(const SourceView& view) const;

  // The places for which `wanted(pixel)` holds, in stretches that have no corner and are at most
  // `longest` pixels long.
  std::vector<Stretch> stretches(const std::function<bool(Point)>& wanted, int longest) const;
  // The sum of `value(pixel)` over a stretch's places.
  float sum_along(Stretch stretch, const std::function<float(Point)>& value) const;
  // The pixels within `radius` of a stretch.
  Region around(Stretch stretch, int radius) const;
  // A transform that shows another part of the line on the stretch, if any does. Of those that do,
  // it is the one that agrees best with `surroundings`.
  std::optional<Transform> carrier(Stretch stretch, const Template& surroundings) const;

  // Calls visit(pixel, colour, confidence) for the pixels of the hole that the profiles reach.
  void each_profile_pixel(const std::function<void(Point, Pixel, float)>& visit) const;

 private:
  using Colour = Eigen::Array<float, 8, 1>;
  using Profile = std::vector<Colour>;  // a pixel apart, with the line in the middle
  static constexpr int kMostSteps = 10;

  // A line in steps of a pixel, and on beyond its ends.
  struct Track {
    std::vector<LinePlace> places;
    std::vector<int32_t> probes;  // by place, and -1 outside the hole
    float confidence;
    bool is_drawn;
  };
  // The pixels across the line at one place, and the steps that should lie between them.
  struct Probe {
    std::array<Point, kMostSteps + 1> pixels;
    std::array<Eigen::Array4f, kMostSteps> steps;  // divided by the sum of their squares
    int count;
    float price;
    bool is_drawn;
    Profile profile;
  };

  std::optional<Profile> profile_beside(const Track& track, size_t end, int way) const;
  void add_probes(Track& track, size_t first, size_t last);
  void add_probe(Track& track, size_t i, Profile profile);
  void add_end(const LinePlace& place);
  static float loss(const Probe& probe, const SourceView& view);
  Transform along(Stretch stretch, ptrdiff_t by) const;

  SourceSet sources_;
  int level_;
  std::vector<Track> tracks_;
  std::vector<Probe> probes_;
  std::vector<Probe> ends_;  // with the picture's own steps
  Image<int32_t> probe_of_;
  Image<float> apart_;       // each covered pixel's squared distance from its probe's place
  std::vector<Point> band_;  // the covered pixels, row by row
};

// The same at each level.
class Lines {
 public:
  Lines(Context& context, const SourceSet& sources, const std::vector<Line>& lines);

  const LineTerm& operator[](int level) const { return *levels_[size_t(level - finest_)]; }

 private:
  int finest_;
  std::vector<std::optional<LineTerm>> levels_;
};

}  // namespace patchmend
