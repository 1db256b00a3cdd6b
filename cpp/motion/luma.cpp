#include "motion/luma.hpp"

namespace patchmend {
namespace {

// The coarsest level is at least this many pixels wide. A smaller one follows a longer shift, on
// less evidence.
constexpr int kLeastSide = 12;
// Brightness is clipped to this many grey steps, so that an outlier overflows nothing.
constexpr float kFarthest = 1e4f;

template <int kValue>
using Constant = std::integral_constant<int, kValue>;

// One row of block means. A block is known if half of it is.
template <class Sum>
void mean_of_blocks(const Raster& pixels, const Region& known, Box window, int level, int row,
                    const std::vector<double>& weights, View<float> means) {
  const int channels = pixels.channels, side = 1 << level;
  const Box strip = Box{row * side, window.left, (row + 1) * side, window.right} & window;
  std::vector<Sum> sums(size_t(strip.width()) * size_t(channels));
  std::vector<int> steps(size_t(strip.width()) + 1);  // of the count of each column's pixels
  std::vector<double> values(std::is_integral_v<Sum> ? 0 : sums.size());
  known.each_run(strip, [&](Region::Run run) {
    const int length = run.right - run.left, count = length * channels;
    Sum* __restrict to = &sums[size_t(run.left - strip.left) * size_t(channels)];
    if constexpr (std::is_integral_v<Sum>) {
      const uint8_t* __restrict from = pixels.as_uint8({run.y, run.left});
      for (int i = 0; i < count; ++i) to[i] = Sum(to[i] + from[i]);
    } else {
      pixels.read({run.y, run.left}, values.data(), length);
      for (int i = 0; i < count; ++i) to[i] += values[size_t(i)];
    }
    ++steps[size_t(run.left - strip.left)], --steps[size_t(run.right - strip.left)];
  });
  const auto mean = [&](int first, auto width, auto channel_count, int count) {
    double sum = 0;
    for (int c = 0; c < channel_count; ++c) {
      decltype(Sum{} + Sum{}) channel = 0;
      for (int k = 0; k < width; ++k) channel += sums[size_t((first + k) * channel_count + c)];
      sum += weights[size_t(c)] * channel;
    }
    return float(
        std::min<double>(kFarthest, std::max<double>(sum / count + weights.back(), -kFarthest)));
  };
  float* to = means.at({row, means.box.left});
  for (int column = means.box.left, x = 0, height = 0; column < means.box.right; ++column, ++to) {
    const int first = x, end = std::min((column + 1) * side, strip.right) - strip.left;
    int count = 0;
    if (end - first == 2 && channels == 3) {  // as in most video, with its loops unrolled
      count += height += steps[size_t(x++)], count += height += steps[size_t(x++)];
      *to = mean(first, Constant<2>{}, Constant<3>{}, count);
    } else {
      for (; x < end; ++x) count += height += steps[size_t(x)];
      *to = mean(first, end - first, channels, count);
    }
    if (2 * int64_t{count} < int64_t{side} * side) *to = NAN;
  }
}

// One row of a picture with three bytes to a pixel, at its full size.
void brightness_of_row(const Raster& pixels, const Region& known, int row,
                       const std::vector<double>& weights, View<float> plane) {
  const float red = float(weights[0]), green = float(weights[1]), blue = float(weights[2]),
              offset = float(weights[3]);
  std::fill_n(plane.at({row, plane.box.left}), plane.box.width(), NAN);
  known.each_run({row, plane.box.left, row + 1, plane.box.right}, [&](Region::Run run) {
    const uint8_t* __restrict from = pixels.as_uint8({row, run.left});
    float* __restrict to = plane.at({row, run.left});
    for (int x = 0; x < run.right - run.left; ++x, from += 3)
      to[x] = red * from[0] + green * from[1] + blue * from[2] + offset;
  });
}

// By the binomial filter of three taps.
Image<float> smoothed(View<const float> plain) {
  Image<float> smooth(plain.box, 1, NAN);
  const ptrdiff_t row = plain.stride();
  for (int y = plain.box.top + 1; y + 1 < plain.box.bottom; ++y) {
    const float* __restrict from = plain.at({y, plain.box.left});
    float* __restrict to = smooth.at({y, plain.box.left});
    const auto column = [&](ptrdiff_t x) { return from[x - row] + 2 * from[x] + from[x + row]; };
    for (ptrdiff_t x = 1; x + 1 < row; ++x)
      to[x] = (column(x - 1) + 2 * column(x) + column(x + 1)) / 16;
  }
  return smooth;
}

std::vector<Plane::Sample> steepest(View<const float> plane, int most) {
  const auto known = std::count_if(plane.data, plane.data + plane.box.area(),
                                   [](float value) { return value == value; });
  const int cell = std::max(1, int(std::ceil(std::sqrt(double(known) / most))));
  const Box inner = plane.box.grown(-2);
  const ptrdiff_t row = plane.stride();
  std::vector<Plane::Sample> samples;
  for (int top = inner.top; top < inner.bottom; top += cell)
    for (int left = inner.left; left < inner.right; left += cell) {
      float best = -1;
      Point p;
      (Box{top, left, top + cell, left + cell} & inner).each([&](Point q) {
        const float* at = plane.at(q);
        const float down = at[row] - at[-row], across = at[1] - at[-1];
        if (const float slope = down * down + across * across; slope > best) best = slope, p = q;
      });
      if (best < 0) continue;
      const float* at = plane.at(p);
      samples.push_back(
          {float(p.y), float(p.x), *at, (at[row] - at[-row]) / 2, (at[1] - at[-1]) / 2});
    }
  return samples;
}

}  // namespace

Image<float> halved(View<const float> fine) {
  Image<float> coarse = Image<float>::uncleared(fine.box >> 1);
  if (fine.box != coarse.box * 2) return halved(Image<float>(fine, coarse.box * 2, NAN));
  for (int y = coarse.box.top; y < coarse.box.bottom; ++y) {
    const float *upper = fine.at({2 * y, fine.box.left}), *lower = upper + fine.stride();
    float* __restrict to = coarse.at({y, coarse.box.left});
    for (int x = 0, width = coarse.box.width(); x < width; ++x) {
      float sum = 0, count = 0;
      for (const float value : {upper[2 * x], upper[2 * x + 1], lower[2 * x], lower[2 * x + 1]})
        sum += value == value ? value : 0, count += value == value ? 1.0f : 0.0f;
      to[x] = count >= 2 ? sum / count : NAN;
    }
  }
  return coarse;
}

LumaPyramid::LumaPyramid(Context& context, const Raster& pixels, const Region& known, Box window,
                         int finest, const std::vector<double>& weights, int most_samples)
    : finest_(finest),
      middle_((window.top + window.bottom - 1) / 2.0, (window.left + window.right - 1) / 2.0) {
  Image<float> plain = Image<float>::uncleared(window >> finest);
  const bool bytes = pixels.as_uint8(window.corner()) && finest <= 8;
  context.parallel_rows(plain.box.top, plain.box.bottom, window.width() << finest >> 2, [&](int y) {
    if (bytes && finest == 0 && pixels.channels == 3)
      return brightness_of_row(pixels, known, y, weights, plain);
    (bytes ? mean_of_blocks<uint16_t> : mean_of_blocks<double>)(pixels, known, window, finest, y,
                                                                weights, plain);
  });
  do {
    context.poll();
    Plane& plane = levels_.emplace_back(Plane{smoothed(plain), {}});
    if (most_samples) plane.samples = steepest(plane, most_samples);
    plain = halved(plain);
  } while (std::min(plain.box.height(), plain.box.width()) >= kLeastSide);
}

}  // namespace patchmend
