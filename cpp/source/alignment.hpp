// Adjusts a transform until the source that it shows agrees with some pixels of the picture.
#pragma once

#include "source/source_set.hpp"

namespace patchmend {

// In place of the level at which a transform was aligned.
inline constexpr int kNever = 32;

// What should be seen at some pixels of one level.
class Template {
 public:
  Template(const SourceSet& sources, int level) : sources_(sources), level_(level) {}

  void add(Point p, Pixel pixel, float weight) { samples_.push_back({p, pixel, weight}); }
  size_t size() const { return samples_.size(); }
  // Keeps at most so many, drawn evenly by their weights.
  void resample(size_t most);

  // The weighted mean squared distance over the pixels that show a source, times one plus `unseen`
  // times the share of those that do not. It is infinite if too few do.
  float ssd(const Transform& transform, float unseen) const;
  // The share of the weight that is moved by less than `distance` pixels of the level.
  float share_unmoved(const Transform& transform, double distance) const;
  // Moves the source while that lowers the SSD: by steps of `longest` full-size pixels, then of
  // half that and so on down to `shortest`, at most `most_steps` of each length.
  Transform descend(Transform transform, int longest, int shortest, int most_steps,
                    float unseen) const;
  // Gauss-Newton steps on the brightness over all homographies, with an offset in brightness and
  // robust weights (Lucas and Kanade, 1981; Baker and Matthews, 2004). `stiffness` holds it to
  // the shape that it starts with.
  Transform lucas_kanade(const Transform& start, int iterations, float stiffness) const;
  // How alike the gradients of the picture and of the source are at the samples: 1 if they are
  // equal, and 0 if unrelated or too little can be seen. The samples' neighbours must be known.
  float correlation(const Transform& transform) const;

 private:
  struct Sample {
    Point at;
    Pixel pixel;
    float weight;
  };

  const SourceSet& sources_;
  int level_;
  std::vector<Sample> samples_;
};

}  // namespace patchmend
