#include "source/source_set.hpp"

namespace patchmend {

SourceSet::SourceSet(Context& context, std::vector<GuideView> guides,
                     const EncodedOriginal* original)
    : levels_(std::move(guides)), original_(original) {
  const int block = coarsest() > finest();
  const GuideView from = (*this)[coarsest() - block];
  const Box box = from.state.box;
  table_ =
      std::make_shared<Image<Pixel>>(Image<Pixel>::uncleared(Box{-1, 0, box.bottom, box.right}));
  table_->at({0, 0})[-1] = 0;
  context.parallel_rows(0, box.bottom - block, box.width(), [&](int y) {
    Pixel* row = table_->at({y, 0});
    const ptrdiff_t first = from.state.index({y, 0});
    for (int x = 0, width = box.right - block; x < width; ++x)
      row[x] = block ? block_mean(from, first + x) : source_pixel(from, first + x);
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
      map_(transform.at_level(level, 1 + block_)),
      step_{int(transform.m[0] < 0 ? -1 : 1) * (1 + block_),
            int(transform.m[4] < 0 ? -1 : 1) * (1 + block_)},
      start_(map_(Point{}).rounded()) {}

void SourceView::read(const float* y, const float* x, int count, Pixel* out, Point moved) const {
  if (original_ || from_.state.box.area() > INT32_MAX) {
    for (int i = 0; i < count; ++i) out[i] = (*this)(Point{int(y[i]), int(x[i])} + moved);
    return;
  }
  const Transform map = exact_ ? Transform::scaling(step_.y, step_.x, start_) : map_;
  const Projection projection = to_floats(moved == Point{} ? map : map * Transform::shift(moved),
                                          int(rows_), int(columns_), from_.state.box.right);
  constexpr int kAtOnce = 256;
  int32_t index[kAtOnce];
  for (int first = 0; first < count; first += kAtOnce, out += kAtOnce) {
    const int length = std::min(kAtOnce, count - first);
    kernels().project(projection, y + first, x + first, length, index);
    if (table_)
      for (int i = 0; i < length; ++i) out[i] = table_[index[i]];
    else if (block_)
      for (int i = 0; i < length; ++i) out[i] = index[i] < 0 ? 0 : block_mean(from_, index[i]);
    else
      for (int i = 0; i < length; ++i) out[i] = index[i] < 0 ? 0 : source_pixel(from_, index[i]);
  }
}

Projection to_floats(const Transform& transform, int rows, int columns, int pitch) {
  Projection projection{{}, rows, columns, pitch};
  for (size_t k = 0; k < 9; ++k) projection.m[k] = float(std::clamp(transform.m[k], -1e30, 1e30));
  return projection;
}

}  // namespace patchmend
