#include "motion/features.hpp"

#include <complex>

#include "core/random.hpp"

namespace patchmend {
namespace {

using Place = std::complex<double>;  // x + iy

// A descriptor is a square of this many samples a side.
constexpr int kSide = 8;
// Its samples lie this many pixels of the next level apart.
constexpr double kSpacing = 0.9;
// The finest level gives up to this many corners, and each next one half as many.
constexpr int kCorners = 500;
// A corner's smaller eigenvalue is at least this many squared grey steps a pixel.
constexpr float kLeastCorner = 2;
// A match's squared distance must be below this share of the next best one's.
constexpr float kDistinct = 0.75f;
// RANSAC makes kTrials draws, and needs kLeastAgreeing matches that agree.
constexpr int kTrials = 600;
constexpr int kLeastAgreeing = 6;
// A match agrees within this share of our diagonal, which covers the perspective that a similarity
// leaves out.
constexpr double kTolerance = 0.015;

struct Feature {
  Place at;                                  // in full-size pixels
  std::array<int16_t, kSide * kSide> patch;  // with no mean, and a norm of kNorm
};
constexpr float kNorm = 1024;

struct Match {
  Place ours, theirs;
};

// The smaller eigenvalue of the gradients' products over 3 by 3 pixels.
Image<float> cornerness(const Plane& plane) {
  Image<float> down(plane.box, 1, NAN), across(plane.box, 1, NAN), strength(plane.box, 1, NAN);
  const ptrdiff_t row = plane.stride(), end = plane.box.area() - row - 1;
  for (ptrdiff_t i = row + 1; i < end; ++i) {
    down.data[i] = (plane.data[i + row] - plane.data[i - row]) / 2;
    across.data[i] = (plane.data[i + 1] - plane.data[i - 1]) / 2;
  }
  for (ptrdiff_t i = row + 1; i < end; ++i) {
    float yy = 0, yx = 0, xx = 0;
    for (const ptrdiff_t first : {i - row - 1, i - 1, i + row - 1})
      for (ptrdiff_t k = first; k < first + 3; ++k) {
        const float y = down.data[k], x = across.data[k];
        yy += y * y, yx += y * x, xx += x * x;
      }
    strength.data[i] = (yy + xx - std::sqrt((yy - xx) * (yy - xx) + 4 * yx * yx)) / 2;
  }
  return strength;
}

// The strongest local maximum in each cell of a grid.
std::vector<Point> corners(const Plane& plane, int most) {
  const Image<float> strength = cornerness(plane);
  const Box inner = plane.box.grown(-kSide);
  const int cell = std::max(3, int(std::sqrt(double(plane.box.area()) / most)));
  std::vector<Point> found;
  for (int top = inner.top; top < inner.bottom; top += cell)
    for (int left = inner.left; left < inner.right; left += cell) {
      float best = kLeastCorner;
      std::optional<Point> at;
      (Box{top, left, top + cell, left + cell} & inner).each([&](Point p) {
        bool peak = strength[p] > best;
        for (const Point step : kNeighbours) peak = peak && strength[p] >= strength[p + step];
        if (peak) best = strength[p], at = p;
      });
      if (at) found.push_back(*at);
    }
  return found;
}

// Turned towards the centroid of its brightness. False where it meets an unknown pixel.
bool describe(const Plane& plane, Place at, double spacing, Feature& feature) {
  std::array<float, kSide * kSide> values;
  const auto offset = [](size_t i) {
    return Place(double(i % kSide) - (kSide - 1) / 2.0, double(i / kSide) - (kSide - 1) / 2.0);
  };
  const auto read = [&](Place axis) {
    for (size_t i = 0; i < values.size(); ++i) {
      const Place o = offset(i);
      values[i] = plane.read({at.imag() + axis.real() * o.imag() + axis.imag() * o.real(),
                              at.real() + axis.real() * o.real() - axis.imag() * o.imag()});
    }
  };
  read(spacing);
  Place centroid;
  for (size_t i = 0; i < values.size(); ++i)
    centroid += std::max(0.0, kSide * kSide / 4 - std::norm(offset(i))) * values[i] * offset(i);
  if (!(std::norm(centroid) > 0)) return false;
  read(centroid * (spacing / std::sqrt(std::norm(centroid))));
  float mean = 0, squares = 0;
  for (const float value : values) mean += value / float(values.size());
  for (const float value : values) squares += (value - mean) * (value - mean);
  if (!(squares > 1)) return false;
  const float scale = kNorm / std::sqrt(squares);
  for (size_t i = 0; i < values.size(); ++i) feature.patch[i] = int16_t(scale * (values[i] - mean));
  return true;
}

// Each corner is described once for each of `zooms`.
std::vector<Feature> features(const LumaPyramid& luma, std::initializer_list<double> zooms) {
  std::vector<Feature> found;
  for (int level = luma.finest(), most = kCorners; level < luma.coarsest() && most; ++level) {
    const Transform up = Transform::from_level(level),
                    down = Transform::from_level(level + 1).inverse();
    for (const Point corner : corners(luma[level], most)) {
      const Position at = up(corner), next = down(at);
      Feature feature{{at.x, at.y}, {}};
      for (const double zoom : zooms)
        if (describe(luma[level + 1], {next.x, next.y}, zoom * kSpacing, feature))
          found.push_back(feature);
    }
    most /= 2;
  }
  return found;
}

// Lowe's test: the best must be clearly better than the best at another place.
std::optional<Match> match(const Feature& ours, const std::vector<Feature>& theirs, double apart) {
  int best = 0, second = 0;
  Place at;
  for (const Feature& other : theirs) {
    int product = 0;
    for (size_t i = 0; i < ours.patch.size(); ++i) product += ours.patch[i] * other.patch[i];
    if (product <= second) continue;
    if (std::norm(other.at - at) > apart * apart) second = std::min(best, product);
    if (product > best) best = product, at = other.at;
  }
  const float whole = kNorm * kNorm;
  if (!(whole - float(best) < kDistinct * (whole - float(second)))) return {};
  return Match{ours.at, at};
}

// theirs = factor * ours + shift, by least squares.
struct Similarity {
  explicit Similarity(const std::vector<Match>& matches) {
    Place from, to, product;
    double spread = 0;
    for (const Match& m : matches) from += m.ours, to += m.theirs;
    from /= double(matches.size()), to /= double(matches.size());
    for (const Match& m : matches)
      product += (m.theirs - to) * std::conj(m.ours - from), spread += std::norm(m.ours - from);
    factor = product / spread, shift = to - factor * from;
  }
  std::vector<Match> agreeing(const std::vector<Match>& matches, double tolerance) const {
    std::vector<Match> found;
    for (const Match& m : matches)
      if (std::norm(factor * m.ours + shift - m.theirs) < std::norm(factor * tolerance))
        found.push_back(m);
    return found;
  }

  Place factor, shift;
};

}  // namespace

std::optional<Transform> register_by_features(Context& context, const LumaPyramid& ours,
                                              const LumaPyramid& theirs) {
  std::vector<Feature> own, other;
  context.side_by_side([&] { own = features(ours, {1}); },
                       [&] { other = features(theirs, {1, std::sqrt(2.0)}); });
  const auto tolerance = [](const LumaPyramid& luma) {
    const Box box = luma[luma.finest()].box;
    return std::max(2.0, kTolerance * Position{0, 0}.distance(Point{box.height(), box.width()})) *
           (1 << luma.finest());
  };
  std::vector<std::optional<Match>> tried(own.size());
  context.parallel_ranges(0, std::ssize(own), 64, [&](ptrdiff_t first, ptrdiff_t last) {
    for (size_t i = size_t(first); i < size_t(last); ++i)
      tried[i] = match(own[i], other, tolerance(theirs));
  });
  std::vector<Match> matches, best;
  for (const auto& found : tried)
    if (found) matches.push_back(*found);
  if (matches.size() < kLeastAgreeing) return {};

  Random random(0);
  const auto drawn = [&] { return matches[size_t(random.below(matches.size()))]; };
  for (int trial = 0; trial < kTrials; ++trial) {
    std::vector<Match> found = Similarity({drawn(), drawn()}).agreeing(matches, tolerance(ours));
    if (found.size() > best.size()) best = std::move(found);
  }
  if (best.size() < kLeastAgreeing) return {};
  const auto [factor, shift] = Similarity(best);
  return Transform{{factor.real(), factor.imag(), shift.imag(), -factor.imag(), factor.real(),
                    shift.real(), 0, 0, 1}};
}

}  // namespace patchmend
