#include "masks/follower.hpp"

#include "masks/cues.hpp"
#include "masks/outline.hpp"

namespace patchmend {
namespace {

// A thing's size is the root of its area. From one frame to the next, its outline strays from where
// its motion leads by at most kReachPixels and kReach of that size.
constexpr float kReachPixels = 4, kReach = 0.2f;
// The window around it is so many reaches wide on each side.
constexpr float kWindow = 1.7f;
// About so many colours are remembered of the thing, and as many of a ring around it, which is
// kRing of its size wide. They are remembered from the key frame and from the kRecent last frames.
constexpr int64_t kSights = 1500;
constexpr float kRing = 0.3f;
constexpr size_t kRecent = 6;
constexpr ColourOptions kColours{.cells = 8, .deviation = 6, .global = 0.2f, .floor = 0.02f};
// All recent frames together weigh 1, and so does the key frame's thing. The key frame's background
// weighs kKeyBackground, which keeps a leak from being learnt. The window's rim weighs
// kFarBackground.
constexpr float kKeyBackground = 4.8f, kFarBackground = 0.25f;
// By its depth in the moved outline, a pixel gains up to kInsideOdds or loses up to kOutsideOdds.
// Half of that is reached at kShapePixels and kShapeShare of the size.
constexpr float kInsideOdds = 0.6f, kOutsideOdds = 2, kShapePixels = 1.5f, kShapeShare = 0.03f;
// Where a hidden thing may come into view, the shape's odds are no lower than this.
constexpr float kHiddenOdds = -1;
// Each pixel gains these odds, since a missed edge is worse than some excess.
constexpr float kBias = 0.6f;
constexpr float kSmoothness = 6;
// A part of the result is dropped unless this share of it was expected.
constexpr float kExpected = 0.2f;

}  // namespace

Follower::Pose::Pose(const Region& thing) : size(std::sqrt(float(thing.area()))) {
  double rows = 0, columns = 0;
  for (const auto [row, left, right] : thing.runs())
    rows += double(row) * (right - left), columns += (left + right - 1) / 2.0 * (right - left);
  y = float(rows / double(thing.area())), x = float(columns / double(thing.area()));
}

Follower::Sights Follower::sights_of(RgbView picture, const Region& thing) {
  const Pose pose(thing);
  const Region ring =
      (thing.dilated(2 + int(kRing * pose.size)) - thing.dilated(1)).within(picture.box);
  Sights sights;
  for (const bool inside : {false, true})
    for (const Point p : (inside ? thing : ring).about(kSights))
      sights.push_back({(float(p.y) - pose.y) / pose.size, (float(p.x) - pose.x) / pose.size,
                        rgb_at(picture, p), inside});
  return sights;
}

Follower::Follower(RgbView picture, const Region& thing) : key_(sights_of(picture, thing)) {}

Palette Follower::palette_for(RgbView picture, const Region& near) const {
  std::vector<Rgb> colours = colours_at(picture, near.about(kSights));
  for (size_t i = 0; i < key_.size(); i += 4) colours.push_back(key_[i].colour);
  return Palette(colours);
}

void Follower::recall(ColourModel& model, const Pose& pose) const {
  const auto count = [&](const Sights& sights, float inside, float outside) {
    for (const Sight& sight : sights)
      model.count({int(pose.y + sight.y * pose.size), int(pose.x + sight.x * pose.size)},
                  sight.colour, sight.inside, sight.inside ? inside : outside);
  };
  count(key_, 1, kKeyBackground);
  for (const Sights& sights : recent_)
    count(sights, 1 / float(recent_.size()), 1 / float(recent_.size()));
}

Region Follower::cut(Context& context, RgbView picture, const Cues& cues, const Pose& pose,
                     float reach, const Region& hidden) const {
  const Box window = cues.depths.box;
  const auto deeper_than = [&](float depth) {
    Image<uint8_t> marks = Image<uint8_t>::uncleared(window);
    window.each([&](Point p) { marks[p] = cues.depths[p] > depth; });
    return Region(context, marks);
  };
  const Region inside = deeper_than(reach), near = deeper_than(-reach) | hidden.within(window);
  Palette palette = palette_for(picture, near);
  ColourModel model(palette, window, kColours);
  recall(model, pose);
  for (const Point p : (Region(window) - near).about(kSights))
    model.count(p, rgb_at(picture, p), false, kFarBackground);
  model.settle();
  const auto odds = [&](Point p) {
    const float depth = cues.depths[p] / (kShapePixels + kShapeShare * pose.size);
    float shape = (depth > 0 ? kInsideOdds : kOutsideOdds) * depth / (1 + std::abs(depth));
    if (hidden.run_at(p)) shape = std::max(shape, kHiddenOdds);
    return kBias + shape + cues.odds[p] + model.odds(float(p.y), float(p.x), rgb_at(picture, p));
  };
  const Region expected = deeper_than(0) | hidden;
  Region thing;
  for (const Region& part :
       outlined(context, picture, inside, near - inside, odds, kSmoothness).parts())
    if (float((part & expected).area()) > kExpected * float(part.area())) thing = thing | part;
  return thing;
}

Follower::Step Follower::follow(Context& context, RgbView picture, RgbView before,
                                const Region& last, const Flow& backward, const Flow& forward,
                                const Region& hidden) {
  Step step;
  const std::vector<Point> some = last.about(kSights / 5);
  for (const Point p : some) {
    const Four move = forward(float(p.y), float(p.x)) / float(some.size());
    step.down += move[kDown], step.across += move[kAcross];
  }
  const Region moved =
      last.moved({int(std::lrint(step.down)), int(std::lrint(step.across))}) | hidden;
  if (!moved.within(picture.box).area()) return step;
  const Pose pose(moved);
  const float reach = kReachPixels + kReach * pose.size;
  const Box window = moved.box().grown(int(kWindow * reach)) & picture.box;
  const Cues cues = cues_of_motion(context, picture, before, last, backward,
                                   four(-step.down, -step.across), window);
  step.thing = cut(context, picture, cues, pose, reach, hidden);
  if (step.thing.area()) recent_.push_back(sights_of(picture, step.thing));
  if (recent_.size() > kRecent) recent_.pop_front();
  return step;
}

}  // namespace patchmend
