#include "video/choice.hpp"

#include "video/layers.hpp"

namespace patchmend {
namespace {

// At most this many layers are tried for a view.
constexpr int kMostLayers = 3;
// A route goes where the paths do if it ends within this many pixels of the fine level from them,
// on average. The paths are then not tried, since the simpler route has less noise.
constexpr float kSameRoute = 0.7f;
// A route is chosen only if it lowers the variance by this share, on average over the hole.
constexpr float kLeastGain = 0.04f;
// A view that the last frame used counts as this many times better, so that the fill is steady.
constexpr float kLoyalty = 1.2f;
// A route that is no better than those chosen still counts this much, since a mean has less noise.
constexpr float kAgain = 0.2f;
// What is chosen in the other direction of time counts this much against a route. The errors of
// past and future partly cancel, so it is less than 1.
constexpr float kOtherWay = 0.5f;
// A spatial fill is counted as if it were chosen already, with this share of its worth.
constexpr float kSpatialWorth = 0.3f;
// The camera stands still if it moves the samples by less than kStill pixels of the fine level, on
// average. A fill then has no rival but what passes by, and its variance counts kStillDiscount
// times. So it stays in place beside a passer-by, and comes back after it.
constexpr float kStill = 0.5f, kStillDiscount = 0.1f;
// A mark that is gone in the frames beside ours, as dust is, is filled from within this many frames
// if it is at most kFleetingDepth pixels of the fine level deep. The others add little but time.
constexpr int kFleetingReach = 2, kFleetingDepth = 8;
// It gets at most this many routes.
constexpr size_t kFleetingRoutes = 3;
// It is not gone if such a frame hides more than this share of it.
constexpr float kLasting = 0.25f;

struct Candidate {
  size_t view;
  std::optional<Affine> layer;  // zero for the camera's motion, and none for the paths
  bool is_paths;
  float discount;
  std::vector<float> worth;
};

// Where the samples lie in one view.
struct Reach {
  Transform camera;
  Moves paths;
};

// The distance of the farthest frames that are worth trying.
int horizon_of(const Site& site, std::span<const FrameView> views) {
  const Box box = site.hole.box();
  for (const FrameView& view : views)
    if (std::abs(view.distance) == 1 && float((site.hole - view.frame.source.within(box)).area()) >
                                            kLasting * float(site.hole_area))
      return INT32_MAX;
  const bool is_small = site.hole.depth(site.frame.pixels.box) <= kFleetingDepth << site.fine_level;
  return is_small ? kFleetingReach : INT32_MAX;
}

// Those beyond the horizon are left empty.
std::vector<Reach> follow(const Samples& samples, std::span<const FrameView> views, int horizon) {
  std::vector<Reach> reaches;
  const Reach here{{}, Moves(samples.points.size(), Four::Zero())};
  Reach ahead = here;
  for (const FrameView& view : views) {
    if (std::abs(view.distance) > horizon || (view.distance < 0 && !view.is_open)) {
      reaches.emplace_back();
      continue;
    }
    Reach reach = view.distance > 0 ? ahead : here;
    reach.camera = view.flow.camera * reach.camera;
    for (size_t i = 0; i < reach.paths.size(); ++i)
      reach.paths[i] = view.flow.continued(reach.paths[i], float(samples.points[i].y),
                                           float(samples.points[i].x));
    if (view.distance > 0) ahead = reach;
    reaches.push_back(std::move(reach));
  }
  return reaches;
}

std::vector<Candidate> candidates_of(const Samples& samples, const FrameView& view, size_t number,
                                     const Reach& reach, float pixel) {
  std::vector<Candidate> found;
  // The camera's route is added first. Returns whether it goes where the paths do.
  const auto add = [&](const std::optional<Affine>& layer, const Moves& moves) {
    float apart = 0, moved = 0;
    for (size_t i = 0; i < moves.size(); ++i)
      apart += length(moves[i] - reach.paths[i]), moved += length(moves[i]);
    const float all = pixel * float(moves.size()),
                discount = found.empty() && moved < kStill * all ? kStillDiscount : 1;
    const bool is_paths = apart < kSameRoute * all;
    found.push_back({number, layer, is_paths, discount, samples.worth(view, moves, discount)});
    return is_paths;
  };
  Moves camera;
  for (const Point p : samples.points)
    camera.push_back(move_under(reach.camera, float(p.y), float(p.x)));
  if (add(Affine::Zero(), camera)) return found;
  Layers layers(samples, reach.paths, camera, samples.trust(view, reach.paths), pixel);
  for (int k = 0; k < kMostLayers; ++k) {
    const std::optional<Affine> layer = layers.next();
    if (!layer) break;
    Moves moves = camera;
    for (size_t i = 0; i < moves.size(); ++i) moves[i] += move_of(*layer, samples.place(i));
    if (add(layer, moves)) return found;
  }
  add({}, reach.paths);
  return found;
}

// What the chosen routes are worth at each sample of the hole, for the past and for the future.
class Chosen {
 public:
  explicit Chosen(const Samples& samples) : samples_(samples) {
    for (auto& worth : worths_) worth.resize(samples.in_hole);
  }
  // The share by which a candidate would lower the variance, on average.
  float gain(const Candidate& it, bool coming) const {
    const auto &same = worths_[coming], &other = worths_[!coming];
    float sum = 0;
    for (size_t i = 0; i < same.size(); ++i) {
      const float more = added(it.worth[i], same[i]);
      sum += more / (kSpatialWorth / samples_.spatial_variances[i] + same[i] +
                     kOtherWay * other[i] + more);
    }
    return sum / float(same.size());
  }
  void add(const Candidate& it, bool coming) {
    auto& same = worths_[coming];
    for (size_t i = 0; i < same.size(); ++i) same[i] += added(it.worth[i], same[i]);
  }

 private:
  static float added(float worth, float have) {
    return std::max(worth - have, 0.0f) + kAgain * std::min(worth, have);
  }

  const Samples& samples_;
  std::vector<float> worths_[2];
};

// Greedily. The first is one to the last frame, which carries on all that was found before.
std::vector<const Candidate*> best_of(const std::vector<Candidate>& candidates,
                                      const Samples& samples, std::span<const FrameView> views,
                                      size_t most_routes) {
  std::vector<const Candidate*> taken;
  for (Chosen chosen(samples); taken.size() < most_routes;) {
    const Candidate* best = nullptr;
    float most = kLeastGain;
    for (const Candidate& it : candidates) {
      if (std::count(taken.begin(), taken.end(), &it)) continue;
      const FrameView& view = views[it.view];
      const float gain = chosen.gain(it, view.distance > 0) * (view.was_used ? kLoyalty : 1) +
                         float(taken.empty() && view.distance == -1);
      if (gain > most) most = gain, best = &it;
    }
    if (!best) break;
    taken.push_back(best), chosen.add(*best, views[best->view].distance > 0);
  }
  std::sort(taken.begin(), taken.end());
  return taken;
}

Field moves_of(const Candidate& candidate, const Flow& paths, const Site& site,
               const Samples& samples) {
  Field moves = paths.sampled(site.cells, site.cell_level);
  if (candidate.layer)
    site.cells.each([&](Point p) {
      const float y = middle_of(p.y, site.cell_level), x = middle_of(p.x, site.cell_level);
      moves[p] = moves[p] * four(0, 0, candidate.discount) + move_under(paths.camera, y, x) +
                 move_of(*candidate.layer, samples.place(y, x));
    });
  return moves;
}

}  // namespace

std::vector<Route> choose_routes(Context& context, const Site& site,
                                 std::span<const FrameView> views) {
  const Samples samples(site);
  const int horizon = horizon_of(site, views);
  const std::vector<Reach> reaches = follow(samples, views, horizon);
  std::vector<std::vector<Candidate>> by_view(views.size());
  context.parallel_for(views.size(), [&](size_t k) {
    if (views[k].is_open && std::abs(views[k].distance) <= horizon)
      by_view[k] = candidates_of(samples, views[k], k, reaches[k], float(1 << site.fine_level));
  });
  std::vector<Candidate> candidates;
  for (auto& some : by_view) std::move(some.begin(), some.end(), std::back_inserter(candidates));
  const std::vector<const Candidate*> best =
      best_of(candidates, samples, views, horizon < INT32_MAX ? kFleetingRoutes : kMostRoutes);

  // The flow between two frames has cells twice as wide, so nothing is lost by following those.
  const Box wide_cells = (site.cells >> 1).grown(1);
  std::vector<Flow> ahead;
  ahead.reserve(views.size() + 1), ahead.emplace_back(Transform{});
  for (size_t k = 0; !best.empty() && k <= best.back()->view; ++k)
    if (views[k].distance > 0)
      ahead.push_back(ahead.back().then(views[k].flow, wide_cells, site.cell_level + 1));
  std::vector<Route> routes(best.size());
  context.parallel_for(best.size(), [&](size_t k) {
    const FrameView& view = views[best[k]->view];
    const Flow& paths = view.distance > 0 ? ahead.at(size_t(view.distance)) : view.flow;
    routes[k] = {best[k]->view, moves_of(*best[k], paths, site, samples), paths.camera,
                 best[k]->is_paths, best[k]->discount};
  });
  return routes;
}

}  // namespace patchmend
