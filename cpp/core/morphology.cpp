#include "core/morphology.hpp"

#include <cmath>

namespace patchmend {
namespace {

// Replaces each value, a 0 or a 1, by the AND of the square of `radius`. Outside counts as
// `padding`. Doubling the span takes a few passes of vector instructions, whatever the radius.
Image<uint8_t> all_around(View<const uint8_t> flags, int radius, uint8_t padding) {
  Image<uint8_t> work(flags, flags.box.grown(radius), padding);
  const ptrdiff_t size = work.box.area();
  for (const ptrdiff_t unit : {ptrdiff_t{1}, work.stride()})
    for (int span = 1; span < 2 * radius + 1;) {
      const int more = std::min(span, 2 * radius + 1 - span);
      uint8_t* here = work.data;
      const uint8_t* ahead = here + more * unit;
      for (ptrdiff_t i = 0, end = size - more * unit; i < end; ++i) here[i] &= ahead[i];
      span += more;
    }
  work.box = work.box.moved({radius, radius});  // each value belongs to its square's centre
  return Image<uint8_t>(work, flags.box);
}

template <class F>
void rewrite(Image<uint8_t>& image, F&& rule) {
  std::transform(image.data, image.data + image.box.area(), image.data, rule);
}

}  // namespace

// The nearest in each column, then the lower envelope of parabolas along each row (Felzenszwalb
// and Huttenlocher, "Distance Transforms of Sampled Functions", 2012).
Image<Point> nearest(Context& context, View<const uint8_t> state, uint8_t bits, Box area) {
  auto found = Image<Point>::uncleared(area);
  if (area.empty()) return found;
  auto rows = Image<int>::uncleared(area);  // of the nearest in the same column
  const int strip = 32 + (1 << 14) / area.height();
  context.parallel_ranges(area.left, area.right, strip, [&](ptrdiff_t left, ptrdiff_t right) {
    const int width = int(right - left);
    for (int y = area.top; y < area.bottom; ++y) {
      const uint8_t* flags = state.at({y, int(left)});
      int* row = rows.at({y, int(left)});
      y == area.top ? std::fill_n(row, width, kNowhere.y)
                    : std::copy_n(row - rows.stride(), width, row);
      for (int x = 0; x < width; ++x) row[x] = flags[x] & bits ? y : row[x];
    }
    for (int y = area.bottom - 2; y >= area.top; --y) {
      int* row = rows.at({y, int(left)});
      const int* below = row + rows.stride();
      for (int x = 0; x < width; ++x)
        row[x] = std::abs(below[x] - y) < y - row[x] ? below[x] : row[x];
    }
  });
  context.parallel_ranges(
      area.top, area.bottom, 1 + 8192 / area.width(), [&](ptrdiff_t top, ptrdiff_t bottom) {
        std::vector<Point> sites(size_t(area.width()));
        std::vector<double> starts(sites.size());
        for (int y = int(top); y < bottom; ++y) {
          const auto level = [&](Point site) { return double(Point{site.y - y, site.x}.norm2()); };
          size_t count = 0;
          for (int x = area.left; x < area.right; ++x) {
            const Point site{rows[{y, x}], x};
            if (site.y == kNowhere.y) continue;
            double start = -HUGE_VAL;
            for (; count > 0; --count) {
              start = (level(site) - level(sites[count - 1])) / (2.0 * (x - sites[count - 1].x));
              if (start > starts[count - 1]) break;
            }
            sites[count] = site;
            starts[count++] = start;
          }
          size_t k = 0;
          for (int x = area.left; x < area.right; ++x) {
            while (k + 1 < count && starts[k + 1] < x) ++k;
            found[{y, x}] = count ? sites[k] : kNowhere;
          }
        }
      });
  return found;
}

std::vector<Point> nearest_to_hole(Context& context, View<const uint8_t> state, uint8_t bits) {
  const std::vector<Point> hole = points(state, kHole);
  const Box around = extent(state, kHole);
  for (int margin = 2;; margin *= 8) {
    const Box area = around.grown(margin) & state.box;
    const Image<Point> found = nearest(context, state, bits, area);
    std::vector<Point> result;
    for (const Point p : hole) result.push_back(found[p]);
    if (area == state.box || result.empty() || result[0] != kNowhere) return result;
  }
}

Image<float> distances_to_known(Context& context, View<const uint8_t> state, Box area) {
  const Image<Point> known = nearest(context, state, kKnown, area.grown(1) & state.box);
  Image<float> depth(area);
  context.each(area & state.box, [&](Point p) {
    depth[p] = known[p] == kNowhere ? 1 : std::sqrt(float((known[p] - p).norm2()));
  });
  return depth;
}

Image<uint8_t> erode(View<const uint8_t> state, uint8_t bits, int radius) {
  Image<uint8_t> flags(state, state.box);
  rewrite(flags, [bits](uint8_t s) { return uint8_t((s & bits) != 0); });
  return all_around(flags, radius, 0);
}

Image<uint8_t> dilate(View<const uint8_t> state, uint8_t bits, int radius, Box area) {
  Image<uint8_t> flags(state, area.grown(radius));
  rewrite(flags, [bits](uint8_t s) { return uint8_t((s & bits) == 0); });
  Image<uint8_t> touching(all_around(flags, radius, 1), area);
  rewrite(touching, [](uint8_t clear) { return uint8_t(clear ^ 1); });
  return touching;
}

Box extent(View<const uint8_t> state, uint8_t bits) {
  Box box;
  const int width = state.box.width();
  for (int y = state.box.top; y < state.box.bottom; ++y) {
    const uint8_t* row = state.at({y, state.box.left});
    uint8_t any = 0;
    for (int x = 0; x < width; ++x) any |= row[x];
    if (!(any & bits)) continue;
    int first = 0, last = width;
    while (!(row[first] & bits)) ++first;
    while (!(row[last - 1] & bits)) --last;
    box = box | Box{y, state.box.left + first, y + 1, state.box.left + last};
  }
  return box;
}

std::vector<Point> points(View<const uint8_t> state, uint8_t bits) {
  std::vector<Point> found;
  extent(state, bits).each([&](Point p) {
    if (state[p] & bits) found.push_back(p);
  });
  return found;
}

std::vector<Point> spread_points(View<const uint8_t> state, uint8_t bits) {
  constexpr double kEnough = 4096;
  const Box box = state.box;
  std::vector<Point> found;
  for (int step = 1 + int(std::sqrt(double(box.area()) / kEnough) / 2);
       step > 0 && double(found.size()) < kEnough / 4; step /= 2) {
    found.clear();
    for (int y = box.top; y < box.bottom; y += step)
      for (int x = box.left; x < box.right; x += step)
        if (state[{y, x}] & bits) found.push_back({y, x});
  }
  return found;
}

}  // namespace patchmend
