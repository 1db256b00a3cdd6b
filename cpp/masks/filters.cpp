#include "masks/filters.hpp"

#include <array>
#include <cmath>

#include "core/morphology.hpp"
#include "motion/field.hpp"

namespace patchmend {
namespace {

// A Gaussian up to this deviation is applied tap by tap.
constexpr float kWidestExact = 3;

// A row with `radius` copies of each end beside it.
template <class T>
std::vector<T> padded(const T* row, int width, int radius) {
  std::vector<T> longer(size_t(width + 2 * radius), row[0]);
  std::copy_n(row, width, longer.begin() + radius);
  std::fill(longer.end() - radius, longer.end(), row[width - 1]);
  return longer;
}

template <class T>
const T* row_of(const View<const T>& plane, int y) {
  return plane.at({std::clamp(y, plane.box.top, plane.box.bottom - 1), plane.box.left});
}

Image<float> convolved(Context& context, View<const float> plane, const std::vector<float>& taps) {
  const Box box = plane.box;
  const int width = box.width(), radius = int(taps.size() / 2);
  const auto add = [width](float* __restrict to, const float* __restrict from, float weight) {
    for (int x = 0; x < width; ++x) to[x] += weight * from[x];
  };
  Image<float> result = Image<float>::uncleared(box);
  context.parallel_rows(box.top, box.bottom, width, [&](int y) {
    float* to = result.at({y, box.left});
    std::fill_n(to, width, 0.0f);
    for (int k = 0; k <= 2 * radius; ++k) add(to, row_of(plane, y + k - radius), taps[size_t(k)]);
    const std::vector<float> row = padded(to, width, radius);
    std::fill_n(to, width, 0.0f);
    for (int k = 0; k <= 2 * radius; ++k) add(to, row.data() + k, taps[size_t(k)]);
  });
  return result;
}

Image<float> box_means(Context& context, View<const float> plane, int radius) {
  const Box box = plane.box;
  const int width = box.width(), side = 2 * radius + 1;
  const double share = 1.0 / side / side;
  Image<float> result = Image<float>::uncleared(box);
  context.parallel_ranges(box.top, box.bottom, std::max(64, 4 * side), [&](auto top, auto bottom) {
    std::vector<double> columns(size_t(width), 0);
    const auto add = [&](int y, double sign) {
      const float* from = row_of(plane, y);
      for (int x = 0; x < width; ++x) columns[size_t(x)] += sign * from[x];
    };
    for (int y = int(top) - radius; y < top + radius; ++y) add(y, 1);
    for (int y = int(top); y < bottom; add(y++ - radius, -1)) {
      add(y + radius, 1);
      const std::vector<double> row = padded(columns.data(), width, radius);
      float* to = result.at({y, box.left});
      double sum = 0;
      for (int x = 0; x < side - 1; ++x) sum += row[size_t(x)];
      for (int x = 0; x < width; sum -= row[size_t(x++)])
        to[x] = float(share * (sum += row[size_t(x + side - 1)]));
    }
  });
  return result;
}

template <class Pick>
Image<uint8_t> extremes(Context& context, View<const uint8_t> plane, int radius, Pick pick) {
  const Box box = plane.box;
  const int width = box.width();
  const auto merge = [=](uint8_t* __restrict to, const uint8_t* __restrict from) {
    for (int x = 0; x < width; ++x) to[x] = pick(to[x], from[x]);
  };
  Image<uint8_t> result = Image<uint8_t>::uncleared(box);
  context.parallel_rows(box.top, box.bottom, width / 4, [&](int y) {
    uint8_t* to = result.at({y, box.left});
    std::copy_n(row_of(plane, y), width, to);
    for (int k = -radius; k <= radius; ++k) merge(to, row_of(plane, y + k));
    const std::vector<uint8_t> row = padded(to, width, radius);
    for (int k = 0; k <= 2 * radius; ++k) merge(to, row.data() + k);
  });
  return result;
}

}  // namespace

Image<uint8_t> reduced(Context& context, View<const uint8_t> picture, int level, Box box) {
  const int side = 1 << level, channels = picture.channels;
  Image<uint8_t> result = Image<uint8_t>::uncleared(box, channels);
  context.parallel_rows(box.top, box.bottom, box.width() * side, [&](int y) {
    const Box strip = Box{y, box.left, y + 1, box.right} * side & picture.box;
    const int count = strip.width() * channels;
    std::vector<uint32_t> sums(size_t(count), 0);
    for (int row = strip.top; row < strip.bottom; ++row) {
      const uint8_t* __restrict from = picture.at({row, strip.left});
      uint32_t* __restrict to = sums.data();
      for (int i = 0; i < count; ++i) to[i] += from[i];
    }
    uint8_t* to = result.at({y, box.left});
    for (int x = 0; x < strip.width(); x += side) {
      const int columns = std::min(side, strip.width() - x);
      const float share = 1 / (float(columns) * float(strip.height()));
      for (int c = 0; c < channels; ++c) {
        int64_t sum = 0;
        for (int k = 0; k < columns; ++k) sum += sums[size_t((x + k) * channels + c)];
        *to++ = uint8_t(float(sum) * share + 0.5f);
      }
    }
  });
  return result;
}

Image<float> blurred(Context& context, View<const float> plane, float deviation) {
  if (deviation > kWidestExact) {  // A box of radius r has the variance r (r + 1) / 3.
    const int radius = int(std::sqrt(deviation * deviation + 0.25f));
    const auto again = [&](View<const float> last) { return box_means(context, last, radius); };
    return again(again(again(plane)));
  }
  std::vector<float> taps;
  float sum = 0;
  for (int radius = int(std::ceil(2.5f * deviation)), k = -radius; k <= radius; ++k)
    sum += taps.emplace_back(std::exp(-float(k * k) / (2 * deviation * deviation)));
  for (float& tap : taps) tap /= sum;
  return convolved(context, plane, taps);
}

Image<uint8_t> opened(Context& context, View<const uint8_t> plane, int radius) {
  const Image<uint8_t> least =
      extremes(context, plane, radius, [](uint8_t a, uint8_t b) { return std::min(a, b); });
  return extremes(context, least, radius, [](uint8_t a, uint8_t b) { return std::max(a, b); });
}

// A histogram slides along each row, and the median follows it (Huang, Yang and Tang, 1979).
Image<uint8_t> medians(Context& context, View<const uint8_t> plane, int radius) {
  const Box box = plane.box;
  const int width = box.width(), half = (2 * radius + 1) * (2 * radius + 1) / 2;
  Image<uint8_t> result = Image<uint8_t>::uncleared(box);
  context.parallel_rows(box.top, box.bottom, width * radius, [&](int y) {
    std::vector<const uint8_t*> rows;
    for (int k = -radius; k <= radius; ++k) rows.push_back(row_of(plane, y + k));
    std::array<int, 256> counts{};
    int median = 0, below = 0;
    const auto add = [&](int x, int sign) {
      x = std::clamp(x, 0, width - 1);
      for (const uint8_t* row : rows) counts[row[x]] += sign, below += sign * (row[x] < median);
    };
    for (int x = -radius; x < radius; ++x) add(x, 1);
    uint8_t* to = result.at({y, box.left});
    for (int x = 0; x < width; add(x++ - radius, -1)) {
      add(x + radius, 1);
      while (below > half) below -= counts[size_t(--median)];
      while (below + counts[size_t(median)] <= half) below += counts[size_t(median++)];
      to[x] = uint8_t(median);
    }
  });
  return result;
}

Region within_reach(const Region& region, float radius) {
  std::vector<Box> boxes;
  for (int down = 0, rows = int(radius); down <= rows; ++down) {
    const auto reach = [&](int y) { return int(std::sqrt(radius * radius - float(y * y))); };
    const int across = reach(down);
    if (down < rows && reach(down + 1) == across) continue;
    for (const auto [y, left, right] : region.runs())
      boxes.push_back({y - down, left - across, y + down + 1, right + across});
  }
  return Region(boxes);
}

Region enlarged(Context& context, const Region& region, int level) {
  if (level == 0 || region.runs().empty()) return within_reach(region, 0);
  // Where a quarter of the blocks around a pixel are in the region, a thin part is still kept.
  constexpr float kLeastCover = 0.4f;
  const Box box = region.box().grown(1);
  Image<float> cover(box);
  for (const auto [y, left, right] : region.runs())
    std::fill_n(cover.at({y, left}), right - left, 1);
  Image<uint8_t> marks = Image<uint8_t>::uncleared(box * (1 << level));
  const float unit = 1 / float(1 << level);
  context.parallel_each(marks.box, 4, [&](Point p) {
    marks[p] = interpolated(cover, (float(p.y) + 0.5f) * unit - 0.5f,
                            (float(p.x) + 0.5f) * unit - 0.5f) > kLeastCover;
  });
  return Region(context, marks);
}

Image<float> signed_depths(Context& context, const Region& region, Box box) {
  constexpr uint8_t kInside = 1, kOutside = 2;
  Image<uint8_t> state(box, 1, kOutside);
  region.paint(state, kInside);
  Image<Point> inner, outer;
  context.side_by_side([&] { inner = nearest(context, state, kInside, box); },
                       [&] { outer = nearest(context, state, kOutside, box); });
  Image<float> depths = Image<float>::uncleared(box);
  const float size = float(box.height() + box.width());
  context.each(box, [&](Point p) {
    const bool inside = state[p] == kInside;
    const float distance = std::sqrt(float(((inside ? outer : inner)[p] - p).norm2())) - 0.5f;
    depths[p] = inside ? std::min(distance, size) : -std::min(distance, size);
  });
  return depths;
}

}  // namespace patchmend
