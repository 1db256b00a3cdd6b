#include "patch/guide.hpp"

#include <array>
#include <numeric>
#include <stdexcept>

namespace patchmend {
namespace {

uint8_t to_byte(float value) { return uint8_t(std::min(std::max(value, 0.f), 255.f) + 0.5f); }

class LabTables {
 public:
  LabTables() {
    for (size_t i = 0; i < linear_.size(); ++i) {
      const double v = double(i) / 255;
      linear_[i] = float(v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4));
    }
    for (size_t i = 0; i < curve_.size(); ++i) {
      const double t = double(i) / kSteps;
      curve_[i] = float(t > 216.0 / 24389 ? std::cbrt(t) : (t * 24389 / 27 + 16) / 116);
    }
  }

  void convert(uint8_t* pixel) const {
    const float r = linear_[pixel[0]], g = linear_[pixel[1]], b = linear_[pixel[2]];
    const float x = curve(0.433953f * r + 0.376219f * g + 0.189828f * b);  // over D65's white
    const float y = curve(0.212671f * r + 0.715160f * g + 0.072169f * b);
    const float z = curve(0.017758f * r + 0.109477f * g + 0.872765f * b);
    pixel[0] = to_byte(kLabScale * (116 * y - 16));
    pixel[1] = to_byte(kLabScale * (500 * (x - y) + 88));
    pixel[2] = to_byte(kLabScale * (200 * (y - z) + 108));
  }

 private:
  static constexpr int kSteps = 8191;
  float curve(float t) const { return curve_[size_t(t * kSteps + 0.5f)]; }

  std::array<float, 256> linear_;
  std::array<float, kSteps + 1> curve_;
};

template <int kDepth>
void halve_row(Scene fine, int y, View<uint8_t> guide, View<uint8_t> state) {
  const Box box = fine.state.box;
  const int upper = 2 * y, lower = std::min(upper + 1, box.bottom - 1);
  const uint8_t* states[2] = {fine.state.at({upper, 0}), fine.state.at({lower, 0})};
  const uint8_t* pixels[2] = {fine.guide.at({upper, 0}), fine.guide.at({lower, 0})};
  uint8_t* out = guide.at({y, 0});
  uint8_t* out_state = state.at({y, 0});
  for (int x = 0, width = state.box.right; x < width; ++x, out += kDepth) {
    const int left = 2 * x, right = std::min(left + 1, box.right - 1);
    const uint8_t a = states[0][left], b = states[0][right], c = states[1][left],
                  d = states[1][right];
    const int known = (a & kKnown) + (b & kKnown) + (c & kKnown) + (d & kKnown);
    const bool whole = lower > upper && right > left, hole = (a | b | c | d) & kHole;
    out_state[x] = uint8_t(hole ? kHole : (known > 0) | (whole ? a & b & c & d & kSource : 0));
    uint16_t sum[kDepth];  // what is not known is zero
    for (int k = 0; k < kDepth; ++k)
      sum[k] = uint16_t(pixels[0][left * kDepth + k] + pixels[0][right * kDepth + k] +
                        pixels[1][left * kDepth + k] + pixels[1][right * kDepth + k]);
    if (known == 4)
      for (int k = 0; k < kDepth; ++k) out[k] = uint8_t((sum[k] + 1 + (x & 1)) >> 2);
    else
      for (int k = 0; k < kDepth; ++k)
        out[k] = uint8_t(hole || !known ? 0 : (sum[k] + known / 2) / known);
  }
}

}  // namespace

void paint_guide(Context& context, const Raster& pixels, View<const uint8_t> state,
                 const Palette& palette, View<uint8_t> guide) {
  static const LabTables lab;
  constexpr int kBatch = 128;
  const int channels = pixels.channels, width = state.box.width(), depth = guide.channels;
  context.parallel_rows(0, state.box.bottom, width, [&](int y) {
    double values[kBatch * Raster::kMostChannels];
    float scaled[kBatch], mixed[4][kBatch];
    for (int left = 0; left < width; left += kBatch) {
      const int count = std::min(kBatch, width - left);
      pixels.read({y, left}, values, count);
      for (int k = 0; k < 4; ++k)
        std::fill_n(mixed[k], count, palette.mix[k * (channels + 1) + channels]);
      for (int c = 0; c < channels; ++c) {
        const double low = palette.low[c], scale = palette.scale[c];
        for (int x = 0; x < count; ++x)  // in this order of arguments a NaN becomes 0
          scaled[x] =
              float(std::min(255.0, std::max(0.0, (values[x * channels + c] - low) * scale)));
        for (int k = 0; k < 4; ++k)
          if (const float weight = palette.mix[k * (channels + 1) + c]; weight != 0)
            for (int x = 0; x < count; ++x) mixed[k][x] += weight * scaled[x];
      }
      const uint8_t* known = state.at({y, left});
      uint8_t bytes[kBatch][4];
      for (int x = 0; x < count; ++x)
        for (int k = 0; k < 4; ++k) bytes[x][k] = to_byte(mixed[k][x]);
      if (palette.lab)
        for (int x = 0; x < count; ++x) lab.convert(bytes[x]);
      uint8_t* out = guide.at({y, left});
      std::fill_n(out, count * depth, 0);
      for (int x = 0; x < count; ++x) {
        if (!(known[x] & kKnown)) continue;
        std::memcpy(out + x * depth, bytes[x], 4);
        if (depth == 8) out[x * depth + 7] = 1;
      }
    }
  });
}

Sheet halved(Context& context, Scene fine) {
  const Box box{0, 0, (fine.state.box.bottom + 1) / 2, (fine.state.box.right + 1) / 2};
  Sheet coarse(box, fine.guide.channels);
  context.parallel_rows(0, box.bottom, 2 * box.right, [&](int y) {
    (fine.guide.channels == 4 ? halve_row<4> : halve_row<8>)(fine, y, coarse.guide, coarse.state);
  });
  return coarse;
}

void paint_texture(Context& context, Sheet& sheet, int radius, float gain) {
  const int height = sheet.state.box.bottom, width = sheet.state.box.right;
  // Sums of the steepness across, of that down, and the counts of their terms, 16 bits each.
  constexpr uint64_t kOneTerm = uint64_t{1} << 32;
  const auto steepness = [&](int y, uint64_t* row) {
    const int next = std::min(y + 1, height - 1);
    const uint8_t *state = sheet.state.at({y, 0}), *state_below = sheet.state.at({next, 0});
    const uint8_t *pixel = sheet.guide.at({y, 0}), *below = sheet.guide.at({next, 0});
    for (int x = 0; x < width; ++x) {
      const int right = std::min(x + 1, width - 1);
      const uint64_t across = kOneTerm + uint64_t(std::abs(pixel[8 * right] - pixel[8 * x]));
      const uint64_t down = (kOneTerm + uint64_t(std::abs(below[8 * x] - pixel[8 * x]))) << 16;
      row[x] =
          (state[x] & state[right] & kKnown) * across + (state[x] & state_below[x] & kKnown) * down;
    }
  };
  const int side = 2 * radius + 1;
  if (side > 15) throw std::invalid_argument("the texture's radius is at most 7");
  float share[15 * 15 + 1] = {};
  for (int count = 1; count <= side * side; ++count) share[count] = gain / float(count);
  context.parallel_ranges(0, height, 64, [&](ptrdiff_t top, ptrdiff_t bottom) {
    std::vector<uint64_t> rows(size_t(side) * width), columns(size_t(width + side));
    for (int y = int(top) - radius, slot = 0; y < bottom + radius; ++y, slot = (slot + 1) % side) {
      uint64_t *row = &rows[size_t(slot) * width], *column = &columns[size_t(radius)];
      for (int x = 0; x < width; ++x) column[x] -= row[x];
      if (y >= 0 && y < height)
        steepness(y, row);
      else
        std::fill_n(row, width, 0);
      for (int x = 0; x < width; ++x) column[x] += row[x];
      if (y - radius < top) continue;
      uint8_t* pixel = sheet.guide.at({y - radius, 0});
      const uint8_t* state = sheet.state.at({y - radius, 0});
      uint64_t sum = std::accumulate(column, column + radius, uint64_t{0});
      for (int x = 0; x < width; sum -= column[x++ - radius]) {
        sum += column[x + radius];
        if (!(state[x] & kKnown)) continue;
        pixel[8 * x + 4] =
            uint8_t(std::min(255, int(float(uint16_t(sum)) * share[uint16_t(sum >> 32)])));
        pixel[8 * x + 5] =
            uint8_t(std::min(255, int(float(uint16_t(sum >> 16)) * share[sum >> 48])));
      }
    }
  });
}

}  // namespace patchmend
