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
#include "kriging/predictor.hpp"

namespace patchmend {

class DetailTransfer {
 public:
  // The hole holds its prediction. `grey_step` is one 255th of the picture's range, in its units.
  DetailTransfer(const Neighbourhood& around, float grey_step, Random random);

  // Makes the hole's pixels in `box`. Returns false if there is no place to take from.
  bool predict(const Neighbourhood& around, Box box);

  std::vector<Point> targets, origins;
  Eigen::MatrixXf colours;  // a row for each target

 private:
  std::optional<Point> best_shift(const Neighbourhood& around, Box box, float plain);

  float grey_step_;
  Random random_;
  Image<float> sharp_, smooth_, roughness_;  // what is compared beside the hole, in it, and in both
  std::vector<Point> shifts_;                // of the tiles so far
};

}  // namespace patchmend
