// A piece of the picture around thin damage, as the steps of its restoration see it.
#pragma once

#include <Eigen/Core>

#include "core/image.hpp"

namespace patchmend {

// A pixel of a thin hole lies at most this many rows or columns from the source.
inline constexpr int kThinDepth = 10;

// Values are scaled to about -1..1. All planes have one box, whose width is a multiple of eight.
struct Neighbourhood {
  // A neighbourhood must reach kMargin pixels around a tile, or kSupportReach if only the support
  // is read.
  static constexpr int kMargin = 36, kSupportReach = 16;
  // A source pixel's ring is its distance from the hole, up to kLastRing. Others have kNoRing.
  static constexpr uint8_t kLastRing = 4, kNoRing = 255;

  int32_t place(Point p) const { return int32_t(state.index(p)); }

  Image<uint8_t> state;  // kSource, kHole or nothing
  Image<uint8_t> rings;
  Image<uint8_t> estimated;                    // 1 in the hole
  Image<float> grey;                           // NaN where there is no value
  std::vector<Image<Eigen::Array4f>> colours;  // a plane for each four channels
};

// What a step makes of the hole's pixels in a tile.
struct TileEstimate {
  std::vector<Point> targets, origins;  // an origin is the source pixel that is most alike
  std::vector<Eigen::Array4f> colours;  // by plane, then target

  // Starts with the hole's pixels in `box`.
  void aim(const Neighbourhood& around, Box box) {
    targets.resize(size_t(box.area()));
    size_t count = 0;
    box.each([&](Point p) { targets[count] = p, count += around.estimated[p]; });
    targets.resize(count), origins.resize(count), colours.resize(count * around.colours.size());
  }
};

}  // namespace patchmend
