#include "kriging/surroundings.hpp"

namespace patchmend {
namespace {

// Scaled values are cut off at this size, so that one of them cannot rule a tile.
constexpr double kOutlier = 8;

}  // namespace

Estimate::Estimate(const Region& hole, const CopiedPixels& pixels)
    : hole_(hole), pixels_(pixels), starts_{0} {
  for (const Region::Run run : hole.runs())
    starts_.push_back(starts_.back() + size_t(run.right - run.left));
}

Raster Estimate::along(Region::Run part) const {
  const Region::Run* run = hole_.run_at({part.y, part.left});
  const size_t start = starts_[size_t(run - hole_.runs().data())];
  return pixels_.as_row(start, {run->y, run->left}, run->right - run->left);
}

Surroundings::Surroundings(const Raster& pixels, const Region& hole, const Region& source, Box core,
                           const Estimate* estimate)
    : channels_(size_t(pixels.channels)), low_(channels_, HUGE_VAL), high_(channels_, -HUGE_VAL) {
  const Box box = core.grown(estimate ? kMargin : kSupportReach);
  state = Image<uint8_t>(box);
  source.paint(state, kSource);
  hole.paint(state, kHole);
  rings = Image<uint8_t>(box, 1, 4);
  for (int radius = 3; radius > 0; --radius)
    hole.each_run(box, [&](Region::Run run) {
      const Box near = Box{run.y, run.left, run.y + 1, run.right}.grown(radius) & box;
      for (int y = near.top; y < near.bottom; ++y)
        std::fill_n(rings.at({y, near.left}), near.width(), uint8_t(radius));
    });

  std::vector<double> row(size_t(box.width()) * channels_);
  source.each_run(core.grown(kThinDepth + 2), [&](Region::Run run) {
    pixels.read({run.y, run.left}, row.data(), run.right - run.left);
    for (size_t c = 0; c < channels_; ++c) {
      double low = low_[c], high = high_[c];
      for (size_t x = 0; x < size_t(run.right - run.left); ++x) {
        low = std::min(low, row[x * channels_ + c]);
        high = std::max(high, row[x * channels_ + c]);
      }
      low_[c] = low, high_[c] = high;
    }
  });
  for (size_t c = 0; c < channels_; ++c) span_ = std::max(span_, high_[c] / 2 - low_[c] / 2);

  colours = Image<float>(box, (pixels.channels + 3) / 4 * 4);
  grey = Image<float>(box, 1, kAbsent);
  present = Image<float>(box);
  estimated = Image<float>(box);
  const double scale = 1 / span_;
  const auto scaled = [&](double value, size_t c) {
    return float(std::min(kOutlier, std::max(-kOutlier, (value - low_[c]) * scale - 1)));
  };
  float of_byte[3][256];  // for the commonest pixels
  const bool tabled = channels_ == 3 && pixels.as_uint8(pixels.box.corner());
  for (size_t c = 0; tabled && c < 3; ++c)
    for (int byte = 0; byte < 256; ++byte) of_byte[c][byte] = scaled(byte, c);
  const auto load = [&](const Raster& from, Region::Run run, float guess) {
    const Point first{run.y, run.left};
    const size_t count = size_t(run.right - run.left), padded = size_t(colours.channels);
    const auto convert = [&](const auto* value, auto channels, auto&& to_float) {
      float *colour = colours.at(first), *mean = grey.at(first);
      const float share = 1 / float(channels);
      for (size_t x = 0; x < count; ++x, colour += padded) {
        float sum = 0;
        for (size_t c = 0; c < channels; ++c) sum += share * (colour[c] = to_float(*value++, c));
        mean[x] = sum;
      }
    };
    if (tabled) {
      convert(from.as_uint8(first), std::integral_constant<size_t, 3>(),
              [&](uint8_t byte, size_t c) { return of_byte[c][byte]; });
    } else {
      from.read(first, row.data(), int(count));
      convert(row.data(), channels_, scaled);
    }
    std::fill_n(present.at(first), count, 1.f);
    std::fill_n(estimated.at(first), count, guess);
  };
  source.each_run(box, [&](Region::Run run) { load(pixels, run, 0); });
  if (estimate) hole.each_run(box, [&](Region::Run run) { load(estimate->along(run), run, 1); });
}

}  // namespace patchmend
