// Metric labelling: E(x) = sum_p unary[p, x_p] + sum_pq weight_pq * pairwise[x_p, x_q].
#pragma once

#include "graphcut/expansion.hpp"

namespace patchmend::graphcut {

// Sums of a node's terms must fit Cost with room to spare. Self-loops must have no weight.
template <class Cost>
struct Labelling {
  int labels;
  const Cost* unary;     // by node, then label
  const Cost* pairwise;  // by p's label, then q's
  const Cost* weights;   // by edge, or null for all ones

  Cost cost(Node p, int label) const { return unary[size_t(p) * labels + label]; }
  Cost weight(size_t edge) const { return weights ? weights[edge] : 1; }
  Cost between(int a, int b) const { return pairwise[size_t(a) * labels + b]; }
};

// A Labelling as a model for `expand`.
template <class CostType>
class LabellingModel {
 public:
  using Cost = CostType;
  static constexpr bool kSubmodular = true;

  LabellingModel(const Labelling<Cost>& problem, int32_t* labels)
      : problem_(problem), labels_(labels) {}

  class Move {
   public:
    explicit Move(const LabellingModel& model) : problem_(model.problem_), labels_(model.labels_) {}

    bool offer(int label) {
      label_ = label;
      return true;
    }
    int label() const { return int(label_); }
    bool open(Node p) const { return labels_[p] != label_; }
    Cost gain(Node p) const { return problem_.cost(p, labels_[p]) - problem_.cost(p, label()); }
    PairTerms<Cost> terms(EdgeArcs edge) const {
      const int a = labels_[edge.p], b = labels_[edge.q], c = label();
      const Cost w = problem_.weight(edge.index);
      return {w * problem_.between(a, b), w * problem_.between(c, b), w * problem_.between(a, c),
              w * problem_.between(c, c)};
    }

   private:
    Labelling<Cost> problem_;
    const int32_t* labels_;
    int64_t label_ = 0;
  };

  void take(const Move& move, const std::vector<Node>& nodes) {
    for (const Node p : nodes) labels_[p] = move.label();
  }

 private:
  Labelling<Cost> problem_;
  int32_t* labels_;
};

// Improves `labels` until no expansion move lowers the energy. Requires
// pairwise[a, b] + pairwise[c, c] <= pairwise[a, c] + pairwise[c, b].
template <class Topology, class Cost>
void expansion(Context& context, const Topology& topology, const Labelling<Cost>& problem,
               int32_t* labels) {
  constexpr size_t kFlowBytes = size_t{1} << 30;
  LabellingModel model(problem, labels);
  const bool flow_per_label = topology.edges() * problem.labels * sizeof(Cost) <= kFlowBytes;
  expand(context, topology, model, problem.labels, INT32_MAX, flow_per_label);
}

}  // namespace patchmend::graphcut
