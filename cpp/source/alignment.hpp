// Adjusts a transform until the source that it shows agrees with some pixels of the picture.
#pragma once

#include "source/source_set.hpp"

namespace patchmend {

// This stands for the level of alignment of a transform that has not been aligned.
inline constexpr int kNever = 32;

// What should be seen at some pixels of one level.
class Template {
 public:
  static constexpr size_t kMostSamples = 384;

  struct Sample {
    Point at;
    Pixel pixel;
    float weight;
  };
  using Samples = std::vector<Sample>;

  // Keeps at most `most` of the samples, drawn evenly by their weights.
  Template(const SourceSet& sources, int level, const Samples& samples, size_t most = kMostSamples);

  size_t size() const { return size_; }

  // The weighted mean squared distance over the pixels that show a source, times one plus `unseen`
  // times the share of those that do not. It is infinite if too few do.
  float ssd(const Transform& transform, float unseen) const;
  // The share of the weight that is moved by less than `distance` pixels of the level.
  float share_unmoved(const Transform& transform, double distance) const;
  // Moves the source while that lowers the SSD: by steps of `longest` full-size pixels, then of
  // half that and so on down to `shortest`, at most `most_steps` of each length.
  Transform descend(Transform transform, int longest, int shortest, int most_steps,
                    float unseen) const;
  // The homography that Lucas-Kanade finds on the brightness, with robust weights. `stiffness`
  // holds it to the shape that it starts with.
  Transform warp(const Transform& start, int iterations, float stiffness) const;
  // How alike the gradients of the picture and of the source are at the samples: 1 if they are
  // equal, and 0 if unrelated or too little can be seen. The samples' neighbours must be known.
  float correlation(const Transform& transform) const;

 private:
  // Filled up to a multiple of eight with samples that have no weight.
  int padded() const { return int(pixels_.size()); }

  const SourceSet& sources_;
  int level_;
  size_t size_ = 0;
  float total_ = 0;  // of the weights
  std::vector<float> y_, x_, weights_;
  std::vector<Pixel> pixels_;
};

}  // namespace patchmend
