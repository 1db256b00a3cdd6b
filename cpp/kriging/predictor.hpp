// Predicts a few missing pixels as the best linear function of the known ones around them.
//
// The covariance that this takes is learnt from the picture, in two ways: from the local spectrum,
// which continues straight edges and waves, and from the most similar patches nearby.
#pragma once

#include "kriging/cholesky.hpp"
#include "kriging/covariance.hpp"
#include "kriging/neighbourhood.hpp"

namespace patchmend {

struct KrigingOptions {
  static constexpr int kLargestTile = 8, kLongestRange = 16;

  int tile;        // the side of the squares that are predicted at once
  bool spectrum;   // whether to measure it, or to assume the isotropic prior
  int neighbours;  // how many similar patches to learn from; may be 0
  int range;       // how far to look for them
};

// It keeps its memory from one tile to the next.
class KrigingPredictor {
 public:
  // Predicts the hole's pixels in `box`. Returns false if no source pixel is within reach.
  bool predict(const Neighbourhood& around, const KrigingOptions& options, Box box,
               TileEstimate& tile);

  // The known pixels that the last prediction was made from.
  const std::vector<Point>& support() const { return support_; }

 private:
  using Four = Eigen::Array4f;
  struct Similar {
    Point shift;
    int32_t move;  // the same, between places
    float cost, weight;
  };

  bool choose_support(const Neighbourhood& around, Point centre, TileEstimate& tile);
  void find_similar(const Neighbourhood& around, const KrigingOptions& options,
                    const TileEstimate& tile);
  void learn_from_similar(const Neighbourhood& around, TileEstimate& tile);
  void extend(const Four* colours, const float* grey, bool solvable, Four* out);

  LocalCovariance local_;
  int depth_ = 0, extent_ = 0;
  std::vector<Point> support_;
  std::vector<int32_t> places_, codes_;  // of the support, and then of the targets
  std::vector<Similar> similar_;         // the best first
  Cholesky system_;                      // the covariance of the support
  // By similar patch, then point of the support: their scatter is added to that covariance.
  std::vector<float> samples_;
  std::vector<float> scales_, mean_greys_;  // by similar patch, and by place

  std::vector<int> least_;
  std::vector<int32_t> compared_;
  std::vector<float> costs_;
  Cholesky::Values weights_, shares_;
};

}  // namespace patchmend
