// How likely a colour is to be a thing's, and not its background's, at each place of a window.
//
// Colours are counted by a palette, in the cells of a grid over the window. The counts are spread
// to like colours and to near cells, and those of the whole window are mixed in. So a colour may be
// the thing's at one end and the background's at the other, as in Video SnapCut (Bai et al., 2009).
#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "core/image.hpp"

namespace patchmend {

using Rgb = std::array<uint8_t, 3>;

inline Rgb rgb_at(const View<const uint8_t>& picture, Point p) {
  const uint8_t* values = picture.at(p);
  return {values[0], values[1], values[2]};
}

inline std::vector<Rgb> colours_at(View<const uint8_t> picture, const std::vector<Point>& points) {
  std::vector<Rgb> colours;
  for (const Point p : points) colours.push_back(rgb_at(picture, p));
  return colours;
}

class Palette {
 public:
  static constexpr int kSize = 64;
  using Counts = Eigen::Array<float, kSize, 1>;

  // By k-means, from at least one colour.
  explicit Palette(const std::vector<Rgb>& colours);

  // The nearest entry. It remembers its answers, so one thread may ask at a time.
  int index(Rgb colour) {
    const size_t key = size_t(colour[0] >> kDropped) << 2 * kKept |
                       size_t(colour[1] >> kDropped) << kKept | size_t(colour[2] >> kDropped);
    if (answers_[key] == kSize) answers_[key] = uint8_t(nearest_to_bin(colour));
    return answers_[key];
  }
  // Column j says how a count of entry j is shared among the entries.
  Eigen::Matrix<float, kSize, kSize> likeness(float deviation) const;

 private:
  static constexpr int kKept = 6, kDropped = 8 - kKept;  // bits of a channel

  int nearest(const Eigen::Array3f& place) const;
  int nearest_to_bin(Rgb colour) const;

  Eigen::Array<float, kSize, 3> entries_;
  std::vector<uint8_t> answers_;
};

struct ColourOptions {
  int cells;        // The grid has so many along the window's longer side.
  float deviation;  // Counts are spread to colours so many grey steps away.
  float global;     // The whole window's colours weigh as much as this share of a full cell.
  float floor;      // This share of a side's colours is taken to be unseen.
};

class ColourModel {
 public:
  ColourModel(Palette& palette, Box window, const ColourOptions& options);

  // A place outside the window counts for the nearest cell.
  void count(Point p, Rgb colour, bool inside, float weight) {
    counts_[inside](palette_.index(colour), cell(p)) += weight;
  }
  // Turns the counts into odds.
  void settle();
  // The logarithm of the colour's likelihood inside the thing over that outside.
  float odds(float y, float x, Rgb colour) const;

 private:
  using Table = Eigen::Matrix<float, Palette::kSize, Eigen::Dynamic>;

  int cell(Point p) const {
    return std::clamp(int(float(p.y - window_.top) * unit_), 0, rows_ - 1) * columns_ +
           std::clamp(int(float(p.x - window_.left) * unit_), 0, columns_ - 1);
  }
  Table spread(const Table& counts) const;

  Palette& palette_;
  Box window_;
  ColourOptions options_;
  float unit_;  // cells in a pixel
  int rows_, columns_;
  Table counts_[2], odds_;
};

}  // namespace patchmend
