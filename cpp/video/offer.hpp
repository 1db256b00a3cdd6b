// What one other frame shows of a hole, and how far that can be trusted.
//
// The view is aligned once more on the known pixels around the hole, sampled once, and matched to
// their colours. What then still differs on the ring predicts the error inside.
#pragma once

#include "video/choice.hpp"

namespace patchmend {

class Offer {
 public:
  Offer(Context& context, const Site& site, const FrameView& offered, const Route& route);

  const FrameView& view;
  Field moves;           // of the site's cells, as they were aligned
  const float discount;  // the route's, which `inherited` has been multiplied by

  // For each pixel of the hole in turn, and then of the ring.
  Buffer<Four> values;      // its packs
  Buffer<Point> origins;    // the view's nearest pixel
  Buffer<float> inherited;  // that pixel's variance: zero for source, infinite if nothing is shown
  Buffer<float> variances;  // the squared error to expect in all

  // For each cell, of the ring nearby: the mean squared error, the part of that which is finer than
  // a cell, and the share that the view shows.
  enum RingError { kAll, kFine, kShown };
  Field errors;

 private:
  void align(Context& context, const Site& site, const Surround& ours, const Plane& theirs,
             float gain, int halvings);
  void sample(const Site& site, const Sheet& sheet);
  void match_colours(const Site& site);
  void judge(const Site& site, const Transform& camera);
};

}  // namespace patchmend
