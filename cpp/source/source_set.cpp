#include "source/source_set.hpp"

namespace patchmend {

SourceSet::SourceSet(Context& context, std::vector<GuideView> guides, const Original* original)
    : levels_(std::move(guides)), original_(original) {
  const int block = coarsest() > finest();
  const GuideView from = (*this)[coarsest() - block];
  const Box box = from.state.box;
  table_ = std::make_shared<Image<Pixel>>(box);
  context.parallel_rows(0, box.bottom - block, box.width(), [&](int y) {
    for (int x = 0; x < box.right - block; ++x)
      if (const Point p{y, x}; from.state[p] & kSource)
        (*table_)[p] = block ? block_mean(from, from.state.index(p)) : pixel_at(from.guide, p);
  });
}

SourceView::SourceView(const SourceSet& sources, int level, const Transform& transform)
    : from_(sources[std::max(level - 1, sources.finest())]),
      table_(sources.table(level)),
      original_(level < sources.finest() ? &sources.original() : nullptr),
      block_(level > sources.finest()),
      rows_(unsigned(original_ ? original_->frame.bottom : from_.state.box.bottom - block_)),
      columns_(unsigned(original_ ? original_->frame.right : from_.state.box.right - block_)),
      exact_(transform.exact()),
      map_(Transform::scaling(1 + block_, 1 + block_, {0, 0}) * transform.at_level(level)),
      step_{int(transform.m[0] < 0 ? -1 : 1) * (1 + block_),
            int(transform.m[4] < 0 ? -1 : 1) * (1 + block_)},
      start_(map_(Point{}).rounded()) {}

}  // namespace patchmend
