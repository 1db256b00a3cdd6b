#include "video/samples.hpp"

namespace patchmend {
namespace {

// There are up to this many points in the hole, and as many around it. More choose a little better.
constexpr int kSamples = 96;
// A speck has fewer: one for each kPixelsPerSample of its own, but at least kFewestSamples.
constexpr int kPixelsPerSample = 8, kFewestSamples = 24;
// Those around it lie from kInner to kOuter pixels of the fine level away. Nearer to the hole, the
// coarse brightness is not known.
constexpr int kInner = 4, kOuter = 12;
// A point around the hole says a quarter as much about one that is this many such pixels away.
constexpr float kNear = 10;
// A move is trusted half if the brightness differs by kTrusted grey steps, and by kHiddenTrust if
// it ends where nothing is known.
constexpr float kTrusted = 10, kHiddenTrust = 0.3f;
// A view is expected to have the squared error of the brightness nearby, plus this share of a
// spatial fill's variance times the root of its distance in frames.
constexpr float kByDistance = 0.03f;
// Where it shows less than kLeastShown of the points nearby, that error is not known. It is then
// taken to be kUnseenError times a spatial fill's.
constexpr float kLeastShown = 0.05f, kUnseenError = 0.2f;

int64_t count_for(const Site& site) {
  return std::clamp<int64_t>(int64_t(site.hole_area) / kPixelsPerSample, kFewestSamples, kSamples);
}

}  // namespace

Samples::Samples(const Site& site)
    : points(site.hole.points(count_for(site))),
      in_hole(points.size()),
      site_(site),
      level_(std::min(site.cell_level, site.frame.luma.coarsest())) {
  const int level = site.fine_level;
  const Region band = site.hole.dilated(kOuter << level) - site.hole.dilated(kInner << level);
  for (const Point p : band.within(site.frame.pixels.box).points(count_for(site)))
    if (const float value = brightness(site.frame, p, Four::Zero()); !std::isnan(value))
      points.push_back(p), ours_.push_back(value);
  const Box box = site.near.box();
  middle_ = {(box.top + box.bottom) / 2, (box.left + box.right) / 2};
  unit_ = 2 / float(std::max(box.height(), box.width()));
  nearness_.resize(Eigen::Index(in_hole), Eigen::Index(ours_.size()));
  const float soft = kNear * kNear * float(1 << 2 * level);
  for (size_t i = 0; i < in_hole; ++i) {
    spatial_variances.push_back(site.spatial_variance[points[i] >> site.cell_level]);
    auto row = nearness_.row(Eigen::Index(i));
    for (size_t j = 0; j < ours_.size(); ++j) {
      const float root = soft / (soft + float((points[i] - points[in_hole + j]).norm2()));
      row[Eigen::Index(j)] = root * root;
    }
    row /= row.sum();
  }
}

float Samples::brightness(const Footage& frame, Point p, const Four& move) const {
  return brightness_at(frame.luma, level_, move + four(float(p.y), float(p.x)));
}

Eigen::ArrayXf Samples::errors(const FrameView& view, const Moves& moves) const {
  const float gain = view.luma_gain(site_.frame);
  Eigen::ArrayXf found(ours_.size());
  for (size_t j = 0, i = in_hole; j < ours_.size(); ++j, ++i)
    found[Eigen::Index(j)] = ours_[j] - gain * brightness(view.frame, points[i], moves[i]);
  return found;
}

std::vector<float> Samples::trust(const FrameView& view, const Moves& moves) const {
  std::vector<float> trusts;
  for (const float error : Eigen::ArrayXf(errors(view, moves) / kTrusted))
    trusts.push_back(std::isnan(error) ? kHiddenTrust : 1 / (1 + error * error));
  return trusts;
}

std::vector<float> Samples::worth(const FrameView& view, const Moves& moves, float discount) const {
  Eigen::ArrayXf around = errors(view, moves);
  const Eigen::ArrayXf shown = (around == around).cast<float>();
  around = (around == around).select(around, 0);
  around -= shown * (around.sum() / (shown.sum() + 1e-6f));  // colours will be matched
  const Eigen::VectorXf error = nearness_ * around.abs().matrix().eval(),
                        support = nearness_ * shown.matrix();
  const Footage& frame = view.frame;
  const float by_distance = discount * kByDistance * std::sqrt(float(std::abs(view.distance)));
  std::vector<float> worths(in_hole);
  for (size_t i = 0; i < in_hole; ++i) {
    const float spatial = spatial_variances[i],
                typical =
                    (error[Eigen::Index(i)] + kLeastShown * std::sqrt(kUnseenError * spatial)) /
                    (support[Eigen::Index(i)] + kLeastShown),
                variance = typical * typical + by_distance * spatial;
    const Point at =
        Position(float(points[i].y) + moves[i][kDown], float(points[i].x) + moves[i][kAcross])
            .rounded();
    if (frame.source.run_at(at))
      worths[i] = 1 / variance;
    else if (frame.is_filled() && frame.hole.run_at(at))
      worths[i] = 1 / (variance +
                       discount * view.gain * view.gain * frame.variances[at >> frame.cell_level]);
  }
  return worths;
}

}  // namespace patchmend
