#include "masks/select.hpp"

#include <cmath>
#include <optional>

#include "masks/colour_model.hpp"
#include "masks/outline.hpp"

namespace patchmend {
namespace {

// The coarse level is the finest at which the area has at most so many pixels.
constexpr int64_t kCoarseArea = 16000;
// The colours and the outline are found in turn so many times.
constexpr int kRounds = 4;
// Each finer level moves the outline by at most kBand pixels, with kFineSmoothness. A pixel's odds
// there lean by kLoyalty to the side that it was on.
constexpr int kBand = 3;
constexpr float kFineSmoothness = 12, kLoyalty = 0.5f;
// A part of the thing is a crumb below kCrumb of its largest part, and a gap in it is a pinhole
// below kPinhole of that.
constexpr float kCrumb = 0.04f, kPinhole = 0.01f;
// An area is a box if it fills this share of the box around it.
constexpr float kBoxlike = 0.97f;

// How one kind of area is read. Odds are logarithms.
struct Reading {
  ColourOptions colours;
  float margin;         // The background is sampled this share of the area's size around it.
  float middle;         // The outline is first expected at this share of the area's greatest depth,
  float spread;         // give or take this share of it.
  float depth_weight;   // A pixel gains so many odds for each spread that it lies deeper than that,
  float most_by_depth;  // and at most so many.
  float steepness;      // The same, for its share in the thing's colours.
  float left_out;       // A pixel that a cut left out counts at least so much as background.
  float smoothness;     // of the coarse outline
  float bias;           // These odds are added to each pixel's at the coarse level,
  float fine_bias;      // and these at the others, since a missed edge is worse than some excess.
};
constexpr Reading kLasso{.colours = {.cells = 10, .deviation = 6, .global = 0.1f, .floor = 0.01f},
                         .margin = 0.15f,
                         .middle = 0.3f,
                         .spread = 0.2f,
                         .depth_weight = 1,
                         .most_by_depth = 1,
                         .steepness = 1,
                         .left_out = 0.8f,
                         .smoothness = 2.5f,
                         .bias = 0,
                         .fine_bias = 0.7f};
constexpr Reading kBox{.colours = {.cells = 5, .deviation = 12, .global = 0.1f, .floor = 0.04f},
                       .margin = 0.04f,
                       .middle = 0.15f,
                       .spread = 0.1f,
                       .depth_weight = 0.125f,
                       .most_by_depth = 4,
                       .steepness = 2,
                       .left_out = 1.3f,
                       .smoothness = 16,
                       .bias = -0.3f,
                       .fine_bias = 1.8f};

// How deep in the area the outline runs, in pixels.
struct Slack {
  float middle, spread;
};

// Drops the crumbs, and closes the pinholes.
Region tidied(const Region& thing, const Region& open) {
  const std::vector<Region> parts = thing.parts();
  float largest = 0;
  for (const Region& part : parts) largest = std::max(largest, float(part.area()));
  Region tidy;
  for (const Region& part : parts)
    if (float(part.area()) >= kCrumb * largest) tidy = tidy | part;
  const Box box = tidy.box().grown(1);
  for (const Region& gap : (Region(box) - tidy).parts())
    if (gap.box() != box && float(gap.area()) < kPinhole * largest) tidy = tidy | (gap & open);
  return tidy;
}

// The rounds at the coarse level.
class CoarseSelection {
 public:
  CoarseSelection(Context& context, RgbView picture, const Region& area, const Region& kept,
                  int margin, const Reading& reading)
      : picture_(picture),
        reading_(reading),
        open_(area - kept),
        depths_(signed_depths(context, area, picture.box)),
        samples_((area.dilated(margin).within(picture.box)).points()),
        palette_(colours_at(picture, samples_)) {
    const float deepest = *std::max_element(depths_.data, depths_.data + picture.box.area());
    slack_ = {reading.middle * deepest, reading.spread * deepest};
    for (int round = 0; round < kRounds; ++round) {
      learn_colours(round == 0);
      cut(context);
      learn_slack();
    }
  }

  const Region& thing() const { return thing_; }
  const ColourModel& colours() const { return *model_; }

 private:
  float spreads_deep(Point p) const { return (depths_[p] - slack_.middle) / slack_.spread; }

  // Before the first cut, a pixel counts for both sides, by its depth alone.
  void learn_colours(bool is_first) {
    enum : uint8_t { kOutside, kOpen, kThing };
    Image<uint8_t> state(picture_.box);
    open_.paint(state, kOpen);
    thing_.paint(state, kThing);
    model_.emplace(palette_, picture_.box, reading_.colours);
    for (const Point p : samples_) {
      const Rgb colour = rgb_at(picture_, p);
      const float likely =
          state[p] == kOutside ? 0 : 1 / (1 + std::exp(-reading_.steepness * spreads_deep(p)));
      if (state[p] == kThing || is_first) model_->count(p, colour, true, likely);
      if (state[p] != kThing)
        model_->count(p, colour, false,
                      std::max(1 - likely, state[p] == kOpen && !is_first ? reading_.left_out : 0));
    }
    model_->settle();
  }

  void cut(Context& context) {
    const auto odds = [&](Point p) {
      return reading_.bias +
             std::min(reading_.most_by_depth, reading_.depth_weight * spreads_deep(p)) +
             model_->odds(float(p.y), float(p.x), rgb_at(picture_, p));
    };
    thing_ = tidied(outlined(context, picture_, {}, open_, odds, reading_.smoothness), open_);
  }

  // By the shallower part of the outline, since a bay of the thing lies deep in any loose area.
  void learn_slack() {
    constexpr float kLeastSpread = 0.3f;
    std::vector<float> values;
    for (const Point p : (thing_ - thing_.eroded(1, picture_.box)).points())
      values.push_back(depths_[p]);
    if (values.empty()) return;
    std::sort(values.begin(), values.end());
    const auto quantile = [&](float share) { return values[size_t(share * float(values.size()))]; };
    slack_ = {quantile(0.4f), kLeastSpread + (quantile(0.6f) - quantile(0.1f)) / 2};
  }

  RgbView picture_;
  const Reading& reading_;
  Region open_, thing_;
  Image<float> depths_;
  std::vector<Point> samples_;
  Palette palette_;
  std::optional<ColourModel> model_;
  Slack slack_;
};

// From the thing one level up. The colours were learnt so many levels up.
Region refined(Context& context, RgbView picture, const Region& coarser, const Region& allowed,
               const ColourModel& colours, int levels, float bias) {
  const Region rough = enlarged(context, coarser, 1) & allowed;
  const Region inside = rough.eroded(kBand, picture.box);
  const float unit = 1 / float(1 << levels);
  const auto odds = [&](Point p) {
    const float y = (float(p.y) + 0.5f) * unit - 0.5f, x = (float(p.x) + 0.5f) * unit - 0.5f;
    return bias + (rough.run_at(p) ? kLoyalty : -kLoyalty) + colours.odds(y, x, rgb_at(picture, p));
  };
  const Region band = (rough.dilated(kBand) & allowed) - inside;
  return outlined(context, picture, inside, band, odds, kFineSmoothness);
}

}  // namespace

Region select_thing(Context& context, RgbView picture, const Region& around, const Region& kept) {
  const float area = float(around.area());
  const Reading& reading = area > kBoxlike * float(around.box().area()) ? kBox : kLasso;
  int level = 0;
  while (around.area() >> 2 * level > kCoarseArea) ++level;
  const int margin = int(reading.margin * std::sqrt(area)) + (2 << level);
  const Box window = around.box().grown(margin) & picture.box;
  const Image<uint8_t> coarse = reduced(context, picture, level, window >> level);
  const CoarseSelection selection(context, coarse, around.at_level(level), kept.at_level(level),
                                  margin >> level, reading);
  Region thing = selection.thing();
  for (int finer = level - 1; finer >= 0 && thing.area(); --finer) {
    const Image<uint8_t> copy =
        finer ? reduced(context, picture, finer, window >> finer) : Image<uint8_t>();
    thing = refined(context, finer ? RgbView(copy) : picture, thing,
                    around.at_level(finer) - kept.at_level(finer), selection.colours(),
                    level - finer, reading.fine_bias);
  }
  return thing;
}

}  // namespace patchmend
