#include "montage/sketching.hpp"

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// Colours are sorted into bins of 2^kBin grey steps a side.
constexpr int kBin = 4;

// A rough picture has no texture. So each colour gets that which the source has with that colour.
class UsualTextures {
 public:
  explicit UsualTextures(GuideView picture) : sums_(1 << 3 * (8 - kBin), Eigen::Array4f::Zero()) {
    for (const Point p : spread_points(picture.state, kSource)) {
      const uint8_t* pixel = picture.guide.at(p);
      const Eigen::Array4f one(pixel[4], pixel[5], pixel[6], 1);
      sums_[bin(pixel)] += one, all_ += one;
    }
  }
  void complete(uint8_t* pixel) const {
    const Eigen::Array4f sum = sums_[bin(pixel)] + all_ / all_[3];
    for (int k = 0; k < 4; ++k) pixel[4 + k] = uint8_t(sum[k] / sum[3] + 0.5f);
  }

 private:
  static size_t bin(const uint8_t* pixel) {
    return size_t((pixel[0] >> kBin << (8 - kBin) | pixel[1] >> kBin) << (8 - kBin) |
                  pixel[2] >> kBin);
  }

  std::vector<Eigen::Array4f> sums_;
  Eigen::Array4f all_ = Eigen::Array4f::Zero();
};

}  // namespace

Sketch make_sketch(const SourceSet& sources, int level, const Lines* lines,
                   View<const uint8_t> rough, View<const float> opacity) {
  const GuideView picture = sources[level];
  Sketch sketch(extent(picture.state, kHole));
  if (!opacity.box.empty()) {
    const UsualTextures textures(picture);
    (sketch.shares.box & opacity.box).each([&](Point p) {
      if (!(picture.state[p] & kHole)) return;
      std::memcpy(sketch.pixels.at(p), rough.at(p), 4), textures.complete(sketch.pixels.at(p));
      sketch.shares[p] = sketch.guessed[p] = opacity[p];
    });
  }
  if (lines)
    (*lines)[level].each_profile_pixel([&](Point p, Pixel pixel, float confidence) {
      if (confidence < sketch.guessed[p]) return;
      std::memcpy(sketch.pixels.at(p), &pixel, 8), sketch.shares[p] = confidence;
    });
  return sketch;
}

}  // namespace patchmend
