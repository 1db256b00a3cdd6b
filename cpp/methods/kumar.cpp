#include "methods/kumar.hpp"

#include <set>

#include "graphcut/pd1.hpp"

namespace patchmend {
namespace {

using graphcut::Edge;

using Patch = KumarPatch;

uint32_t ssd(const MaskedPatch& patch, View<const uint8_t> guide, Point centre) {
  const int radius = patch.box().width() / 2;
  return kernels().distance(patch.rows(), guide.at(centre - Point{radius, radius}), guide.stride());
}

// The pairs of patches that filled 4-neighbouring pixels.
std::vector<Edge> neighbours(const Image<int32_t>& steps) {
  std::set<std::pair<int32_t, int32_t>> pairs;
  steps.box.each([&](Point p) {
    for (const Point step : {Point{0, 1}, Point{1, 0}})
      if (const int32_t a = steps[p], b = steps.get(p + step, -1); a >= 0 && b >= 0 && a != b)
        pairs.insert(std::minmax(a, b));
  });
  std::vector<Edge> edges;
  for (const auto& [a, b] : pairs) edges.push_back({a, b});
  return edges;
}

// The costs of eq. 6 for one fill. A patch's own is the SSD between an exemplar and what was known
// around it. That of two neighbours is the SSD between their exemplars.
class ExemplarMrf {
 public:
  ExemplarMrf(Context& context, View<const uint8_t> guide, int radius, std::vector<Patch> all,
              std::vector<Edge> edges)
      : patches(std::move(all)), edges_(std::move(edges)), labels_(patches[0].exemplars.size()) {
    MaskedPatch first;
    for (const auto [p, q] : edges_) {
      context.poll();
      for (const Exemplar& ours : patches[size_t(p)].exemplars) {
        first.cut(guide, Box::around(ours.centre, radius), [](Point) { return true; });
        for (const Exemplar& theirs : patches[size_t(q)].exemplars)
          tables_.push_back(ssd(first, guide, theirs.centre));
      }
    }
  }

  // Of the fill as it is.
  double energy() const { return energy(std::vector<int32_t>(patches.size())); }
  double energy(const std::vector<int32_t>& labels) const {
    int64_t total = 0;
    for (size_t p = 0; p < patches.size(); ++p)
      total += patches[p].exemplars[size_t(labels[p])].cost;
    for (size_t e = 0; e < edges_.size(); ++e)
      total += table(e, size_t(labels[size_t(edges_[e].p)]), size_t(labels[size_t(edges_[e].q)]));
    return double(total);
  }

  // PD1 needs a cost of zero between equal labels, which a table of patch distances does not have.
  // So each table is split into a part for each end and a weight on unequal labels. For two labels
  // that is exact unless the weight would be negative.
  std::vector<int32_t> solve(Context& context) const {
    const auto count = int64_t(labels_);
    std::vector<int64_t> unary, weights, unequal(labels_ * labels_, 1);
    for (size_t a = 0; a < labels_; ++a) unequal[a * labels_ + a] = 0;
    for (const Patch& patch : patches)
      for (const Exemplar& exemplar : patch.exemplars) unary.push_back(count * exemplar.cost);
    for (size_t e = 0; e < edges_.size(); ++e) {
      int64_t all = 0, equal = 0;
      for (size_t a = 0; a < labels_; ++a)
        for (size_t b = 0; b < labels_; ++b) {
          unary[size_t(edges_[e].p) * labels_ + a] += table(e, a, b);
          unary[size_t(edges_[e].q) * labels_ + b] += table(e, a, b);
          all += table(e, a, b);
          if (a == b) equal += table(e, a, b);
        }
      weights.push_back(std::max<int64_t>(0, (all - count * equal) / (count - 1)));
    }
    const graphcut::Graph graph(graphcut::Node(patches.size()), edges_);
    const graphcut::Labelling<int64_t> problem{int(count), unary.data(), unequal.data(),
                                               weights.data()};
    const std::vector<int32_t> greedy(patches.size(), 0);
    std::vector<int32_t> labels = greedy;
    graphcut::Pd1(context, graph, problem, labels.data()).solve();
    return energy(labels) < energy(greedy) ? labels : greedy;
  }

  std::vector<Patch> patches;

 private:
  int64_t table(size_t e, size_t a, size_t b) const {
    return tables_[(e * labels_ + a) * labels_ + b];
  }

  std::vector<Edge> edges_;
  size_t labels_;
  std::vector<uint32_t> tables_;
};

struct Trial {
  ExemplarMrf mrf;
  std::vector<Point> origins;
};

class Filler {
 public:
  Filler(Context& context, GuideView picture, int radius, Order order, int exemplars)
      : context_(context),
        picture_(picture),
        radius_(radius),
        order_(order),
        exemplars_(size_t(exemplars)),
        search_(context, picture, radius) {}

  // Lays the settled patches, and fills the rest best first.
  template <class F>
  Trial fill(std::vector<Patch> patches, F&& report) {
    FillFront front(context_, picture_, radius_, order_);
    MaskedPatch target;
    for (Patch& patch : patches) {
      context_.poll();
      const Point from = patch.exemplars[0].centre;
      front.cut(patch.centre, target);  // which has changed if an earlier patch has
      patch.exemplars.assign(exemplars_, {from, ssd(target, search_.guide(), from)});
      front.fill(patch.centre, from);
    }
    for (; !front.done(); report(front.progress())) {
      const Point p = front.next();
      front.cut(p, target);
      std::vector<Exemplar> best = search_.best(target, exemplars_, front.guesses(p));
      best.resize(exemplars_, Exemplar(best[0]));
      front.fill(p, best[0].centre);
      patches.push_back({p, std::move(best)});
    }
    return {{context_, search_.guide(), radius_, std::move(patches), neighbours(front.steps())},
            front.origins()};
  }

 private:
  Context& context_;
  GuideView picture_;
  int radius_;
  Order order_;
  size_t exemplars_;
  ExactSearch search_;
};

// The patches up to `last`, with those from `first` on settled on their labels. As step 4 has it, a
// patch of higher priority takes the last one's label if it has kept its first exemplar.
std::vector<Patch> relabelled(const std::vector<Patch>& patches, const std::vector<int32_t>& labels,
                              size_t first, size_t last, bool step_4) {
  std::vector<Patch> some(patches.begin(), patches.begin() + ptrdiff_t(last) + 1);
  for (size_t p = first; p <= last; ++p) {
    some[p].rank = step_4 && labels[p] == 0 ? labels[last] : labels[p];
    some[p].exemplars[0] = some[p].exemplars[size_t(some[p].rank)];
  }
  return some;
}

}  // namespace

KumarFill kumar(Context& context, GuideView picture, int radius, Order order, int exemplars,
                int rounds) {
  Filler filler(context, picture, radius, order, rounds ? exemplars : 1);
  int round = -1;
  const auto report = [&](double done) { context.report((round + 1 + done) / (rounds + 1)); };
  Trial best = filler.fill({}, report);
  std::vector<double> energies = {best.mrf.energy()};
  std::vector<std::vector<int32_t>> trials;
  for (size_t settled = 0; ++round < rounds;) {
    const std::vector<Patch> patches = best.mrf.patches;
    const std::vector<int32_t> labels = best.mrf.solve(context);
    const size_t share = (patches.size() - settled) / size_t(rounds - round);
    size_t last = patches.size();  // of those that change within the share, or else the next
    for (size_t p = settled; p < patches.size() && (p < settled + share || last == patches.size());
         ++p)
      if (patches[p].exemplars[size_t(labels[p])].centre != patches[p].exemplars[0].centre)
        last = p;
    if (last == patches.size()) break;
    for (const bool step_4 : {true, false}) {
      std::vector<Patch> start = relabelled(patches, labels, settled, last, step_4);
      trials.emplace_back();
      for (const Patch& patch : start) trials.back().push_back(patch.rank);
      Trial next = filler.fill(std::move(start), report);
      if (next.mrf.energy() < best.mrf.energy()) best = std::move(next);
    }
    energies.push_back(best.mrf.energy());
    settled = last + 1;
  }
  return {std::move(best.mrf.patches), std::move(best.origins), energies, trials};
}

}  // namespace patchmend
