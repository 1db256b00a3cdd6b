// Predicts a few missing pixels as the best linear function of the known ones around them.
//
// The covariance that this takes is learnt from the picture, in two ways: from the local spectrum,
// which continues straight edges and waves, and from the most similar patches nearby.
#pragma once

#include "kriging/cholesky.hpp"
#include "kriging/covariance.hpp"

namespace patchmend {

struct KrigingOptions {
  int tile;        // the side of the squares that are predicted at once
  bool spectrum;   // whether to measure it, or to assume the isotropic prior
  int neighbours;  // how many similar patches to learn from; may be 0
  int range;       // how far to look for them; at most 16
};

// A piece of the picture, scaled to about -1..1.
struct Neighbourhood {
  // A neighbourhood must reach kMargin pixels around a tile, or kSupportReach if only the support
  // is read.
  static constexpr int kMargin = 36, kSupportReach = 18;
  // A pixel that is neither source nor hole has this `grey`, so that no patch with one is similar.
  static constexpr float kAbsent = 1e6f;

  Image<uint8_t> state;  // kSource, kHole or nothing
  Image<uint8_t> rings;  // the distance from the hole, up to 4
  Image<float> colours, grey, present, estimated;
};

class KrigingPredictor {
 public:
  explicit KrigingPredictor(const KrigingOptions& options) : options_(options) {}

  // Predicts the hole's pixels in `box`. Returns false if no source pixel is within reach.
  bool predict(const Neighbourhood& around, Box box);

  // The known pixels that the last prediction was made from.
  std::vector<Point> support() const { return {points_.begin(), points_.begin() + known_}; }

  std::vector<Point> targets, origins;  // an origin is the source pixel that is most alike
  Eigen::MatrixXf colours;              // a row for each target

 private:
  struct Similar {
    float cost;
    Point shift;
    bool operator<(const Similar& other) const { return cost < other.cost; }
  };

  bool choose_support(const Neighbourhood& around, Point centre);
  void find_similar(const Neighbourhood& around);
  void learn_from_similar(const Neighbourhood& around, float variance);
  void extend(const Neighbourhood& around, const LocalCovariance& local, bool solvable, int first);

  KrigingOptions options_;
  LocalCovariance near_{32}, far_{64};
  int depth_ = 0, extent_ = 0;
  Eigen::Index known_ = 0;
  std::vector<Point> points_;  // the support, then the targets
  std::vector<std::pair<float, int>> ranked_;
  std::vector<Similar> similar_;
  Cholesky system_;          // the covariance of the support
  Eigen::MatrixXf samples_;  // by point and similar patch: their scatter is added to it
  Eigen::MatrixXf means_;    // by point and channel
};

}  // namespace patchmend
