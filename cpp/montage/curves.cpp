#include "montage/curves.hpp"

#include <complex>

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// An edge has at least this share of the ring's steepest gradient. A smaller share finds fainter
// curves, and texture too.
constexpr float kStrongEdge = 0.5f;
// The ends of a curve may lie kEndReach radii from the anchor, and its sources kSourceReach radii
// from the hole.
constexpr float kEndReach = 2.5f, kSourceReach = 4;
// A rotation's angle has at least this cosine. A larger angle would turn the light around.
constexpr float kLeastTurnCosine = 0.2f;
// The kink that it leaves at an end has at least this cosine.
constexpr float kLeastKinkCosine = 0.95f;
// The source may bend away from a chord's end by this share of the chord's length.
constexpr double kBend = 0.25;
// Up to this many draws are made for each rotation that is wanted, since most fail at once.
constexpr int kDraws = 24;

using Complex = std::complex<double>;

Complex complex(Position p) { return {p.y, p.x}; }

Point sobel(GuideView picture, Point p) {
  const uint8_t* at = picture.guide.at(p);
  const ptrdiff_t row = picture.guide.stride();
  const int falling = at[row + 8] - at[-row - 8], rising = at[-row + 8] - at[row - 8];
  return {2 * (at[row] - at[-row]) + falling - rising, 2 * (at[8] - at[-8]) + falling + rising};
}

}  // namespace

Curves::Curves(Context& context, GuideView picture, const Guess& guess)
    : guess_(guess), numbers_(picture.state.box, 1, -1) {
  const Image<uint8_t> whole = erode(picture.state, kSource, 1);
  int64_t steepest = 0;
  context.each(guess.ring.box, [&](Point p) {
    if (whole[p] && guess.ring[p] > 0) steepest = std::max(steepest, sobel(picture, p).norm2());
  });
  const double least = kStrongEdge * kStrongEdge * double(steepest);
  context.each(whole.box, [&](Point p) {
    if (!whole[p] || guess.to_hole[p] > kSourceReach) return;
    const Point slope = sobel(picture, p);
    if (double(slope.norm2()) <= least) return;
    const double length = std::sqrt(double(slope.norm2()));
    numbers_[p] = int32_t(edgels_.size());
    edgels_.push_back({p, slope.y / length, slope.x / length});
  });
}

// Lays `first` on `to`, and `last` on the edge that lies about a chord further on.
std::optional<Transform> Curves::rotation(const Edgel& first, const Edgel& last,
                                          const Edgel& to) const {
  const auto normal = [](const Edgel& edgel) { return Complex(edgel.y, edgel.x); };
  const auto agree = [&](const Edgel& ours, Complex turn, const Edgel& theirs) {
    return (normal(ours) * turn * std::conj(normal(theirs))).real() > kLeastKinkCosine;
  };
  const Complex rough = normal(to) * std::conj(normal(first)), chord = complex(last.at - first.at);
  if (rough.real() < kLeastTurnCosine) return {};
  const Complex end = complex(to.at) + rough * chord, across = rough * normal(last);
  for (int k = 0, steps = int(2 * kBend * std::sqrt(std::norm(chord))); k <= steps; ++k) {
    const Complex at = end + across * double(k % 2 ? -(k + 1) / 2 : k / 2);
    const int32_t number = numbers_.get(Position{at.real(), at.imag()}.rounded(), -1);
    if (number < 0) continue;
    const Edgel& other = edgels_[size_t(number)];
    Complex turn = complex(other.at - to.at) * std::conj(chord);
    turn /= std::sqrt(std::norm(turn));
    if (!agree(first, turn, to) || !agree(last, turn, other)) continue;
    const Transform full = Transform::from_level(guess_.level);
    const Position from = full(first.at);
    return Transform::shift(full(to.at)) *
           Transform{{turn.real(), -turn.imag(), 0, turn.imag(), turn.real(), 0, 0, 0, 1}} *
           Transform::shift({-from.y, -from.x});
  }
  return {};
}

std::vector<Transform> Curves::rotations(Point anchor, int count, Random random) const {
  std::vector<const Edgel*> ends;
  (Box::around(anchor, int(kEndReach * guess_.radius)) & guess_.ring.box).each([&](Point p) {
    if (guess_.ring[p] > 0 && numbers_[p] >= 0) ends.push_back(&edgels_[size_t(numbers_[p])]);
  });
  std::vector<Transform> found;
  for (int draw = 0; draw < kDraws * count && std::ssize(found) < count && !ends.empty(); ++draw) {
    const Edgel &first = *ends[size_t(random.below(ends.size()))],
                &last = *ends[size_t(random.below(ends.size()))];
    const Point middle{(first.at.y + last.at.y) / 2, (first.at.x + last.at.x) / 2};
    const double along = (last.at.y - first.at.y) * first.x - (last.at.x - first.at.x) * first.y;
    if (!guess_.in_hole[middle] || std::abs(along) < guess_.radius) continue;
    const Edgel& to = edgels_[size_t(random.below(edgels_.size()))];
    if (const auto turned = rotation(first, last, to)) found.push_back(*turned);
  }
  return found;
}

}  // namespace patchmend
