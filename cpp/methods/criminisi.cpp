#include "methods/criminisi.hpp"

#include <cmath>
#include <tuple>

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// This is added to the data term, so that confidence decides the order on flat ground.
constexpr double kFlat = 1e-3;
// The edge length is 1 at a gradient of this size. That only sets how much kFlat weighs beside it.
constexpr double kEdgeUnit = 32;
// The front's normal is measured over a square of this radius.
constexpr int kNormalRadius = 2;

}  // namespace

bool FillFront::Entry::operator<(const Entry& other) const {
  return std::tie(priority, other.at.y, other.at.x) < std::tie(other.priority, at.y, at.x);
}

FillFront::FillFront(Context& context, GuideView picture, int radius, Order order)
    : picture_(picture), radius_(radius), order_(order), hole_(extent(picture.state, kHole)) {
  const Box area = hole_.grown(2 * radius + kNormalRadius + 2);
  guide_ = Image<uint8_t>(picture.guide, area);
  state_ = Image<uint8_t>(picture.state, area);
  confidence_ = Image<float>(area);
  gradient_ = Image<Gradient>(area);
  priority_ = Image<double>(hole_);
  steps_ = Image<int32_t>(hole_, 1, -1);
  if (order == Order::kOnion) depth_ = distances_to_known(context, picture.state, hole_);
  for (int y = area.top + 1; y < area.bottom - 1; ++y) {
    context.poll();
    const Box row{y, area.left + 1, y + 1, area.right - 1};
    row.each([&](Point p) { confidence_[p] = known(p), total_ += empty(p); });
    measure_gradients(row);
  }
  for (int y = hole_.top; y < hole_.bottom; ++y) {
    context.poll();
    rank({y, hole_.left, y + 1, hole_.right});
  }
  remaining_ = total_;
  cursor_ = hole_.corner();
}

// From known pixels only, or the hole's own outline would be the strongest edge.
void FillFront::measure_gradients(Box area) {
  const auto slope = [&](Point p, Point step) {
    const Point ahead = known(p + step) ? p + step : p, behind = known(p - step) ? p - step : p;
    return int16_t((*guide_.at(ahead) - *guide_.at(behind)) * (ahead == p || behind == p ? 2 : 1));
  };
  area.each([&](Point p) {
    if (known(p)) gradient_[p] = {slope(p, {1, 0}), slope(p, {0, 1})};
  });
}

double FillFront::confidence(Point p) const {
  float sum = 0;
  const Box patch = Box::around(p, radius_) & picture_.state.box;
  patch.each([&](Point q) { sum += confidence_[q]; });
  return sum / double(patch.height() * patch.width());
}

double FillFront::priority(Point p) const {
  if (order_ == Order::kRaster) return 0;
  if (order_ == Order::kOnion) return -std::floor(depth_[p]);

  Point strongest, normal;
  int edge_length = 0, most = 0;
  Box::around(p, radius_).each([&](Point q) {
    const auto [y, x] = gradient_[q];
    edge_length += std::abs(y) + std::abs(x);
    if (y * y + x * x > most) most = y * y + x * x, strongest = {y, x};
  });
  constexpr int kSmooth[] = {1, 4, 6, 4, 1}, kSlope[] = {-1, -2, 0, 2, 1};
  Box::around({kNormalRadius, kNormalRadius}, kNormalRadius).each([&](Point k) {
    if (known(p + k - Point{kNormalRadius, kNormalRadius}))
      normal = normal + Point{kSlope[k.y] * kSmooth[k.x], kSmooth[k.y] * kSlope[k.x]};
  });
  const double across = std::abs(strongest.y * normal.x - strongest.x * normal.y);
  double data = across / (2 * 255 * std::sqrt(double(std::max<int64_t>(normal.norm2(), 1))));
  if (order_ == Order::kEdgeLength)
    data *= edge_length / (2 * kEdgeUnit * (2 * radius_ + 1) * (2 * radius_ + 1));
  if (order_ == Order::kDataTerm) return data;
  return confidence(p) * (data + kFlat);
}

// An entry whose priority has changed since stays in the queue, and is passed over.
void FillFront::rank(Box area) {
  (area & hole_).each([&](Point p) {
    if (!empty(p)) return;
    if (std::none_of(kNeighbours, kNeighbours + 4, [&](Point d) { return known(p + d); })) return;
    front_.push({priority_[p] = priority(p), p});
  });
}

Point FillFront::next() {
  for (; !front_.empty(); front_.pop())
    if (const Entry& top = front_.top(); empty(top.at) && priority_[top.at] == top.priority)
      return top.at;
  while (!empty(cursor_))  // what is left touches nothing known
    if (++cursor_.x == hole_.right) cursor_ = {cursor_.y + 1, hole_.left};
  return cursor_;
}

void FillFront::cut(Point p, MaskedPatch& target) const {
  target.cut(guide_, Box::around(p, radius_), [&](Point q) { return known(q); });
}

std::vector<Point> FillFront::guesses(Point p) const {
  std::vector<Point> found;
  (Box::around(p, radius_) & hole_).each([&](Point q) {
    if (steps_[q] < 0) return;
    const Point guess = p + offsets_[size_t(steps_[q])];
    if (std::find(found.begin(), found.end(), guess) == found.end()) found.push_back(guess);
  });
  return found;
}

void FillFront::fill(Point p, Point exemplar) {
  const float trust = float(confidence(p));
  const Box patch = Box::around(p, radius_);
  patch.each([&](Point q) {
    if (!empty(q)) return;
    std::memcpy(guide_.at(q), picture_.guide.at(q + exemplar - p), 4);
    state_[q] = kHole | kKnown;
    confidence_[q] = trust;
    steps_[q] = int32_t(offsets_.size());
    --remaining_;
  });
  offsets_.push_back(exemplar - p);
  measure_gradients(patch.grown(1));
  rank(patch.grown(std::max(radius_ + 1, kNormalRadius)));
}

std::vector<Point> FillFront::origins() const {
  std::vector<Point> found;
  hole_.each([&](Point p) {
    if (steps_[p] >= 0) found.push_back(p + offsets_[size_t(steps_[p])]);
  });
  return found;
}

std::vector<Point> criminisi(Context& context, GuideView picture, int radius, Order order) {
  ExactSearch search(context, picture, radius);
  FillFront front(context, picture, radius, order);
  for (MaskedPatch target; !front.done(); context.report(front.progress())) {
    const Point p = front.next();
    front.cut(p, target);
    front.fill(p, search.best(target, 1, front.guesses(p))[0].centre);
  }
  return front.origins();
}

}  // namespace patchmend
