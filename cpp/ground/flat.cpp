#include "ground/flat.hpp"

#include "core/random.hpp"
#include "ground/shading.hpp"
#include "kriging/neighbourhood.hpp"
#include "render/poisson.hpp"

namespace patchmend {
namespace {

using Eigen::Index;

// The margin of kMargin pixels around a part must be flat throughout, and so must kLeastShare of
// the next pixel out. A smaller share lets the tips of neighbouring letters come nearer.
constexpr int kMargin = 2;
constexpr float kLeastShare = 0.8f;
// A part whose margin has fewer pixels than this is too small to judge.
constexpr int64_t kLeastMargin = 72;
// No part that is shorter than this has so many.
constexpr int kLeastLength = 5;
// A long margin is first judged by this many of its pixels.
constexpr int64_t kFirstLook = 512;
// A part that, with its margin, takes up less than this share of its box is a scratch, and is left
// to kriging.
constexpr float kLeastDensity = 0.05f;
// Margins of up to this many pixels are tried. A wider one measures a dome better, and takes
// longer.
constexpr int kWidestMargin = 40;
// Grain is copied in squares of up to kSquare pixels, each from the first of kTrials places at
// which it fits. Larger squares keep coarser grain.
constexpr int kSquare = 16, kTrials = 24;
// A surface is not believed if it passes the margin's colours by more than kMostExcess grey steps.
// One that passes them by less than kLeastExcess is held to them.
constexpr float kMostExcess = 40, kLeastExcess = 3;
// A thin part is left to kriging, which does better, unless something within kThinSight pixels
// differs from the surface by kForeign grey steps.
constexpr float kForeign = 60;
constexpr int kThinSight = 8;
// The membrane is solved with this many multigrid cycles.
constexpr int kCycles = 3;

// Colours in grey steps, counted from those of one pixel so that a single colour stays exact.
class GreySteps {
 public:
  GreySteps(const Raster& pixels, const std::vector<double>& scale, Point zero)
      : pixels_(pixels), scale_(scale), zero_(scale.size()) {
    pixels.read(zero, zero_.data());
  }

  Colours read(const std::vector<Point>& points) const {
    Colours colours(Index(points.size()), Index(scale_.size()));
    double values[Raster::kMostChannels];
    for (size_t i = 0; i < points.size(); ++i) {
      pixels_.read(points[i], values);
      for (size_t c = 0; c < scale_.size(); ++c)
        colours(Index(i), Index(c)) =
            float(std::clamp((values[c] - zero_[c]) * scale_[c], -1e4, 1e4));
    }
    return colours;
  }
  double value(float steps, size_t c) const { return zero_[c] + steps / scale_[c]; }

 private:
  const Raster& pixels_;
  const std::vector<double>& scale_;
  std::vector<double> zero_;
};

struct Ground {
  Shading shading;
  int width;
};

// The widest margin that is flat, if the part is to be filled from it.
std::optional<Ground> find_ground(const Region& part, const Region& margin, const Region& source,
                                  const GreySteps& steps, Box frame) {
  const Box box = part.box();
  const bool open = (box.grown(1) & frame) != box.grown(1);
  const auto fit = [&](const std::vector<Point>& points) {
    return Shading::fit(points, steps.read(points), box, open);
  };
  const auto within = [&](int width) {
    return part.dilated(width) & source.within(box.grown(width));
  };
  if (margin.area() > 2 * kFirstLook) {
    const std::vector<Point> sample = margin.points(kFirstLook);
    if (!Shading::may_fit(sample, steps.read(sample), box, open)) return {};
  }
  std::optional<Shading> narrow = fit(margin.points());
  if (!narrow) return {};
  const std::vector<Point> next = (within(kMargin + 1) - margin).points();
  if (next.empty() || narrow->share_explained(next, steps.read(next)) < kLeastShare) return {};
  if (!part.eroded(kThinDepth, box.grown(1) & frame).area()) {
    const std::vector<Point> behind = within(kThinSight).points();
    if ((steps.read(behind) - narrow->surface(behind)).cwiseAbs().maxCoeff() < kForeign) return {};
  }
  if (narrow->periodic()) return {};
  const int widest = std::min(kWidestMargin, 4 + std::min(box.height(), box.width()) / 2);
  for (int width = widest; width > kMargin; width /= 2)
    if (std::optional<Shading> wide = fit(within(width).points()); wide && !wide->periodic())
      return Ground{std::move(*wide), width};
  return Ground{std::move(*narrow), kMargin};
}

// For each pixel, where its grain comes from.
std::vector<Point> grain_origins(const Ground& ground, const std::vector<Point>& points, Box box,
                                 Random random) {
  const Shading& shading = ground.shading;
  const auto any = [&] { return shading.points[size_t(random.below(shading.points.size()))]; };
  const int side = std::clamp(ground.width * 2 / 3, 2, kSquare);
  Image<Point> corners({0, 0, box.height() / side + 1, box.width() / side + 1});
  corners.box.each([&](Point k) {
    for (int trial = 0, whole = 0; trial < kTrials && whole < 4; ++trial) {
      corners[k] = any(), whole = 0;
      Box{0, 0, 2, 2}.each(
          [&](Point d) { whole += shading.rows.get(corners[k] + d * (side - 1), -1) >= 0; });
    }
  });
  std::vector<Point> origins;
  for (const Point p : points) {
    const Point q = p - box.corner();
    const Point from = corners[{q.y / side, q.x / side}] + Point{q.y % side, q.x % side};
    origins.push_back(shading.rows.get(from, -1) >= 0 ? from : any());
  }
  return origins;
}

void add_membrane(Context& context, const Shading& shading, const std::vector<Point>& points,
                  Colours& colours) {
  if (shading.ripple.isZero(0) && shading.grain.isZero(0)) return;
  std::vector<float> anchors(points.size());
  Colours pull = Colours::Zero(colours.rows(), colours.cols());
  context.each(points.size(), [&](size_t i) {
    for (const Point step : kNeighbours)
      if (const int32_t k = shading.rows.get(points[i] + step, -1); k >= 0)
        ++anchors[i], pull.row(Index(i)) += shading.ripple.row(k) + shading.grain.row(k) / 2;
  });
  const Poisson poisson(context, points, anchors, 0);
  for (Index first = 0; first < colours.cols(); first += 4) {
    const Index count = std::min<Index>(4, colours.cols() - first);
    Poisson::Values b(points.size(), Eigen::Array4f::Zero());
    for (size_t i = 0; i < b.size(); ++i)
      b[i].head(count) = pull.row(Index(i)).segment(first, count);
    const Poisson::Values membrane = poisson.solve(context, b, kCycles);
    for (size_t i = 0; i < b.size(); ++i)
      colours.row(Index(i)).segment(first, count) += membrane[i].head(count).matrix().transpose();
  }
}

// By channel, the values that the fill may take: the margin's, and what the surface adds to them.
// That does not pass 0, 1 or 255, which may be black or white.
std::optional<std::vector<std::pair<double, double>>> bounds(const Raster& pixels,
                                                             const Shading& shading,
                                                             const Colours& inside,
                                                             const std::vector<double>& scale) {
  std::vector<std::pair<double, double>> found(scale.size(), {HUGE_VAL, -HUGE_VAL});
  double values[Raster::kMostChannels];
  for (const Point p : shading.points) {
    pixels.read(p, values);
    for (size_t c = 0; c < found.size(); ++c)
      found[c] = {std::min(found[c].first, values[c]), std::max(found[c].second, values[c])};
  }
  const Colours around = shading.surface(shading.points);
  for (size_t c = 0; c < found.size(); ++c) {
    auto& [low, high] = found[c];
    const float below = around.col(Index(c)).minCoeff() - inside.col(Index(c)).minCoeff(),
                above = inside.col(Index(c)).maxCoeff() - around.col(Index(c)).maxCoeff();
    if (std::max(below, above) > kMostExcess) return {};
    if (below > kLeastExcess) low = std::max(low - below / scale[c], low >= 0 ? 0 : -HUGE_VAL);
    if (above > kLeastExcess)
      high = std::min(high + above / scale[c], high <= 1 ? 1 : high <= 255 ? 255 : HUGE_VAL);
  }
  return found;
}

// Empty if the part is not in flat ground.
std::optional<CopiedPixels> fill_part(Context& context, const Raster& pixels, const Region& part,
                                      const Region& known, const Region& source,
                                      const std::vector<double>& scale, Random random) {
  const Box box = part.box(), around = box.grown(kMargin);
  const Region margin = part.dilated(kMargin) & known.within(around);
  if (margin.area() < kLeastMargin || (margin - source.within(around)).area() ||
      float(part.area() + margin.area()) < kLeastDensity * float(around.area()))
    return {};
  const GreySteps steps(pixels, scale, margin.points(1)[0]);
  const std::optional<Ground> ground = find_ground(part, margin, source, steps, pixels.box);
  if (!ground) return {};
  const Shading& shading = ground->shading;
  const std::vector<Point> points = part.points();
  Colours colours = shading.surface(points);
  const auto allowed = bounds(pixels, shading, colours, scale);
  if (!allowed) return {};
  add_membrane(context, shading, points, colours);
  const std::vector<Point> origins = grain_origins(*ground, points, box, random);
  CopiedPixels filled(pixels, points.size());
  context.each(points.size(), [&](size_t i) {
    double values[Raster::kMostChannels];
    for (size_t c = 0; c < scale.size(); ++c) {
      const float grain = shading.grain(shading.rows[origins[i]], Index(c));
      values[c] = std::clamp(steps.value(colours(Index(i), Index(c)) + grain, c),
                             (*allowed)[c].first, (*allowed)[c].second);
    }
    filled.place(i, points[i], origins[i]);
    filled.write_or_copy(i, values, origins[i]);
  });
  return filled;
}

}  // namespace

std::pair<Region, CopiedPixels> fill_flat(Context& context, const Raster& pixels,
                                          const Region& hole, const Region& known,
                                          const Region& source, const std::vector<double>& scale,
                                          uint64_t seed) {
  const std::vector<Region> parts = hole.long_parts(kLeastLength).parts();
  std::vector<std::optional<CopiedPixels>> fills(parts.size());
  const ptrdiff_t count = std::ssize(parts);
  context.parallel_ranges(0, count, 1 + count / 256, [&](ptrdiff_t first, ptrdiff_t last) {
    for (size_t i = size_t(first); i < size_t(last); ++i)
      fills[i] = fill_part(context, pixels, parts[i], known, source, scale, Random(seed, i));
  });
  std::vector<Box> runs;
  for (size_t i = 0; i < parts.size(); ++i)
    if (fills[i])
      for (const auto [y, left, right] : parts[i].runs()) runs.push_back({y, left, y + 1, right});
  Region filled(runs);
  CopiedPixels all(pixels, size_t(filled.area()));
  size_t first = 0;
  for (const std::optional<CopiedPixels>& fill : fills)
    if (fill) all.insert(first, *fill), first += fill->size();
  return {std::move(filled), std::move(all)};
}

}  // namespace patchmend
