// Follows a thing from one frame into the next.
//
// A pixel's odds of being the thing's come from how deep it lies in the last outline, moved by the
// thing's motion, from its colour, and from how it moves. A minimum cut gives the new outline.
#pragma once

#include <deque>

#include "masks/colour_model.hpp"
#include "masks/cues.hpp"

namespace patchmend {

class Follower {
 public:
  struct Step {
    Region thing;
    float down = 0, across = 0;  // its mean move since the last frame
  };

  // From a key frame, in which the thing is not empty.
  Follower(RgbView picture, const Region& thing);

  // `backward` leads from `picture` to `before`, in which the thing was `last`, and `forward` back.
  // `hidden` is where it may come into view again, whatever its last outline.
  Step follow(Context& context, RgbView picture, RgbView before, const Region& last,
              const Flow& backward, const Flow& forward, const Region& hidden);

 private:
  // A colour that was seen, at a place that is counted from the thing's middle, in its size.
  struct Sight {
    float y, x;
    Rgb colour;
    bool inside;
  };
  using Sights = std::vector<Sight>;

  // A thing's middle, and the root of its area.
  struct Pose {
    explicit Pose(const Region& thing);
    float y, x, size;
  };

  static Sights sights_of(RgbView picture, const Region& thing);
  Palette palette_for(RgbView picture, const Region& near) const;
  // Counts the remembered colours, where they would lie in that pose.
  void recall(ColourModel& model, const Pose& pose) const;
  Region cut(Context& context, RgbView picture, const Cues& cues, const Pose& pose, float reach,
             const Region& hidden) const;

  Sights key_;
  std::deque<Sights> recent_;
};

}  // namespace patchmend
