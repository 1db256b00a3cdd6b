#include "video/mean.hpp"

#include "render/colour_range.hpp"
#include "video/choice.hpp"

namespace patchmend {
namespace {

// This share of the offers' errors is taken to be common to all, so that a mean does not lower it.
// Less trusts the last frame's mean more, which is steadier and softer.
constexpr float kSharedError = 0.3f;
// A filled frame counts a quarter if its squared difference from the best such frame is this share
// of that one's variance. More averages fills that have drifted apart, which blurs them.
constexpr float kUnlikeFill = 0.3f;
// The last step to the ring is smoothed away over about 1 / sqrt(kScreening) pixels, by kSweeps
// over the pixels within kEdge of the ring. A wider reach spreads an object's halo into the hole.
constexpr float kScreening = 0.15f;
constexpr int kSweeps = 4, kEdge = 6;
// A place is frozen if, within kAround cells, its squared change since the last frame is below
// kFrozen times the ring's.
constexpr int kAround = 2;
constexpr float kFrozen = 0.25f;
// A value that has changed by less than this many grey steps is copied exactly.
constexpr double kUnchanged = 0.01;
// Threads share the pixels in pieces of this many.
constexpr ptrdiff_t kPiece = 4096;

// The offers of filled frames all carry on the same fill. Its own error says nothing about which of
// them is better, so they are weighed against each other by what each has added to it.
class Fills {
 public:
  Fills(const Offers& offers, size_t pixel, size_t packs) : i_(pixel), first_(pixel * packs) {
    for (const auto& offer : offers)
      if (const float inherited = offer->inherited[i_]; inherited > 0) {
        common_ = std::min(common_, inherited);
        if (offer->variances[i_] < least_) least_ = offer->variances[i_], best_ = &*offer;
      }
  }
  float factor(const Offer& offer) const {
    if (offer.inherited[i_] == 0 || &offer == best_) return 1;
    const float added = (offer.variances[i_] - common_ + 0.1f) / (least_ - common_ + 0.1f),
                apart = (offer.values[first_] - best_->values[first_]).square().sum();
    return weight_of(added + apart / (kUnlikeFill * least_));
  }

 private:
  size_t i_, first_;
  float common_ = INFINITY, least_ = INFINITY;
  const Offer* best_ = nullptr;
};

// The least variance, without its discount, of the offers that stand still. Zero if there is none.
float variance_if_still(const Offers& offers, size_t i) {
  float least = INFINITY;
  for (const auto& offer : offers)
    if (offer->discount < 1 && offer->inherited[i] < INFINITY)
      least =
          std::min(least, offer->variances[i] + offer->inherited[i] * (1 / offer->discount - 1));
  return least < INFINITY ? least : 0;
}

}  // namespace

Mean::Mean(Context& context, const Site& site, const Offers& offers)
    : site_(site),
      packs_(size_t(site.units.packs())),
      values_(site.area() * packs_),
      variances_(site.area()),
      still_(site.area()),
      best_(site.area()),
      shares_(offers.size()) {
  std::vector<std::array<float, kMostRoutes>> sums(site.area() / kPiece + 1);
  context.parallel_ranges(0, ptrdiff_t(site.area()), kPiece, [&](ptrdiff_t first, ptrdiff_t last) {
    std::array<float, kMostRoutes> shares{};
    for (size_t i = size_t(first); i < size_t(last); ++i) average(offers, i, shares.data());
    sums[size_t(first / kPiece)] = shares;
  });
  for (const auto& piece : sums)
    for (size_t k = 0; k < offers.size(); ++k) shares_[k] += piece[k] / float(site.hole_area);
}

void Mean::average(const Offers& offers, size_t i, float* shares) {
  const Fills fills(offers, i, packs_);
  float weights[kMostRoutes], mass = 0, least = INFINITY;
  best_[i] = nullptr, variances_[i] = INFINITY, still_[i] = variance_if_still(offers, i);
  for (size_t k = 0; k < offers.size(); ++k) {
    const float own = offers[k]->variances[i];
    mass += weights[k] = own < INFINITY ? weight_of(own) * fills.factor(*offers[k]) : 0;
    if (own < least && weights[k] > 0) least = own, best_[i] = &*offers[k];
  }
  Four* value = &values_[i * packs_];
  std::fill_n(value, packs_, Four::Zero());
  if (!best_[i]) return;
  float plain = 0, independent = 0;
  for (size_t k = 0; k < offers.size(); ++k) {
    if (weights[k] == 0) continue;
    const float share = weights[k] / mass;
    for (size_t j = 0; j < packs_; ++j) value[j] += share * offers[k]->values[i * packs_ + j];
    plain += share * offers[k]->variances[i],
        independent += share * share * offers[k]->variances[i];
    if (i < site_.hole_area) shares[k] += share;
  }
  variances_[i] = std::max(
      kSharedError * plain + (1 - kSharedError) * independent,
      best_[i]->inherited[i] / best_[i]->discount);  // A fill gets no truer by being copied.
}

Region Mean::frozen(const Offer& last) const {
  Image<float> changes(site_.cells);
  site_.each_in_hole([&](Point p, size_t i) {
    float& change = changes[p >> site_.cell_level];
    if (last.origins[i] != p || last.inherited[i] == INFINITY) change = INFINITY;
    for (size_t j = i * packs_; j < (i + 1) * packs_ && change < INFINITY; ++j)
      change += (values_[j] - last.values[j]).square().sum();
  });
  Image<uint8_t> marks(site_.cells);
  for (const Point p : site_.judged) {
    const float usual = last.errors[p][Offer::kFine] * float(site_.units.channels());
    marks[p] = changes[p] < INFINITY && site_.mean_around(changes, p, kAround) < kFrozen * usual;
  }
  return region_of(marks, site_.cell_level) & site_.hole;
}

void Mean::join_to_ring() {
  const Box box = site_.hole.box().grown(1);
  const Region edge = site_.hole - site_.hole.eroded(kEdge, site_.frame.pixels.box);
  for (size_t j = 0; j < packs_; ++j) {
    Field change(box, 1, Four::Zero());
    Image<float> present(box);
    site_.each_in_hole([&](Point p, size_t i) { present[p] = has(i); });
    site_.each_in_ring([&](Point p, size_t i) {
      if (has(i) && box.contains(p))
        present[p] = 1, change[p] = site_.own.values.at(p)[j] - values_[i * packs_ + j];
    });
    const ptrdiff_t row = change.stride();
    for (int pass = 0; pass < 2 * kSweeps; ++pass)
      for (const auto [y, left, right] : edge.runs())
        for (int x = left + ((left + y + pass) & 1); x < right; x += 2) {
          Four* at = change.at({y, x});
          const float* is = present.at({y, x});
          *at = (at[-1] + at[1] + (at[-row] + at[row])) *
                (*is / (is[-1] + is[1] + is[-row] + is[row] + kScreening));
        }
    site_.each_in_hole([&](Point p, size_t i) { values_[i * packs_ + j] += change[p]; });
  }
}

// Each value is that of its best offer's nearest pixel, plus what the mean adds. So a number that a
// float cannot hold is still copied exactly. No value leaves the range of those and of the ring.
CopiedPixels Mean::pixels(bool blends) const {
  const Units& units = site_.units;
  const size_t channels = size_t(units.channels());
  CopiedPixels copied(site_.frame.pixels, site_.hole_area);
  std::vector<double> colours(site_.hole_area * channels);
  ColourRange range;
  Colour seen;
  site_.each_in_ring([&](Point p, size_t) {
    site_.frame.pixels.read(p, seen.data());
    range.widen(seen, seen, channels);
  });
  site_.each_in_hole([&](Point p, size_t i) {
    copied.place(i, p, has(i) ? best_[i]->origins[i] : p);
    if (!has(i)) return;
    const FrameView& view = best_[i]->view;
    double* colour = &colours[i * channels];
    view.frame.pixels.read(best_[i]->origins[i], colour);
    for (size_t c = 0; c < channels; ++c) {
      const bool fades = view.gain != 1 && int(c) < units.colours;
      seen[c] = fades ? units.origins[c] + view.gain * (colour[c] - units.origins[c]) : colour[c];
    }
    range.widen(seen, seen, channels);
  });
  for (size_t c = 0; c < channels && blends; ++c) {
    const double step = 1 / units.scales[c];
    for (size_t i = 0; i < site_.hole_area; ++i) {
      double& value = colours[i * channels + c];
      const double change = values_[i * packs_ + c / 4][c % 4] - units.steps(value, c);
      if (has(i) && std::abs(change) > kUnchanged)
        value = std::max(range.low[c], std::min(range.high[c], value + change * step));
    }
  }
  copied.write(0, colours.data(), int(site_.hole_area));
  return copied;
}

}  // namespace patchmend
