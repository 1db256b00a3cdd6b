#include "montage/montage.hpp"

#include "core/morphology.hpp"

namespace patchmend {

Montage::Montage(Context& context, const SourceSet& source_set, int at_level, int margin,
                 std::shared_ptr<const Lines> to_carry)
    : sources(source_set),
      level(at_level),
      hole(extent(source_set[at_level].state, kHole)),
      labels(Image<Label>::uncleared(hole.grown(margin))),
      shown(Image<Pixel>::uncleared(labels.box)),
      costs(Image<int32_t>::uncleared(labels.box)),
      lines(std::move(to_carry)) {
  const GuideView picture = sources[level];
  context.parallel_each(labels.box, 2, [&](Point p) {
    const uint8_t state = picture.state.get(p);
    labels[p] = state & kKnown ? kPicture : state & kHole ? kEmpty : kAbsent;
    shown[p] = state & kKnown ? pixel_at(picture.guide, p) : 0;
    costs[p] = 0;
  });
}

Montage::Montage(const SourceSet& source_set, View<const uint8_t> state)
    : sources(source_set),
      level(0),
      hole(extent(state, kHole)),
      labels(state.box, 1, kAbsent),
      shown(labels.box),
      costs(hole) {
  state.box.each([&](Point p) {
    if (state[p] & kHole) labels[p] = kEmpty;
    if (state[p] & kKnown) labels[p] = kPicture, shown[p] = sources.original().encoded(p);
  });
}

Label Montage::add(const Transform& transform, int aligned_at, float liability) {
  aligned_at_.push_back(aligned_at), liabilities_.push_back(liability);
  transforms_.push_back(transform);
  views_.emplace_back(sources, level, transform);
  charged_.push_back(charged_share(views() - 1));
  return views() - 1;
}

void Montage::replace(Label label, const Transform& transform) {
  transforms_[size_t(label)] = transform;
  views_[size_t(label)] = SourceView(sources, level, transform);
  charged_[size_t(label)] = charged_share(label);
}

float Montage::charged_share(Label label) const {
  const float own = liability(label);
  return lines && own < 1 ? std::max(own, line_term()->miss(view(label))) : own;
}

int32_t Montage::seam(Point p, Point q) const {
  if (labels[p] == labels[q] || !shown[p] || !shown[q]) return 0;
  if (labels[p] == kPicture) std::swap(p, q);
  const int32_t at_q = seam_cost(across(p, q), shown[q]);
  return labels[q] == kPicture ? int32_t(2 * kBoundaryWeight * at_q)
                               : at_q + seam_cost(shown[p], across(q, p));
}

}  // namespace patchmend
