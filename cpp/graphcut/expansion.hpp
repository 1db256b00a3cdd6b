// Alpha-expansion (Boykov, Veksler and Zabih, 2001) for any energy of unary and pairwise terms.
//
// The energy is a Model, which owns the labelling:
//   Model::Cost             int32_t, int64_t or double
//   Model::kSubmodular      whether neither + both <= only_p + only_q always holds
//   Model::Move(model)      one label on offer, with scratch memory
//     offer(label)          makes it that label; false if no node may take it
//     open(p)               whether p may take it and does not have it
//     gain(p)               by how much p's unary term would fall
//     terms(edge)           the edge's PairTerms; those where a closed end changes are ignored
//   model.take(move, nodes) gives the label to these nodes
//
// A move starts from the flow that an earlier one ended with, which leaves little to push.
#pragma once

#include <atomic>
#include <cmath>
#include <memory>

#include "graphcut/bands.hpp"
#include "graphcut/preflow.hpp"

namespace patchmend::graphcut {

// An edge's cost when neither end, only p, only q or both take the label.
template <class Cost>
struct PairTerms {
  Cost neither, only_p, only_q, both;
};

template <class Cost>
using Total = std::conditional_t<std::is_integral_v<Cost>, int64_t, double>;

// Finds the best move for one label at a time, in memory that it keeps.
template <class Topology, class Model>
class MoveSolver {
 public:
  using Cost = typename Model::Cost;

  MoveSolver(Context& context, const Topology& topology, Model& model)
      : move(model),
        topology_(topology),
        network_(topology),
        bands_(context, network_, kGrid ? kThickness : INT32_MAX) {
    network_.residual.fill(0);
  }

  // Whether the energy would fall; if so, by `gain` when `nodes` take the label. `flows` holds a
  // value for each edge. Any will do, and it is left as the best start for a similar move. It
  // is `cold` if it has not been through one.
  bool solve(int label, Cost* flows, bool cold = false) {
    nodes.clear();
    if (!move.offer(label)) return false;
    build(flows);
    bands_.solve(false, [&]([[maybe_unused]] size_t, [[maybe_unused]] Node first,
                            [[maybe_unused]] Node last) {
      if constexpr (std::is_integral_v<Cost>)
        if (!kGrid || cold) hand_on(network_, first, last);
    });
    const Cost* residual = network_.residual.data();
    bands_.each([&](size_t, Node first, Node last) {
      each_edge(first, last, [&](EdgeArcs edge) { flows[edge.index] -= residual[edge.forward]; });
    });
    const Tree* tree = network_.tree.data();
    const Tree* end = tree + topology_.nodes();
    for (const Tree* at = tree; (at = std::find(at, end, Tree::kSource)) != end; ++at)
      nodes.push_back(Node(at - tree));
    return !nodes.empty() && lowers_energy();
  }

  typename Model::Move move;
  std::vector<Node> nodes;
  Total<Cost> gain = 0;

  size_t bands() const { return bands_.count(); }

 private:
  // A grid's move is cut into bands of kThickness rows. Any other graph's is one band.
  static constexpr bool kGrid = std::is_same_v<Topology, Grid>;
  static constexpr int kThickness = 64;

  // The edges that lead on from a band's nodes.
  template <class F>
  void each_edge([[maybe_unused]] Node first, [[maybe_unused]] Node last, F&& visit) const {
    if constexpr (kGrid)
      topology_.each_edge(first / topology_.width(), last / topology_.width(), visit);
    else
      topology_.each_edge(visit);
  }

  // An edge's terms are split into a share for each end and two capacities. Any share for p
  // between `least` and `most` gives the same energy, and the flow chooses it. Where the terms are
  // not submodular there is none, and the cost of only q changing is overstated to make one.
  void link(Node first, Node last, Cost* flows) {
    Cost* excess = network_.excess.data();
    Cost* residual = network_.residual.data();
    each_edge(first, last, [&](EdgeArcs edge) {
      const bool p_open = move.open(edge.p), q_open = move.open(edge.q);
      if (p_open && q_open) {
        const PairTerms<Cost> t = move.terms(edge);
        const Cost together = t.both - t.neither, even = together / 2;
        const Cost most = t.only_p - t.neither, least = std::min(most, t.both - t.only_q);
        const Cost share = std::min(most, std::max(least, even + flows[edge.index]));
        excess[edge.p] -= share;
        excess[edge.q] -= together - share;
        residual[edge.forward] = most - share;
        residual[edge.backward] = share - least;
        flows[edge.index] = most - even;  // less the residual, once that is final
        return;
      }
      residual[edge.forward] = residual[edge.backward] = 0;
      if (!p_open && !q_open) return;
      const PairTerms<Cost> t = move.terms(edge);
      excess[p_open ? edge.p : edge.q] += t.neither - (p_open ? t.only_p : t.only_q);
    });
  }

  // The edges from a band's last row reach into the next band, so they come afterwards.
  void build(Cost* flows) {
    const Node row = kGrid ? topology_.reach() : 0;
    Cost* excess = network_.excess.data();
    bands_.each([&](size_t, Node first, Node last) {
      for (Node p = first; p < last; ++p) excess[p] = move.open(p) ? move.gain(p) : 0;
      link(first, last - row, flows);
    });
    for (size_t band = 0; band < bands() && kGrid; ++band)
      link(bands_.start(band + 1) - row, bands_.start(band + 1), flows);
  }

  // What is left of the excess is the gain of the cut. That is exact for integers and submodular
  // terms; in general only the terms themselves can tell.
  bool lowers_energy() {
    gain = 0;
    if constexpr (Model::kSubmodular && std::is_integral_v<Cost>) {
      for (const Node p : nodes) gain += network_.excess[p];
      return true;
    } else {
      double size = 0;
      const auto count = [&](Cost part) { gain += part, size += std::abs(double(part)); };
      for (const Node p : nodes) count(move.gain(p));
      topology_.each_edge([&](EdgeArcs edge) {
        const bool p = network_.on_source_side(edge.p), q = network_.on_source_side(edge.q);
        if (!p && !q) return;
        const PairTerms<Cost> t = move.terms(edge);
        count(t.neither - (p && q ? t.both : p ? t.only_p : t.only_q));
      });
      return double(gain) > (std::is_integral_v<Cost> ? 0 : 1e-13 * size);
    }
  }

  const Topology& topology_;
  Network<Topology, Cost> network_;
  Bands<Topology, Cost> bands_;
};

// Offers the labels in turn until none lowers the energy, or for `cycles` cycles. Returns how far
// the energy fell in each cycle.
//
// With `flow_per_label` a move starts from the flow of its own label's last move, which suits a
// few labels; otherwise from that of the move before, which suits many similar ones.
//
// Most moves change nothing, so threads try the coming labels ahead of time. The first that does
// change something is taken and the later ones are tried again: with integer costs the result is
// that of one thread.
template <class Topology, class Model>
std::vector<Total<typename Model::Cost>> expand(Context& context, const Topology& topology,
                                                Model& model, int labels, int cycles,
                                                bool flow_per_label) {
  using Cost = typename Model::Cost;
  using Solver = MoveSolver<Topology, Model>;
  // Each lane needs a network of its own, so a graph with more nodes than this gets only one.
  constexpr Node kMostNodesToCopy = 1 << 20;
  const bool ahead = std::is_integral_v<Cost> && topology.nodes() <= kMostNodesToCopy;
  std::vector<std::unique_ptr<Solver>> solvers;
  solvers.push_back(std::make_unique<Solver>(context, topology, model));
  const int spare = context.lanes() / int(solvers[0]->bands());  // threads for each band
  const size_t lanes = ahead ? size_t(std::max(1, std::min({spare, labels, 8}))) : 1;
  solvers.resize(lanes);
  std::vector<Buffer<Cost>> flows(flow_per_label ? size_t(labels) : lanes);
  std::vector<int> found(lanes);
  std::vector<Total<Cost>> gains;

  int settled = 0;  // how many moves in a row have had nothing to add
  for (int cycle = 0; cycle < cycles && settled < labels; ++cycle) {
    gains.push_back(0);
    for (int first = 0; first < labels && settled < labels;) {
      const int last = std::min(labels, first + labels - settled);
      std::atomic<int> next = first, winner = last;
      context.parallel_for(lanes, [&](size_t lane) {
        if (!solvers[lane]) solvers[lane] = std::make_unique<Solver>(context, topology, model);
        found[lane] = -1;
        for (int label; (label = next++) < winner;) {
          context.report(1 - std::ldexp(1 - 0.5 * label / labels, -std::min(cycle, 60)));
          Buffer<Cost>& flow = flows[flow_per_label ? size_t(label) : lane];
          const bool cold = !flow.data();
          if (cold) flow = Buffer<Cost>(topology.edges() + 1, 0);
          if (!solvers[lane]->solve(label, flow.data(), cold)) continue;
          found[lane] = label;
          for (int seen = winner; label < seen && !winner.compare_exchange_weak(seen, label);) {
          }
          break;
        }
      });
      if (winner == last) {
        settled += last - first;
        break;
      }
      Solver& best = *solvers[std::find(found.begin(), found.end(), winner) - found.begin()];
      model.take(best.move, best.nodes);
      gains.back() += best.gain;
      settled = Model::kSubmodular;  // an exact move leaves its own label nothing more to gain
      first = winner + 1;
    }
  }
  return gains;
}

}  // namespace patchmend::graphcut
