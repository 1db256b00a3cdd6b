#include "guide/encoding.hpp"

#include <array>

#include "core/morphology.hpp"
#include "simd/kernels.hpp"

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

// This many pixels of the guide are made at once.
constexpr int kBatch = 128;

// Makes stretches of a guide: first each channel's grey steps, and from those the bytes.
class Painter {
 public:
  Painter(const Raster& pixels, const GuideEncoding& encoding, int halvings, GuideLevel& level)
      : pixels_(pixels),
        encoding_(encoding),
        level_(level),
        channels_(pixels.channels),
        side_(1 << halvings),
        bytes_(encoding.keeps_bytes(pixels)),
        values_(bytes_ ? 0 : size_t(kBatch * side_ * channels_)),
        rounded_(values_.size()),
        sums_(halvings ? size_t(kBatch * side_ * channels_) : 0),
        upper_(sums_.size()),
        brightest_(int(std::max_element(&encoding.mix[0], &encoding.mix[size_t(channels_)]) -
                       &encoding.mix[0])) {}

  void paint(Point first, int count) {
    static const LabTables lab;
    side_ > 1 ? read_blocks(first, count) : read_pixels(first, count);
    uint32_t colours[kBatch];
    kernels().mix_channels(planes_[0], kBatch, channels_, encoding_.mix.data(), count, colours);
    if (encoding_.lab)
      for (int x = 0; x < count; ++x) lab.convert(reinterpret_cast<uint8_t*>(colours + x));
    uint8_t* out = level_.guide.at(first);
    if (level_.guide.channels == 4) return void(std::memcpy(out, colours, 4 * size_t(count)));
    for (int x = 0; x < count; ++x) {
      const uint64_t pixel = colours[x] | uint64_t{1} << 56;
      std::memcpy(out + 8 * x, &pixel, 8);
    }
  }

 private:
  void read_pixels(Point first, int count) {
    if (bytes_)
      return kernels().split_channels(pixels_.as_uint8(first), channels_, count, planes_[0],
                                      kBatch);
    pixels_.read(first, values_.data(), count);
    for (int c = 0; c < channels_; ++c)
      for (int x = 0; x < count; ++x)
        planes_[c][x] = encoding_.grey_steps(values_[size_t(x * channels_ + c)], c);
  }

  // The grey steps of some of the picture's pixels, as bytes. They last until the next call.
  const uint8_t* row(Point first, int count) {
    if (bytes_) return pixels_.as_uint8(first);
    pixels_.read(first, values_.data(), count);
    for (int c = 0; c < channels_; ++c)
      for (int i = c; i < count * channels_; i += channels_)
        rounded_[size_t(i)] = uint8_t(encoding_.grey_steps(values_[size_t(i)], c) + 0.5f);
    return rounded_.data();
  }

  // A block that the picture's edge cuts short has its last row and column repeated.
  void read_blocks(Point first, int count) {
    const Box area = Box{first.y, first.x, first.y + 1, first.x + count} * side_ & pixels_.box;
    const int length = area.width() * channels_, pitch = side_ * channels_;
    uint16_t* sums = sums_.data();
    std::fill_n(sums, length, 0);
    for (int k = 0; k < side_; ++k) {
      const uint8_t* greys =
          row({std::min(area.top + k, area.bottom - 1), area.left}, area.width());
      kernels().add_bytes(greys, length, sums);
      if (k == 0) std::copy_n(greys, length, upper_.data());
      if (k == 1) measure_grain(upper_.data(), greys, area.width(), level_.grain.at(first));
    }
    for (int i = length; i < count * pitch; ++i) sums[i] = sums[i - channels_];
    kernels().block_means(sums, channels_, side_, count, planes_[0], kBatch);
  }

  // From the first two pixels of each block's first two rows.
  void measure_grain(const uint8_t* upper, const uint8_t* lower, int width, uint8_t* grain) const {
    for (int x = 0; x < width; x += side_) {
      const int left = x * channels_ + brightest_, right = left + (x + 1 < width ? channels_ : 0);
      *grain++ =
          uint8_t((std::abs(upper[left] - upper[right]) + std::abs(lower[left] - lower[right]) +
                   std::abs(upper[left] - lower[left]) + std::abs(upper[right] - lower[right])) /
                  4);
    }
  }

  const Raster& pixels_;
  const GuideEncoding& encoding_;
  GuideLevel& level_;
  const int channels_, side_;
  const bool bytes_;
  Buffer<double> values_;
  Buffer<uint8_t> rounded_;
  Buffer<uint16_t> sums_;
  Buffer<uint8_t> upper_;
  const int brightest_;  // the channel that counts most in the guide's first byte
  float planes_[Raster::kMostChannels][kBatch];
};

}  // namespace

bool GuideEncoding::keeps_bytes(const Raster& pixels) const {
  return pixels.as_uint8(pixels.box.corner()) &&
         std::count(low.begin(), low.end(), 0) == pixels.channels &&
         std::count(scale.begin(), scale.end(), 1) == pixels.channels;
}

void paint_guide(Context& context, const Raster& pixels, const GuideEncoding& encoding,
                 int halvings, GuideLevel& level) {
  const Box box = level.state.box;
  if (halvings) level.grain = Image<uint8_t>(box);
  const int rows = 1 + (1 << 15 >> halvings) / box.width();
  context.parallel_ranges(0, box.bottom, rows, [&](ptrdiff_t top, ptrdiff_t bottom) {
    Painter painter(pixels, encoding, halvings, level);
    for (int y = int(top); y < bottom; ++y) {
      std::fill_n(level.guide.at({y, 0}), level.guide.stride(), 0);
      each_stretch(level.state, kKnown, y, [&](Point first, int length) {
        for (int x = 0; x < length; x += kBatch)
          painter.paint(first + Point{0, x}, std::min(kBatch, length - x));
      });
    }
  });
}

}  // namespace patchmend
