#include "methods/liu.hpp"

#include <numeric>

#include "core/morphology.hpp"
#include "graphcut/expansion.hpp"
#include "match/masked_patch.hpp"
#include "simd/kernels.hpp"

namespace patchmend {
namespace {

using graphcut::Edge;
using graphcut::EdgeArcs;
using graphcut::Node;
using Terms = graphcut::PairTerms<int32_t>;

// Costs are multiplied by this and rounded to whole numbers.
constexpr double kUnit = 64;
// Patches with no common part have this data term. The paper's zero would attract such offsets.
constexpr double kNothingInCommon = 3 * 255 * 255;
// The exponent of eq. 4 is cut off here, which keeps its weights above zero as floats.
constexpr double kMostDecay = 60;
// This stands for a pixel that is not known. It is far from every colour, so distances stay a
// metric.
constexpr uint64_t kUnknown = uint64_t{255} << 56;

// The terms of the energy, for given offsets.
class Costs {
 public:
  Costs(Context& context, GuideView picture, const LiuEnergy& energy)
      : energy_(energy), state_(picture.state) {
    radius_ = std::min(energy.radius, std::max(state_.box.height(), state_.box.width()));
    side_ = 2 * radius_ + 1;
    chunks_ = chunks_of(side_, 8);
    pixels_ = Image<uint64_t>(picture.state.box.grown(radius_ + 1), 1, kUnknown);
    context.each(picture.state.box, [&](Point p) {
      if (!(picture.state[p] & kKnown)) return;
      std::memcpy(&pixels_[p], picture.guide.at(p), 8);
      pixels_[p] &= ~kUnknown;
    });
    gaussian_.resize(size_t(side_) * chunks_ * 8);
    Box{0, 0, side_, side_}.each([&](Point k) {
      const double away = double((k - Point{radius_, radius_}).norm2());
      std::fill_n(&gaussian_[size_t(k.y * chunks_ * 8 + 2 * k.x)], 2,
                  float(std::exp(-std::min(energy.falloff * away, kMostDecay))));
    });
    const double step = kUnit * energy.smoothness * energy.regulariser;
    for (double d2 = 0; d2 < energy.truncation * energy.truncation + 1; ++d2)
      regulariser_.push_back(int32_t(std::ceil(step * std::min(std::sqrt(d2), energy.truncation))));
    for (double d2 = 0; d2 * energy.penalty_falloff < 21; ++d2)
      penalty_.push_back(rounded(energy.penalty / (1 + std::exp(-energy.penalty_falloff * d2))));
  }

  int radius() const { return radius_; }
  bool is_source(Point p) const { return state_.get(p) & kSource; }
  uint64_t pixel(Point p) const { return pixels_.get(p, kUnknown); }

  // Eq. 4.
  int32_t data(Point p, Point offset) const {
    const Point corner = p - Point{radius_, radius_};
    const float mean =
        kernels_.weighted_distance(reinterpret_cast<const uint8_t*>(pixels_.at(corner)),
                                   reinterpret_cast<const uint8_t*>(pixels_.at(corner + offset)),
                                   pixels_.stride() * 8, gaussian_.data(), side_, chunks_);
    return rounded(mean < 0 ? kNothingInCommon : mean);
  }
  // Lambda times the second term of eq. 9.
  int32_t regulariser(Point a, Point b) const {
    return energy_.regulariser > 0 ? look_up(regulariser_, a - b) : 0;
  }
  // Eq. 11.
  int32_t penalty(Point offset) const { return look_up(penalty_, offset); }
  // Lambda times d_u of eq. 6, for `count` pairs. Rounding up keeps the triangle inequality.
  void distances(const uint64_t* a, const uint64_t* b, size_t count, int32_t* out) const {
    kernels_.pixel_distances(a, b, int(count + 7) / 8 * 8, float(kUnit * energy_.smoothness), out);
  }

 private:
  static int32_t rounded(double cost) { return int32_t(kUnit * cost + 0.5); }
  static int32_t look_up(const std::vector<int32_t>& table, Point offset) {
    return table[std::min(size_t(offset.norm2()), table.size() - 1)];
  }

  const Kernels& kernels_ = kernels();
  LiuEnergy energy_;
  View<const uint8_t> state_;
  int radius_, side_, chunks_;
  Image<uint64_t> pixels_;
  std::vector<float> gaussian_;
  std::vector<int32_t> regulariser_, penalty_;
};

// What one offset shows at the two ends of an edge.
struct Ends {
  uint64_t at_p, at_q;
};

// Distances between what two offsets show, worked out in a batch.
class Pairs {
 public:
  void resize(size_t count) {
    count_ = 2 * count;
    first_.resize(count_ + 8), second_.resize(count_ + 8), apart_.resize(count_ + 8);
  }
  void set(size_t i, Ends a, Ends b) {
    first_[2 * i] = a.at_p, first_[2 * i + 1] = a.at_q;
    second_[2 * i] = b.at_p, second_[2 * i + 1] = b.at_q;
  }
  void measure(const Costs& costs) {
    costs.distances(first_.data(), second_.data(), count_, apart_.data());
  }
  // At p, and then at q.
  const int32_t* apart(size_t i) const { return &apart_[2 * i]; }

 private:
  std::vector<uint64_t> first_, second_;
  std::vector<int32_t> apart_;
  size_t count_ = 0;
};

// The offset map as a model for alpha-expansion, with a node for each pixel of the hole.
class OffsetMap {
 public:
  using Cost = int32_t;
  static constexpr bool kSubmodular = false;  // shifts of unequal offsets are no metric

  OffsetMap(Context& context, GuideView picture, const LiuEnergy& energy, std::span<Point> offsets,
            std::span<const Point> labels, bool relative)
      : context_(context),
        costs_(context, picture, energy),
        at_(points(picture.state, kHole)),
        offsets_(offsets),
        labels_(labels),
        base_(at_.size()),
        inner_(at_.size(), 1),
        unary_(at_.size()),
        copied_(at_.size() + 8) {
    if (offsets.size() != at_.size()) throw std::invalid_argument("one offset for each pixel");
    if (relative) std::copy(offsets.begin(), offsets.end(), base_.begin());
    connect(picture.state, energy.diagonals);
    const Box hole = extent(picture.state, kHole);
    const Image<float> depth = distances_to_known(context, picture.state, hole);
    const Image<uint8_t> overlaps = dilate(picture.state, kKnown, costs_.radius(), hole);
    context.each(at_.size(), [&](size_t p) {
      near_.push_back(!inner_[p] || (overlaps[at_[p]] && depth[at_[p]] <= float(energy.band)));
      if (!costs_.is_source(at_[p] + offsets[p])) throw std::invalid_argument("not a source pixel");
      unary_[p] = unary(p, offsets[p]);
      copied_[p] = costs_.pixel(at_[p] + offsets[p]);
    });
    find_seams();
  }

  Node nodes() const { return Node(at_.size()); }
  std::span<const Edge> edges() const { return edges_; }
  double energy() const {
    int64_t total = std::accumulate(unary_.begin(), unary_.end(), int64_t{0});
    for (const Seam& seam : seams_) total += seam.cost;
    return double(total) / kUnit;
  }

  class Move {
   public:
    explicit Move(const OffsetMap& map)
        : map_(map),
          open_(map.at_.size()),
          gain_(open_.size()),
          change_(open_.size() + 8),
          offered_(open_.size() + 8) {}

    bool offer(int label) {
      shift_ = map_.labels_[size_t(label)];
      if (!price_nodes()) return false;
      price_seams();
      return true;
    }
    bool open(Node p) const { return open_[size_t(p)]; }
    Cost gain(Node p) const { return gain_[size_t(p)]; }
    Terms terms(EdgeArcs edge) const {
      if (const int32_t seam = map_.seam_of_[edge.index]; seam >= 0) return terms_[size_t(seam)];
      const Cost parted = change_[size_t(edge.p)] + change_[size_t(edge.q)];
      return {0, parted, parted, 0};
    }
    Point offset(size_t p) const { return map_.base_[p] + shift_; }

   private:
    bool price_nodes() {
      const Costs& costs = map_.costs_;
      const size_t nodes = open_.size();
      bool any = false;
      map_.context_.each(nodes, [&](size_t p) {
        const Point to = offset(p), from = map_.at_[p] + to;
        offered_[p] = costs.pixel(from);
        open_[p] = costs.is_source(from) && to != map_.offsets_[p];
        if (open_[p]) gain_[p] = map_.unary_[p] - map_.unary(p, to);
        any |= open_[p] != 0;
      });
      if (!any) return false;
      costs.distances(map_.copied_.data(), offered_.data(), nodes, change_.data());
      for (size_t p = 0; p < nodes; ++p)
        change_[p] =
            map_.inner_[p] ? change_[p] + costs.regulariser(offset(p), map_.offsets_[p]) : 0;
      return true;
    }

    void price_seams() {
      const Costs& costs = map_.costs_;
      terms_.resize(map_.seams_.size());
      pairs_.resize(3 * terms_.size());
      map_.context_.each(terms_.size(), [&](size_t i) {
        const auto& [p, q, of_p, of_q, cost] = map_.seams_[i];
        Ends to_p{offered_[p], offered_[q]}, to_q = to_p;
        if (map_.base_[p] != map_.base_[q])
          to_p = map_.shown(p, q, offset(p)), to_q = map_.shown(p, q, offset(q));
        pairs_.set(3 * i, to_p, of_q);
        pairs_.set(3 * i + 1, of_p, to_q);
        pairs_.set(3 * i + 2, to_p, to_q);
      });
      pairs_.measure(costs);
      map_.context_.each(terms_.size(), [&](size_t i) {
        const Seam& seam = map_.seams_[i];
        const Point to_p = offset(seam.p), to_q = offset(seam.q);
        terms_[i] = {seam.cost,
                     map_.smoothness(seam, pairs_.apart(3 * i), to_p, map_.offsets_[seam.q]),
                     map_.smoothness(seam, pairs_.apart(3 * i + 1), map_.offsets_[seam.p], to_q),
                     map_.smoothness(seam, pairs_.apart(3 * i + 2), to_p, to_q)};
      });
    }

    friend class OffsetMap;
    const OffsetMap& map_;
    Point shift_;
    std::vector<int16_t> open_;
    std::vector<Cost> gain_, change_;  // `change_` is a pixel's share of a new seam beside it
    std::vector<uint64_t> offered_;
    std::vector<Terms> terms_;  // by seam
    Pairs pairs_;
  };

  void take(const Move& move, const std::vector<Node>& nodes) {
    for (const Node node : nodes) {
      const size_t p = size_t(node);
      offsets_[p] = move.offset(p);
      unary_[p] -= move.gain(node);
      copied_[p] = move.offered_[p];
    }
    find_seams();
  }

 private:
  // An edge whose ends have, or may be offered, different offsets.
  struct Seam {
    size_t p, q;
    Ends of_p, of_q;  // by the offset of each end
    Cost cost;
  };

  Ends shown(size_t p, size_t q, Point offset) const {
    return {costs_.pixel(at_[p] + offset), costs_.pixel(at_[q] + offset)};
  }
  // Eq. 6 and 9 at both ends, where p has the offset a and q has b.
  Cost smoothness(const Seam& seam, const int32_t* apart, Point a, Point b) const {
    const Cost step = costs_.regulariser(a, b);
    return inner_[seam.p] * (apart[0] + step) + inner_[seam.q] * (apart[1] + step);
  }

  Cost unary(size_t p, Point offset) const {
    return costs_.penalty(offset) + (near_[p] ? costs_.data(at_[p], offset) : 0);
  }

  // Eq. 2 sums the smoothness term over inner pixels only, so two boundary pixels share no edge.
  void connect(View<const uint8_t> state, bool diagonals) {
    constexpr Point kAhead[] = {{0, 1}, {1, 0}, {1, 1}, {1, -1}};
    const std::span steps(kAhead, diagonals ? 4 : 2);
    Image<Node> node(extent(state, kHole), 1, -1);
    context_.each(at_.size(), [&](size_t p) {
      node[at_[p]] = Node(p);
      for (const Point step : steps)
        if ((state.get(at_[p] + step) | state.get(at_[p] - step)) & kKnown) inner_[p] = 0;
    });
    context_.each(at_.size(), [&](size_t p) {
      for (const Point step : steps)
        if (const Node q = node.get(at_[p] + step, -1); q >= 0 && (inner_[p] || inner_[size_t(q)]))
          edges_.push_back({Node(p), q});
    });
    seam_of_.resize(edges_.size());
  }

  void find_seams() {
    seams_.clear();
    context_.each(edges_.size(), [&](size_t e) {
      const size_t p = size_t(edges_[e].p), q = size_t(edges_[e].q);
      const bool seam = offsets_[p] != offsets_[q] || base_[p] != base_[q];
      seam_of_[e] = seam ? int32_t(seams_.size()) : -1;
      if (seam) seams_.push_back({p, q, shown(p, q, offsets_[p]), shown(p, q, offsets_[q]), 0});
    });
    pairs_.resize(seams_.size());
    for (size_t i = 0; i < seams_.size(); ++i) pairs_.set(i, seams_[i].of_p, seams_[i].of_q);
    pairs_.measure(costs_);
    for (size_t i = 0; Seam& seam : seams_)
      seam.cost = smoothness(seam, pairs_.apart(i++), offsets_[seam.p], offsets_[seam.q]);
  }

  Context& context_;
  Costs costs_;
  std::vector<Point> at_;
  std::span<Point> offsets_;
  std::span<const Point> labels_;
  std::vector<Point> base_;
  std::vector<uint8_t> inner_, near_;  // whether a pixel pays the smoothness, and the data term
  std::vector<Cost> unary_;
  std::vector<uint64_t> copied_;
  std::vector<Edge> edges_;
  std::vector<int32_t> seam_of_;  // by edge, or -1
  std::vector<Seam> seams_;
  Pairs pairs_;
};

}  // namespace

std::vector<double> liu(Context& context, GuideView picture, const LiuEnergy& energy,
                        std::span<Point> offsets, std::span<const Point> labels, bool relative,
                        int cycles) {
  OffsetMap map(context, picture, energy, offsets, labels, relative);
  const graphcut::Graph graph(map.nodes(), map.edges());
  std::vector<double> energies = {map.energy()};
  for (const int64_t gain :
       graphcut::expand(context, graph, map, int(labels.size()), cycles, relative))
    energies.push_back(energies.back() - double(gain) / kUnit);
  return energies;
}

}  // namespace patchmend
