#include "guide/encoding.hpp"

#include <array>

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

}  // namespace

void paint_guide(Context& context, const Raster& pixels, View<const uint8_t> state,
                 const GuideEncoding& encoding, View<uint8_t> guide) {
  static const LabTables lab;
  constexpr int kBatch = 128;
  const int channels = pixels.channels, width = state.box.width(), bytes_per_pixel = guide.channels;
  context.parallel_rows(0, state.box.bottom, width, [&](int y) {
    double values[kBatch * Raster::kMostChannels];
    float scaled[kBatch], mixed[4][kBatch];
    for (int left = 0; left < width; left += kBatch) {
      const int count = std::min(kBatch, width - left);
      pixels.read({y, left}, values, count);
      for (int k = 0; k < 4; ++k)
        std::fill_n(mixed[k], count, encoding.mix[k * (channels + 1) + channels]);
      for (int c = 0; c < channels; ++c) {
        const double low = encoding.low[c], scale = encoding.scale[c];
        for (int x = 0; x < count; ++x)  // in this order of arguments a NaN becomes 0
          scaled[x] =
              float(std::min(255.0, std::max(0.0, (values[x * channels + c] - low) * scale)));
        for (int k = 0; k < 4; ++k)
          if (const float weight = encoding.mix[k * (channels + 1) + c]; weight != 0)
            for (int x = 0; x < count; ++x) mixed[k][x] += weight * scaled[x];
      }
      const uint8_t* known = state.at({y, left});
      uint8_t bytes[kBatch][4];
      for (int x = 0; x < count; ++x)
        for (int k = 0; k < 4; ++k) bytes[x][k] = to_byte(mixed[k][x]);
      if (encoding.lab)
        for (int x = 0; x < count; ++x) lab.convert(bytes[x]);
      uint8_t* out = guide.at({y, left});
      std::fill_n(out, count * bytes_per_pixel, 0);
      for (int x = 0; x < count; ++x) {
        if (!(known[x] & kKnown)) continue;
        std::memcpy(out + x * bytes_per_pixel, bytes[x], 4);
        if (bytes_per_pixel == 8) out[x * bytes_per_pixel + 7] = 1;
      }
    }
  });
}

}  // namespace patchmend
