// PD1, from Komodakis and Tziritas, "A New Framework for Approximate Labeling via Graph Cuts"
// (2005), for any number of labels.
//
// Each edge pq has a balance y_pq(a) = -y_qp(a) for each label a, within B = weight * d_min / 2.
// A label's height at a node is its unary cost plus the balances of the node's edges. The
// algorithm moves balances and labels until each node holds its lowest label. The sum of the
// lowest heights is then a lower bound, and the energy is at most 2 * d_max / d_min times it.
//
// `pairwise` must be zero on its diagonal and positive elsewhere. Heights and balances are kept
// doubled, so that B is whole for integer costs.
#pragma once

#include "graphcut/labelling.hpp"

namespace patchmend::graphcut {

template <class Topology, class Cost>
class Pd1 {
 public:
  Pd1(Context& context, const Topology& topology, const Labelling<Cost>& problem, int32_t* labels)
      : context_(context),
        topology_(topology),
        problem_(problem),
        labels_(labels),
        heights_(size_t(topology.nodes()) * problem.labels),
        balances_(topology.edges() * problem.labels, 0),
        network_(topology),
        search_(context, network_) {
    for (int a = 0; a < problem.labels; ++a)
      for (int b = 0; b < problem.labels; ++b)
        if (a != b && (least_ == 0 || problem.between(a, b) < least_))
          least_ = problem.between(a, b);
    network_.residual.fill(0);
  }

  // Improves the labels in place, and returns twice the lower bound.
  Total<Cost> solve() {
    start();
    for (bool changed = true; changed;) {
      changed = false;
      for (int c = 0; c < problem_.labels; ++c) {
        context_.poll();
        update_duals(c);
        changed |= update_labels(c);
      }
    }
    Total<Cost> bound = 0;
    for (Node p = 0; p < topology_.nodes(); ++p) {
      Cost lowest = height(p, 0);
      for (int a = 1; a < problem_.labels; ++a) lowest = std::min(lowest, height(p, a));
      bound += lowest;
    }
    return bound;
  }

 private:
  Cost& height(Node p, int a) { return heights_[size_t(a) * topology_.nodes() + p]; }
  Cost& balance(EdgeArcs edge, int a) { return balances_[a * topology_.edges() + edge.index]; }
  Cost bound(EdgeArcs edge) const { return problem_.weight(edge.index) * least_; }
  bool holds(EdgeArcs edge, int c) const { return labels_[edge.p] == c || labels_[edge.q] == c; }

  void set_balance(EdgeArcs edge, int a, Cost value) {
    const Cost change = value - balance(edge, a);
    balance(edge, a) = value;
    height(edge.p, a) += change;
    height(edge.q, a) -= change;
  }

  void start() {
    for (Node p = 0; p < topology_.nodes(); ++p) {
      if (p % 4096 == 0) context_.poll();
      for (int a = 0; a < problem_.labels; ++a) height(p, a) = 2 * problem_.cost(p, a);
    }
    topology_.each_edge([&](EdgeArcs edge) {
      if (labels_[edge.p] == labels_[edge.q]) return;
      set_balance(edge, labels_[edge.p], bound(edge));
      set_balance(edge, labels_[edge.q], -bound(edge));
    });
  }

  // Raises label c towards each node's own label, as far as the balances allow.
  void update_duals(int c) {
    for (Node p = 0; p < topology_.nodes(); ++p)
      network_.excess[p] = height(p, labels_[p]) - height(p, c);
    topology_.each_edge([&](EdgeArcs edge) {
      const Cost y = balance(edge, c), room = bound(edge);
      const bool fixed = holds(edge, c);
      network_.residual[edge.forward] = fixed ? 0 : std::max<Cost>(0, room - y);
      network_.residual[edge.backward] = fixed ? 0 : std::max<Cost>(0, room + y);
    });
    search_.plant(0, topology_.nodes(), false);
    search_.run();
    topology_.each_edge([&](EdgeArcs edge) {
      if (!holds(edge, c)) set_balance(edge, c, bound(edge) - network_.residual[edge.forward]);
    });
  }

  // Gives c to the nodes where it stayed lower. Returns whether that was more than rounding.
  bool update_labels(int c) {
    double fall = 0, size = 0;
    for (Node p = 0; p < topology_.nodes(); ++p) {
      if (!network_.on_source_side(p)) continue;
      fall += double(network_.excess[p]);
      size += std::abs(double(height(p, c))) + std::abs(double(height(p, labels_[p])));
    }
    if (!(fall > (std::is_integral_v<Cost> ? 0 : 1e-12 * size))) return false;
    for (Node p = 0; p < topology_.nodes(); ++p)
      if (network_.on_source_side(p)) labels_[p] = c;
    topology_.each_edge([&](EdgeArcs edge) {
      if (labels_[edge.p] == c && labels_[edge.q] == c) set_balance(edge, c, 0);
    });
    return true;
  }

  Context& context_;
  const Topology& topology_;
  Labelling<Cost> problem_;
  int32_t* labels_;
  Cost least_ = 0;
  Buffer<Cost> heights_, balances_;
  Network<Topology, Cost> network_;
  Search<Topology, Cost> search_;
};

}  // namespace patchmend::graphcut
