// The hole at one level as a patchwork of transformed sources, improved by expansion moves
// (Kwatra et al., "Graphcut Textures", 2003; Agarwala et al., "Interactive Digital Photomontage",
// 2004). The energy is the sum of the pixels' data costs and, for neighbours p and q that show
// different views a and b, of
//
//   seam(p, q) = f(|a(p) - b(p)|) + f(|a(q) - b(q)|),   f(d) = length + d + d^2 / knee
//
// The known picture is a view too. Where a view shows nothing across the seam, its own pixel
// stands in. The data cost includes what a view is charged for breaking a line.
#pragma once

#include "source/alignment.hpp"
#include "source/source_map.hpp"
#include "structure/line_term.hpp"

namespace patchmend {

using Label = int32_t;
// What is no view: a known pixel, one that is neither known nor in the hole, and one to be filled.
inline constexpr Label kPicture = -1, kAbsent = -2, kEmpty = -3;

// Costs are whole numbers, and one grey step is this many of them.
inline constexpr float kCostUnit = 16;

// These are the formula's `length` and `knee`, in grey steps. More length gives straighter seams,
// and a lower knee goes further around an edge.
inline constexpr float kLength = 1.1f;
inline constexpr float kKnee = 26;
// A seam on the hole's boundary has this weight. A higher one fits the picture before the other
// pieces.
inline constexpr float kBoundaryWeight = 1;

// f, of a distance in cost units.
inline int32_t seam_cost(float distance) {
  return int32_t(kLength * kCostUnit + distance * (1 + distance * (1 / (kKnee * kCostUnit))));
}
inline int32_t seam_cost(Pixel a, Pixel b) {
  return seam_cost(std::sqrt(float(squared_distance(a, b))) * kCostUnit);
}
// The same for many pairs, a multiple of eight, with the distances rounded up.
inline void seam_costs(const Pixel* a, const Pixel* b, int count, int32_t* out) {
  kernels().pixel_costs(a, b, count, {kCostUnit, kLength * kCostUnit, 1 / (kKnee * kCostUnit)},
                        out);
}

class Montage {
 public:
  // All of the hole is empty. The montage reaches `margin` pixels around it. `lines` may be null.
  Montage(Context& context, const SourceSet& sources, int level, int margin,
          std::shared_ptr<const Lines> lines);
  // A part of the original, whose hole lies at least a pixel inside the box of `state`.
  Montage(const SourceSet& sources, View<const uint8_t> state);

  // A transform that was aligned at some level is not aligned again at a coarser one.
  // A view pays for a line that was found by its `liability`, from 0 to 1, or by as much as it
  // misses the lines where they are known.
  Label add(const Transform& transform, int aligned_at = kNever, float liability = 1);
  float liability(Label label) const { return liabilities_[size_t(label)]; }
  float charged(Label label) const { return charged_[size_t(label)]; }
  int aligned_at(Label label) const { return aligned_at_[size_t(label)]; }
  // The pixels of the label must be set again afterwards.
  void replace(Label label, const Transform& transform);
  const Transform& transform(Label label) const { return transforms_[size_t(label)]; }
  const SourceView& view(Label label) const { return views_[size_t(label)]; }
  Label views() const { return Label(views_.size()); }

  // Leaves p empty if the view shows nothing there.
  void set(Point p, Label label, int32_t cost = 0) {
    shown[p] = view(label)(p);
    labels[p] = shown[p] ? label : kEmpty;
    costs[p] = cost + line_cost(label, p);
  }
  const LineTerm* line_term() const { return lines ? &(*lines)[level] : nullptr; }
  int32_t line_cost(Label label, Point p) const {
    return lines && line_term()->covers(p)
               ? int32_t(kCostUnit * line_term()->cost(view(label), p, charged_[size_t(label)]))
               : 0;
  }
  bool in_hole(Point p) const { return labels[p] >= 0 || labels[p] == kEmpty; }
  // What p's view shows at its neighbour q.
  Pixel across(Point p, Point q) const {
    const Pixel pixel = labels[p] >= 0 ? view(labels[p])(q) : 0;
    return pixel ? pixel : shown[p];
  }
  int32_t seam(Point p, Point q) const;
  SourceMap source_map() const { return {Image<Label>(labels, labels.box), transforms_}; }

  SourceSet sources;
  int level;
  Box hole;
  Image<Label> labels;
  Image<Pixel> shown;
  Image<int32_t> costs;  // of the data
  std::shared_ptr<const Lines> lines;

 private:
  float charged_share(Label label) const;

  std::vector<Transform> transforms_;
  std::vector<SourceView> views_;
  std::vector<int> aligned_at_;
  std::vector<float> liabilities_, charged_;
};

}  // namespace patchmend
