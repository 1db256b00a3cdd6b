// The mean of a hole's offers, each weighted by the inverse square of its variance.
#pragma once

#include <optional>

#include "core/copied_pixels.hpp"
#include "video/offer.hpp"

namespace patchmend {

using Offers = std::vector<std::optional<Offer>>;

// The plain inverse would average more errors away, and leave a softer picture.
inline float weight_of(float variance) { return 1 / (variance * variance); }

// It has a value for each pixel of the site's hole in turn, and then of its ring.
class Mean {
 public:
  Mean(Context& context, const Site& site, const Offers& offers);

  // Whether any offer shows pixel i.
  bool has(size_t i) const { return best_[i] != nullptr; }
  float variance(size_t i) const { return variances_[i]; }
  // That of the best offer that stands still, without its discount. Zero if there is none.
  float still_variance(size_t i) const { return still_[i]; }
  void raise_variance(size_t i, float by) { variances_[i] += by; }
  // The share of the hole that an offer has given.
  float share(size_t offer) const { return shares_[offer]; }
  // What changes far less than its surroundings do, since the offer of the last frame.
  Region frozen(const Offer& last) const;

  // The packs of all pixels.
  Four* values() { return values_.data(); }
  // Takes away the step that is left between the hole and the source beside it.
  void join_to_ring();
  // The hole's pixels in the frame's own number type. Unless it `blends`, each is a plain copy from
  // its best offer.
  CopiedPixels pixels(bool blends) const;

 private:
  void average(const Offers& offers, size_t i, float* shares);

  const Site& site_;
  const size_t packs_;
  Buffer<Four> values_;
  Buffer<float> variances_, still_;
  Buffer<const Offer*> best_;
  std::vector<float> shares_;
};

}  // namespace patchmend
