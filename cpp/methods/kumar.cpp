#include "methods/kumar.hpp"

#include <set>

#include "graphcut/pd1.hpp"

namespace patchmend {
namespace {

using graphcut::Edge;

struct Patch {
  Point centre;
  std::vector<Exemplar> exemplars;  // a settled patch has its chosen one in every place
};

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

// The self and neighbour costs of one round, in the form that PD1 takes.
class ExemplarMrf {
 public:
  ExemplarMrf(Context& context, View<const uint8_t> guide, int radius,
              const std::vector<Patch>& patches, std::vector<Edge> edges)
      : patches_(patches), edges_(std::move(edges)), labels_(patches[0].exemplars.size()) {
    MaskedPatch first;
    for (const auto [p, q] : edges_) {
      context.poll();
      const Patch &a = patches[size_t(p)], &b = patches[size_t(q)];
      const Box overlap = Box::around(a.centre, radius) & Box::around(b.centre, radius);
      for (const Exemplar& ours : a.exemplars) {
        if (!overlap.empty())
          first.cut(guide, overlap.moved(ours.centre - a.centre), [](Point) { return true; });
        for (const Exemplar& theirs : b.exemplars)
          tables_.push_back(overlap.empty() ? 0
                                            : kernels().distance(first.rows(),
                                                                 guide.at(overlap.corner() +
                                                                          theirs.centre - b.centre),
                                                                 guide.stride()));
      }
    }
  }

  double energy(const std::vector<int32_t>& labels) const {
    int64_t total = 0;
    for (size_t p = 0; p < patches_.size(); ++p)
      total += patches_[p].exemplars[size_t(labels[p])].cost;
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
    for (const Patch& patch : patches_)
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
    const graphcut::Graph graph(graphcut::Node(patches_.size()), edges_);
    const graphcut::Labelling<int64_t> problem{int(count), unary.data(), unequal.data(),
                                               weights.data()};
    const std::vector<int32_t> greedy(patches_.size(), 0);
    std::vector<int32_t> labels = greedy;
    graphcut::Pd1(context, graph, problem, labels.data()).solve();
    return energy(labels) < energy(greedy) ? labels : greedy;
  }

 private:
  int64_t table(size_t e, size_t a, size_t b) const {
    return tables_[(e * labels_ + a) * labels_ + b];
  }

  const std::vector<Patch>& patches_;
  std::vector<Edge> edges_;
  size_t labels_;
  std::vector<uint32_t> tables_;
};

}  // namespace

KumarFill kumar(Context& context, GuideView picture, int radius, Order order, int exemplars,
                int rounds) {
  ExactSearch search(context, picture, radius);
  KumarFill result;
  std::vector<Patch> patches;  // those that are settled, between rounds
  for (int round = 0;; ++round) {
    FillFront front(context, picture, radius, order);
    for (const Patch& patch : patches) {
      context.poll();
      front.fill(patch.centre, patch.exemplars[0].centre);
    }
    const size_t settled = patches.size();
    for (MaskedPatch target; !front.done();
         context.report((round + front.progress()) / std::max(rounds, 1))) {
      const Point p = front.next();
      front.cut(p, target);
      std::vector<Exemplar> best =
          search.best(target, rounds ? size_t(exemplars) : 1, front.guesses(p));
      best.resize(size_t(exemplars), Exemplar(best[0]));
      front.fill(p, best[0].centre);
      patches.push_back({p, std::move(best)});
    }
    result.origins = front.origins();
    if (round == rounds) return result;

    const ExemplarMrf mrf(context, search.guide(), radius, patches, neighbours(front.steps()));
    const std::vector<int32_t> labels = mrf.solve(context);
    result.energies.push_back(mrf.energy(labels));
    const auto changes = [&](size_t p) {
      return patches[p].exemplars[size_t(labels[p])].centre != patches[p].exemplars[0].centre;
    };
    size_t first = settled;
    while (first < patches.size() && !changes(first)) ++first;
    if (first == patches.size()) return result;
    patches.resize(
        std::max(first + 1, settled + (patches.size() - settled) / size_t(rounds - round)));
    for (size_t p = settled; p < patches.size(); ++p) {
      patches[p].exemplars.assign(size_t(exemplars),
                                  Exemplar(patches[p].exemplars[size_t(labels[p])]));
    }
  }
}

}  // namespace patchmend
