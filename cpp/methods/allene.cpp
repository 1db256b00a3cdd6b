#include "methods/allene.hpp"

#include <cmath>

#include "core/morphology.hpp"
#include "graphcut/maxflow.hpp"

namespace patchmend {
namespace {

using graphcut::Node;

constexpr Point kEmpty = kNowhere;
// Costs are multiplied by this and rounded to whole numbers.
constexpr double kUnit = 64;
// The exponent of a seam's cost is cut off here.
constexpr float kSteepest = 6;
constexpr Point kAhead[] = {{0, 1}, {1, 0}};

// Which seed each pixel shows, as its offset. The known picture is the seed of offset zero.
class Partition {
 public:
  Partition(Context& context, GuideView picture, const SeamOptions& options, int margin)
      : context_(context),
        picture_(picture),
        options_(options),
        area_(extent(picture.state, kHole).grown(std::max(margin, options.band) + 1) &
              picture.state.box),
        guide_(picture.guide, area_),
        state_(picture.state, area_),
        offsets_(area_, 1, kEmpty),
        free_(dilate(picture.state, kHole, options.band, area_)),
        depth_(distances_to_known(context, picture.state, area_)),
        network_(graph_),
        search_(context, network_) {
    context.each(area_, [&](Point p) {
      if (state_[p] & kKnown) offsets_[p] = {};
      if (!state_[p]) free_[p] = 0;
    });
  }

  // The picture so far. Pixels of the band keep their own colour, as they do in the result.
  GuideView current() const { return {guide_, state_}; }
  Point offset(Point p) const { return offsets_.get(p, kEmpty); }
  bool empty(Point p) const { return state_.get(p) == kHole; }

  double energy() const {
    int64_t total = 0;
    context_.each(area_, [&](Point p) {
      for (const Point step : kAhead) total += seam(p, step, offset(p), offset(p + step));
    });
    return double(total) / kUnit;
  }

  // One expansion move. Empty pixels take the seed, and a cut decides for the rest.
  void lay(const Seed& seed) {
    const Box place = seed.place & area_;
    Image<Node> node(place, 1, -1);
    excess_.clear(), edges_.clear(), capacities_.clear();
    place.each([&](Point p) {
      if (empty(p)) take(p, seed.offset);
      if (free_[p] && offsets_[p] != seed.offset) node[p] = add_node();
    });
    place.grown(1).each([&](Point p) {
      for (const Point step : kAhead)
        if (const Node a = node.get(p, -1), b = node.get(p + step, -1); a >= 0 || b >= 0)
          link(p, step, a, b, seed.offset);
    });
    graph_.assign(Node(excess_.size()), edges_);
    network_.fit();
    std::copy(excess_.begin(), excess_.end(), network_.excess.data());
    graph_.each_edge([&](graphcut::EdgeArcs edge) {
      network_.residual[edge.forward] = network_.residual[edge.backward] = capacities_[edge.index];
    });
    search_.plant(0, graph_.nodes(), true);
    search_.run();
    place.each([&](Point p) {
      if (node[p] >= 0 && network_.on_source_side(node[p])) take(p, seed.offset);
    });
  }

 private:
  void take(Point p, Point offset) {
    offsets_[p] = offset;
    if (!(state_[p] & kHole)) return;
    state_[p] = kHole | kKnown;
    std::memcpy(guide_.at(p), picture_.guide.at(p + offset), 4);
  }

  Node add_node() {
    excess_.push_back(0);
    return Node(excess_.size() - 1);
  }
  void add_edge(Node a, Node b, int64_t capacity) {
    edges_.push_back({a, b});
    capacities_.push_back(capacity);
  }

  // The source side takes the seed. An end that is no node keeps what it has. An old seam gets a
  // node of its own, so that keeping it costs what it cost (Kwatra et al., 2003).
  void link(Point p, Point step, Node a, Node b, Point seed) {
    const Point ours = offset(p), theirs = offset(p + step);
    const int64_t old = seam(p, step, ours, theirs);
    if (a < 0 || b < 0) {
      excess_[size_t(std::max(a, b))] +=
          old - seam(p, step, a < 0 ? ours : seed, a < 0 ? seed : theirs);
    } else if (ours == theirs) {
      add_edge(a, b, seam(p, step, ours, seed));
    } else {
      const Node between = add_node();
      excess_.back() = old;
      add_edge(a, between, seam(p, step, ours, seed));
      add_edge(between, b, seam(p, step, seed, theirs));
    }
  }

  // The squared distance between two pixels of the picture, or -1 if one is not known.
  int apart(Point a, Point b) const {
    if (!(picture_.state.get(a) & picture_.state.get(b) & kKnown)) return -1;
    const uint8_t *first = picture_.guide.at(a), *second = picture_.guide.at(b);
    int sum = 0;
    for (int c = 0; c < 4; ++c) sum += (first[c] - second[c]) * (first[c] - second[c]);
    return sum;
  }

  // The cost of p showing seed a while p + step shows seed b.
  int64_t seam(Point p, Point step, Point a, Point b) const {
    if (a == b || a == kEmpty || b == kEmpty) return 0;
    constexpr float kGaussian[] = {0.37f, 1, 1, 0.37f};
    float difference = 0, mass = 1e-6f;
    for (int k = 0; k < 4; ++k)
      if (const int d = apart(p + step * (k - 1) + a, p + step * (k - 1) + b); d >= 0)
        difference += kGaussian[k] * std::sqrt(float(d)), mass += kGaussian[k];
    const int gradients =
        std::max(0, apart(p + a, p + step + a)) + std::max(0, apart(p + b, p + step + b));
    double exponent = difference / mass / (std::sqrt(float(gradients)) + options_.gradient_floor);
    const bool inside = state_[p] & state_[p + step] & kHole;
    if (inside) {
      const double nearness = std::min(1.0, 2 * options_.sigma / (depth_[p] + depth_[p + step]));
      exponent *= nearness * nearness;
    }
    const float growth = std::exp(std::min(float(exponent), kSteepest));
    return int64_t(kUnit * ((inside ? options_.beta : options_.alpha) * growth + options_.gamma));
  }

  Context& context_;
  GuideView picture_;
  SeamOptions options_;
  Box area_;
  Image<uint8_t> guide_, state_;
  Image<Point> offsets_;
  Image<uint8_t> free_;  // the hole and the band
  Image<float> depth_;

  std::vector<int64_t> excess_, capacities_;
  std::vector<graphcut::Edge> edges_;
  graphcut::Graph graph_;
  graphcut::Network<graphcut::Graph, int64_t> network_;
  graphcut::Search<graphcut::Graph, int64_t> search_;
};

// Evenly spread empty pixels that touch the picture so far; any empty pixel if none does.
std::vector<Point> anchors(Context& context, const Partition& partition,
                           const std::vector<Point>& empty, int spacing, Random random) {
  std::vector<Point> edge, chosen;
  context.each(empty.size(), [&](size_t i) {
    if (std::any_of(kNeighbours, kNeighbours + 4,
                    [&](Point d) { return partition.offset(empty[i] + d) != kEmpty; }))
      edge.push_back(empty[i]);
  });
  if (edge.empty()) return {empty[0]};
  Image<uint8_t> taken(partition.current().state.box);
  context.each(edge.size(), [&](size_t drawn) {
    const size_t left = edge.size() - drawn;
    std::swap(edge[size_t(random.below(left))], edge[left - 1]);
    const Point p = edge[left - 1];
    if (taken[p]) return;
    chosen.push_back(p);
    (Box::around(p, spacing - 1) & taken.box).each([&](Point q) { taken[q] = 1; });
  });
  return chosen;
}

}  // namespace

AlleneFill allene(Context& context, GuideView picture, const ParticleOptions& particles,
                  const SeamOptions& seams, int spacing, uint64_t seed) {
  const ParticleFilter filter(picture, particles);
  Partition partition(context, picture, seams, particles.most_half);
  const std::vector<Point> hole = points(picture.state, kHole);
  AlleneFill result;
  for (std::vector<Point> empty = hole; !empty.empty();) {
    Random random(seed, result.energies.size());
    const std::vector<Point> places =
        anchors(context, partition, empty, spacing, Random(random.next()));
    const uint64_t round = random.next();
    std::vector<std::vector<Seed>> found(places.size());
    context.parallel_for(places.size(), [&](size_t i) {
      std::vector<Point> beside;
      for (const Point d : kNeighbours)
        if (const Point offset = partition.offset(places[i] + d);
            offset != kEmpty && offset != Point{})
          beside.push_back(offset);
      found[i] = filter.run(partition.current(), places[i], beside, Random(round, i));
    });
    std::vector<Seed> seeds;
    for (const auto& some : found) seeds.insert(seeds.end(), some.begin(), some.end());
    std::stable_sort(seeds.begin(), seeds.end(),
                     [](auto& a, auto& b) { return a.distance < b.distance; });
    for (const Seed& next : seeds) {
      context.report(1 - double(empty.size()) / double(hole.size()));
      partition.lay(next);
    }
    std::erase_if(empty, [&](Point p) { return !partition.empty(p); });
    result.energies.push_back(partition.energy());
    result.rounds.push_back(std::move(seeds));
  }
  for (const Point p : hole) result.origins.push_back(p + partition.offset(p));
  return result;
}

}  // namespace patchmend
