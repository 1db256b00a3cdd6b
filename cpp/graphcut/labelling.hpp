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
    explicit Move(const LabellingModel& model)
        : problem_(model.problem_),
          labels_(model.labels_),
          count_(problem_.labels),
          to_(size_t(count_)) {}

    bool offer(int label) {
      label_ = label, from_ = &problem_.pairwise[label_ * count_];
      for (int other = 0; other < count_; ++other)
        to_[size_t(other)] = problem_.between(other, label);
      return true;
    }
    int label() const { return int(label_); }
    bool open(Node p) const { return labels_[p] != label_; }
    Cost gain(Node p) const {
      const Cost* costs = &problem_.unary[p * count_];
      return costs[labels_[p]] - costs[label_];
    }
    PairTerms<Cost> terms(EdgeArcs edge) const {
      const int64_t a = labels_[edge.p], b = labels_[edge.q];
      const PairTerms<Cost> plain{problem_.pairwise[a * count_ + b], from_[b], to_[size_t(a)],
                                  from_[label_]};
      if (!problem_.weights) return plain;
      const Cost w = problem_.weights[edge.index];
      return {w * plain.neither, w * plain.only_p, w * plain.only_q, w * plain.both};
    }

   private:
    Labelling<Cost> problem_;
    const int32_t* labels_;
    int64_t count_,
        label_ = 0;  // wider than most costs, so that storing one is known to leave them
    const Cost* from_ = nullptr;  // the pairwise costs from the label on offer, and to it
    std::vector<Cost> to_;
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
