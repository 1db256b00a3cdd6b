#include "video/sheet.hpp"

#include "render/resample.hpp"

namespace patchmend {
namespace {

// A frame has long left the cache when it is offered, so it is asked for this many runs ahead.
constexpr size_t kRunsAhead = 4;

void prefetch(const Raster& pixels, Region::Run run) {
  constexpr int kCacheLine = 64;
  if (const uint8_t* first = pixels.as_uint8({run.y, run.left}))
    for (int i = 0; i < (run.right - run.left) * pixels.channels; i += kCacheLine)
      Eigen::internal::prefetch(first + i);
}

// Keys's cubic, in single precision and without the term for grain, which a mean would lose again.
inline Four cubic_weights(float t) {
  constexpr float k = kCubicSharpness;
  return ((four(k, k + 2, -k - 2, -k) * t + four(-2 * k, -k - 3, 2 * k + 3, k)) * t +
          four(k, 0, -k, 0)) *
             t +
         four(0, 1);
}

template <class T>
void fill(Image<T>& image, const Region& region, const T& value) {
  for (const auto [y, left, right] : region.runs())
    std::fill(image.at({y, left}), image.at({y, right}), value);
}

}  // namespace

Sheet::Sheet(const Footage& frame, const Units& units, const Region& part, float gain)
    : values(Field::uncleared(part.box(), units.packs())),
      variances(values.box, 1, INFINITY),
      luma_(values.box, 1, NAN) {
  const Region inner = part.eroded(kReach, values.box.grown(1)),
               filled = frame.is_filled() ? part & frame.hole : Region(),
               source = part & frame.source;
  convert(frame.pixels, units, filled, gain);
  fill(luma_, filled, float{NAN});
  convert(frame.pixels, units, part & frame.known, gain);
  fill(values, part - source - filled, Four::Constant(NAN).eval());
  fill(variances, inner & source, 0.0f);
  const Region inherited = inner & filled;
  for (const auto [y, left, right] : inherited.runs())
    for (Point p{y, left}; p.x < right; ++p.x)
      variances[p] = gain * gain * frame.variances[p >> frame.cell_level];
}

void Sheet::convert(const Raster& pixels, const Units& units, const Region& region, float gain) {
  const size_t channels = size_t(pixels.channels), packs = size_t(values.channels);
  std::vector<float> gains(channels, 1);
  std::fill_n(gains.begin(), units.colours, gain);
  std::vector<double> row;
  const auto& runs = region.runs();
  for (size_t k = 0; k < runs.size(); ++k) {
    const auto [y, left, right] = runs[k];
    if (k + kRunsAhead < runs.size()) prefetch(pixels, runs[k + kRunsAhead]);
    const size_t length = size_t(right - left);
    Four* to = values.at({y, left});
    float* __restrict luma = luma_.at({y, left});
    if (const uint8_t* from = pixels.as_uint8({y, left}); from && channels == 3) {
      const auto three = [](const auto& it) {
        return four(float(it[0]), float(it[1]), float(it[2]));
      };
      const Four scale = three(units.scales) * three(gains), origin = three(units.origins),
                 weight = three(units.brightness);
      for (size_t i = 0; i < length; ++i, from += 3) {
        to[i] = (three(from) - origin) * scale;
        luma[i] = (to[i] * weight).sum();
      }
      continue;
    }
    row.resize(length * channels);
    pixels.read({y, left}, row.data(), int(length));
    for (size_t i = 0; i < length; ++i, to += packs) {
      std::fill_n(to, packs, Four::Zero());
      luma[i] = 0;
      for (size_t c = 0; c < channels; ++c) {
        const float value = gains[c] * float(units.steps(row[i * channels + c], c));
        to[c / 4][c % 4] = value, luma[i] += float(units.brightness[c]) * value;
      }
    }
  }
}

void Sheet::read(float y, float x, Point nearest, Four* packs) const {
  const ptrdiff_t next = values.channels, row = values.stride();
  const Point upper{nearest.y - (y < float(nearest.y)), nearest.x - (x < float(nearest.x))};
  const float down = y - float(upper.y), across = x - float(upper.x);
  const Four rows = cubic_weights(down), columns = cubic_weights(across);
  for (ptrdiff_t k = 0; k < next; ++k) {
    const Four* at = values.at(upper) + k;
    const auto along = [&](const Four* p) {
      return Four(columns[0] * p[-next] + columns[1] * p[0] +
                  (columns[2] * p[next] + columns[3] * p[2 * next]));
    };
    Four sum = rows[0] * along(at - row) + rows[1] * along(at) +
               (rows[2] * along(at + row) + rows[3] * along(at + 2 * row));
    if (std::isnan(sum[0])) {
      float mass = 0;
      sum.setZero();
      for (const Point step : {Point{0, 0}, {0, 1}, {1, 0}, {1, 1}})
        if (const Four& value = at[step.y * row + step.x * next]; !std::isnan(value[0])) {
          const float weight = (step.y ? down : 1 - down) * (step.x ? across : 1 - across);
          sum += weight * value, mass += weight;
        }
      sum /= mass;
    }
    packs[k] = sum;
  }
}

Image<float> Sheet::luma(int level) const {
  Image<float> plane = level ? halved(luma_) : Image<float>(luma_, luma_.box);
  for (int k = 1; k < level; ++k) plane = halved(plane);
  return plane;
}

}  // namespace patchmend
