// Gives a predicted hole the fine detail that a prediction cannot have.
//
// A tile takes the intact place whose surroundings and roughness are most like its own, and becomes
//
//   prediction + limit * tanh(high_pass(place - prediction - membrane) / limit)
//
// The membrane meets their difference on the known pixels, so nothing steps at the edge. The low
// frequencies, which hold most of the error, stay those of the prediction. The limit keeps an edge
// that is out of place from being drawn at full strength.
#pragma once

#include <optional>

#include "core/random.hpp"
#include "kriging/neighbourhood.hpp"

namespace patchmend {

// What is compared beside the hole, in it, and in both. The hole holds its prediction.
struct DetailFeatures {
  explicit DetailFeatures(const Neighbourhood& around);

  Image<float> sharp, smooth, roughness;
};

class DetailTransfer {
 public:
  // Detail is copied in tiles of this side. Larger ones keep larger details whole, and fit edges
  // worse.
  static constexpr int kTile = 8;

  // `grey_step` is one 255th of the picture's range, in the neighbourhood's units.
  DetailTransfer(const Neighbourhood& around, const DetailFeatures& features, float grey_step,
                 Random random)
      : around_(around), features_(features), grey_step_(grey_step), random_(random) {}

  // Makes the hole's pixels in `box`. Returns false if there is no place to take from.
  bool predict(Box box, TileEstimate& tile);

 private:
  void choose_places(Box box, const TileEstimate& tile);
  std::optional<Point> best_shift(float plain, int depth);
  void high_pass(const Image<Eigen::Array4f>& colours, Box box, Point shift, float deviation,
                 const TileEstimate& tile, Eigen::Array4f* details);

  const Neighbourhood& around_;
  const DetailFeatures& features_;
  float grey_step_;
  Random random_;
  std::vector<Point> recent_;                    // the shifts of the last tiles
  std::vector<int32_t> known_, inside_, rough_;  // the places at which each feature is compared
  std::vector<int> least_;
};

}  // namespace patchmend
