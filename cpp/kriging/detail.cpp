#include "kriging/detail.hpp"

#include <cmath>

#include "kriging/least.hpp"

namespace patchmend {
namespace {

// A tile's detail comes from up to kRange pixels away, and known pixels up to kReach beyond the
// tile are compared. More of either finds more for a deep tile, and takes longer.
constexpr int kRange = 24, kReach = 10;
static_assert(kRange + kReach <= Neighbourhood::kMargin && kScanWidth <= 2 * kRange);
// Up and down, the range is only kLeastRows plus kRowsPerDepth for each pixel of depth.
constexpr int kLeastRows = 12, kRowsPerDepth = 3;
// The nearest known pixels are compared until there are this many. More of them align longer edges.
constexpr float kSupport = 36;
// A comparison ignores this share of the local mean. A larger share also finds detail in other
// colours.
constexpr float kMeanIgnored = 0.4f;
// The prediction and the roughness are compared with these weights, where the known pixels have 1.
// More of the first avoids stray marks, but stars too. More of the second keeps the detail as
// strong as it is around.
constexpr float kPrediction = 2, kRoughness = 22;
// On plain ground the prediction says little, so its weight falls by this share.
constexpr float kPlainRelief = 0.9f;
// The cost of a place that lies wholly in the hole itself is 1 + kHolePenalty times as high.
constexpr float kHolePenalty = 12;
// Each cost grows by a random share of up to this, so the seed chooses among places that are about
// as good.
constexpr float kJitter = 0.2f;
// The shifts of the last kRecent tiles cost only kCoherence times as much. A lower factor gives
// larger pieces.
constexpr float kCoherence = 0.7f;
constexpr size_t kRecent = 7;
// The high-pass filter has a deviation of kCutoff + kCutoffPerDepth * depth * (1 + kPlainCutoff *
// plainness) pixels, and kTaps taps on each side. A wider one looks more natural, and is less
// accurate.
constexpr float kCutoff = 0.85f, kCutoffPerDepth = 0.15f, kPlainCutoff = 1.5f;
constexpr int kTaps = 4;
// The membrane is solved with this many sweeps. More of them carry the misfit on the known pixels
// further in.
constexpr int kSweeps = 3;
// The header's limit is kLimitPerDepth * depth + kPlainLimit * plainness grey steps. A higher one
// keeps stronger detail, and is less accurate. Plainness falls from 1 to a half where the
// prediction varies by kPlain grey steps.
constexpr float kLimitPerDepth = 12, kPlainLimit = 120, kPlain = 7;

using Four = Eigen::Array4f;

Eigen::Map<Eigen::ArrayXf> flat(const Image<float>& image) {
  return {image.data, image.box.area()};
}

// Of the values that are not NaN.
void box_means(const Image<float>& values, int radius, Image<float>& means) {
  const int width = values.box.width();
  Buffer<float> scratch(size_t(2 * (width + 2 * radius)));
  kernels().box_means(values.data, values.box.height(), width, radius, scratch.data(), means.data);
}

// In rows or columns, from the middle of a box to the source.
int depth_of(const Neighbourhood& around, Box box) {
  const Point middle{(box.top + box.bottom) / 2, (box.left + box.right) / 2};
  for (int radius = 0; radius < kReach; ++radius) {
    uint8_t seen = 0;
    Box::around(middle, radius).each([&](Point p) { seen |= around.state[p]; });
    if (seen & kSource) return radius;
  }
  return kReach;
}

// tanh(x) / x, by a Pade approximant that meets 1 / x at 3.
float limited_share(float x) { return x < 3 ? (27 + x * x) / (27 + 9 * x * x) : 1 / x; }

}  // namespace

DetailFeatures::DetailFeatures(const Neighbourhood& around)
    : sharp(Image<float>::uncleared(around.grey.box)),
      smooth(Image<float>::uncleared(sharp.box)),
      roughness(Image<float>::uncleared(sharp.box)) {
  const ptrdiff_t size = sharp.box.area();
  const uint8_t* __restrict state = around.state.data;
  const float* __restrict grey = around.grey.data;
  Image<float> means = Image<float>::uncleared(sharp.box);
  Image<float>& finest = sharp;
  box_means(around.grey, 1, smooth);
  for (ptrdiff_t i = 0; i < size; ++i) {
    const float apart = std::abs(grey[i] - smooth.data[i]);
    finest.data[i] = state[i] == kSource ? apart : NAN;
  }
  box_means(finest, 3, roughness);
  for (const int radius : {6, kThinDepth}) {  // the hole takes it from further around
    box_means(finest, radius, means);
    int open = 0;
    for (ptrdiff_t i = 0; i < size; ++i) {
      const float near = roughness.data[i], far = means.data[i];
      const bool wanted = (state[i] == kHole) & ((radius < kThinDepth) | (near != near));
      roughness.data[i] = wanted ? far : near;
      open += wanted & (far != far);
    }
    if (!open) break;
  }
  flat(smooth) += 0 * flat(around.grey);  // which hands on its NaNs
  box_means(smooth, 4, means);
  flat(sharp) = flat(around.grey) - kMeanIgnored * flat(means);
  flat(smooth) -= kMeanIgnored * flat(means);
}

void DetailTransfer::choose_places(Box box, const TileEstimate& tile) {
  known_.resize(size_t(box.grown(kReach).area()));
  size_t count = 0;
  for (int radius = 1; radius <= kReach && float(count) < kSupport; ++radius) {
    const auto add = [&](Point p) {
      known_[count] = around_.place(p), count += around_.rings[p] <= 2;
    };
    const Box outer = box.grown(radius);
    if (radius == 1) {
      outer.each(add);
      continue;
    }
    for (int x = outer.left; x < outer.right; ++x) add({outer.top, x}), add({outer.bottom - 1, x});
    for (int y = outer.top + 1; y + 1 < outer.bottom; ++y)
      add({y, outer.left}), add({y, outer.right - 1});
  }
  known_.resize(count), rough_.clear(), inside_.resize(tile.targets.size());
  count = 0;
  for (const Point p : tile.targets)
    inside_[count] = around_.place(p), count += (tile.targets.size() < 16) | ((p.y + p.x) & 1);
  inside_.resize(count);
  for (size_t k = 0; k < known_.size(); k += 8) rough_.push_back(known_[k]);
  for (size_t k = 0; k < inside_.size(); k += 4) rough_.push_back(inside_[k]);
}

// The rows of shifts lie like bricks, so that those far to each side are tried half as densely.
std::optional<Point> DetailTransfer::best_shift(float plain, int depth) {
  if (known_.empty() || inside_.empty()) return {};
  const auto mean_of = [](const Image<float>& plane, const std::vector<int32_t>& places,
                          float weight) {
    return ShiftTerm{plane.data, places.data(), int(places.size()), weight / float(places.size())};
  };
  const ShiftTerm terms[] = {
      mean_of(features_.sharp, known_, 1),
      mean_of(features_.smooth, inside_, kPrediction * (1 - kPlainRelief * plain)),
      mean_of(features_.roughness, rough_, kRoughness)};
  const ShiftCost cost{terms,
                       3,
                       grey_step_ * grey_step_,
                       around_.estimated.data,
                       inside_.data(),
                       int(inside_.size()),
                       kHolePenalty / float(inside_.size())};
  const int range = std::min(kRange, kLeastRows + kRowsPerDepth * depth);
  const auto left_of = [](int y) { return y & 1 ? kRange - kScanWidth : -kRange; };
  ShiftRow rows[2 * kRange];
  for (int y = -range; y < range; ++y)
    rows[y + range] = {y * around_.state.stride() + left_of(y),
                       float(1 + kJitter * random_.uniform())};
  float costs[2 * kRange * kScanWidth];
  kernels().shift_costs(cost, rows, 2 * range, costs);
  const auto cost_of = [&](Point shift) -> float& {
    return costs[(shift.y + range) * kScanWidth + shift.x - left_of(shift.y)];
  };
  Box::around({}, 1).each([&](Point shift) { cost_of(shift) = NAN; });
  for (const Point shift : recent_)
    if (shift.y >= -range && shift.y < range) cost_of(shift) *= kCoherence;
  list_least<float>({costs, size_t(2 * range * kScanWidth)}, 1, least_);
  if (least_.empty()) return {};
  const int y = least_[0] / kScanWidth - range;
  const Point best{y, left_of(y) + least_[0] % kScanWidth};
  std::erase(recent_, best);
  if (recent_.size() == kRecent) recent_.erase(recent_.begin());
  return recent_.emplace_back(best);
}

// Sets `details` to the high frequencies of what the place differs by, less the membrane.
void DetailTransfer::high_pass(const Image<Four>& colours, Box box, Point shift, float deviation,
                               const TileEstimate& tile, Four* details) {
  constexpr int kMostSide = kTile + 2 * kTaps + 2;
  Four rests[kMostSide * kMostSide], membranes[kMostSide * kMostSide];
  const Box area = box.grown(kTaps);
  const View<Four> rest{rests, area.grown(1)}, membrane{membranes, rest.box};
  std::fill_n(membranes, rest.box.area(), Four::Zero());
  const ptrdiff_t move = shift.y * colours.stride() + shift.x, row = rest.stride();
  ptrdiff_t free[2]
                [kMostSide * kMostSide / 2];  // the hole's pixels, by the colours of a chessboard
  size_t counts[2] = {};
  for (int y = area.top; y < area.bottom; ++y) {
    const uint8_t* state = around_.state.at({y, area.left});
    const Four* colour = colours.at({y, area.left});
    for (ptrdiff_t x = 0, at = rest.index({y, area.left}); x < area.width(); ++x, ++at) {
      const bool is_hole = state[x] == kHole;
      const Four apart =
          float((state[x] != 0) & (state[x + move] != 0)) * (colour[x + move] - colour[x]);
      rests[at] = apart, membranes[at] = float(!is_hole) * apart;
      const size_t side = size_t(x + y) & 1;
      free[side][counts[side]] = at, counts[side] += is_hole;
    }
  }
  for (int sweep = 0; sweep < kSweeps; ++sweep)
    for (const size_t side : {0, 1})
      for (size_t k = 0; k < counts[side]; ++k) {
        Four* at = membranes + free[side][k];
        *at = 0.25f * ((at[-1] + at[1]) + (at[-row] + at[row]));
      }
  area.each([&](Point p) { rest[p] -= membrane[p]; });

  float taps[kTaps + 1], total = -1;
  for (int k = 0; k <= kTaps; ++k)
    total += 2 * (taps[k] = std::exp(-float(k * k) / (2 * deviation * deviation)));
  for (float& tap : taps) tap /= total;
  const auto blurred = [&](const Four* at, ptrdiff_t next) {
    Four sum = taps[0] * *at;
    for (int k = 1; k <= kTaps; ++k) sum += taps[k] * (at[k * next] + at[-k * next]);
    return sum;
  };
  const View<Four> along_rows = membrane;
  Box{area.top, box.left, area.bottom, box.right}.each(
      [&](Point p) { along_rows[p] = blurred(rest.at(p), 1); });
  for (const Point p : tile.targets) *details++ = rest[p] - blurred(along_rows.at(p), row);
}

bool DetailTransfer::predict(Box box, TileEstimate& tile) {
  tile.aim(around_, box);
  const std::vector<Point>& targets = tile.targets;
  const size_t count = targets.size(), planes = around_.colours.size();
  float mean = 0, squares = 0;
  for (const Point p : targets) mean += features_.smooth[p] / float(count);
  for (const Point p : targets) {
    const float apart = (features_.smooth[p] - mean) / (kPlain * grey_step_);
    squares += apart * apart;
  }
  const float plain = 1 / (1 + squares / float(count));
  const int depth = depth_of(around_, box);
  choose_places(box, tile);
  const std::optional<Point> shift = best_shift(plain, depth);
  if (!shift) return false;

  const float deviation = kCutoff + kCutoffPerDepth * float(depth) * (1 + kPlainCutoff * plain),
              limit = kLimitPerDepth * float(std::max(depth, 1)) + kPlainLimit * plain;
  for (size_t k = 0; k < planes; ++k)
    high_pass(around_.colours[k], box, *shift, deviation, tile, &tile.colours[k * count]);
  for (size_t t = 0; t < count; ++t) {
    Four largest = Four::Zero();
    for (size_t k = 0; k < planes; ++k) largest = largest.max(tile.colours[k * count + t].abs());
    const float share = limited_share(largest.maxCoeff() / (limit * grey_step_));
    for (size_t k = 0; k < planes; ++k) {
      Four& colour = tile.colours[k * count + t];
      colour = around_.colours[k][targets[t]] + share * colour;
    }
    tile.origins[t] = targets[t] + *shift;
  }
  return true;
}

}  // namespace patchmend
