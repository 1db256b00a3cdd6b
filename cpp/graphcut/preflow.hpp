// Head starts for a Search on integer capacities. Each moves excess and deficit along arcs, which
// changes no cut's place among the cuts, and returns the flow that it has so delivered. What they
// leave undone, for whatever reason, the search does.
#pragma once

#include <utility>

#include "graphcut/maxflow.hpp"

namespace patchmend::graphcut {

// Where nearly every node has a small excess or deficit, each would take a path of its own. Handing
// them on to the next nodes first lets most of them cancel.
template <class Topology, class Cap>
FlowSum<Cap> hand_on(Network<Topology, Cap>& network, Node first, Node last) {
  constexpr Cap kMost = std::numeric_limits<Cap>::max();
  const Topology& topology = network.topology;
  Cap *excess = network.excess.data(), *residual = network.residual.data();
  FlowSum<Cap> flow;
  for (Node p = first; p < last; ++p) {
    Cap left = excess[p];
    topology.any_link(p, [&](auto link, Node q) {
      if (q <= p || q >= last) return false;
      Cap &out = residual[topology.arc(p, link)],
          &back = residual[topology.arc(q, topology.reverse(link))];
      const Cap theirs = excess[q], above = std::max<Cap>(theirs, 0),
                below = std::min<Cap>(theirs, 0);
      const Cap moved = std::min(std::max(left, std::max<Cap>(-back, -kMost - below)),
                                 std::min<Cap>(out, kMost - above));
      out -= moved, back += moved, left -= moved, excess[q] = theirs + moved;
      flow.add(std::max(std::min<Cap>(moved, -below), std::min<Cap>(-moved, above)));
      return false;
    });
    excess[p] = left;
  }
  return flow;
}

// Where few nodes have any, paths are long, and pushing all excess along at once is quicker than
// one path at a time. This is the wave version of push-relabel, with global relabelling and gaps
// (Goldberg and Tarjan, 1988; Cherkassky and Goldberg, 1997).
template <class Topology, class Cap>
class PushRelabel {
 public:
  explicit PushRelabel(Network<Topology, Cap>& network)
      : net_(network),
        nodes_(network.topology.nodes()),
        heights_(size_t(nodes_)),
        next_(size_t(nodes_)),
        queue_(size_t(nodes_)) {}

  FlowSum<Cap> run(Context& context) {
    for (int round = 0; round < kMostRounds && measure_heights(context); ++round) {
      // Heights go stale, so they are measured again after as much work as that takes.
      for (int64_t work = 0; top_ > 0 && 2 * work < reached_;) {
        context.poll();
        for (int32_t height = std::min(std::exchange(top_, 0), gap_ - 1); height > 0; --height)
          for (Node p = std::exchange(active_[size_t(height)], -1); p >= 0; ++work)
            discharge(std::exchange(p, next_[size_t(p)]), height);
      }
    }
    return flow_;
  }

 private:
  static constexpr int32_t kUnreached = INT32_MAX - 1;
  static constexpr int kMostRounds = 200;

  void activate(Node p, int32_t height) {
    next_[size_t(p)] = std::exchange(active_[size_t(height)], p);
  }

  // Each node's distance from the deficits. False if no excess can reach them.
  bool measure_heights(Context& context) {
    const Topology& topology = net_.topology;
    const Cap *excess = net_.excess.data(), *residual = net_.residual.data();
    int32_t* heights = heights_.data();
    Node *queue = queue_.data(), end = 0;
    heights_.fill(kUnreached);
    for (Node p = 0; p < nodes_; ++p)
      if (excess[p] < 0) heights[queue[end++] = p] = 0;
    counts_.clear(), active_.clear(), top_ = 0;
    for (Node start = 0, height = 0; start < end; ++height) {
      if (height % 64 == 63) context.poll();
      counts_.push_back(end - start), active_.push_back(-1);
      for (const Node stop = end; start < stop; ++start) {
        const Node p = queue[start];
        if (excess[p] > 0) activate(p, top_ = height);
        topology.any_link(p, [&](auto link, Node q) {
          if (uint32_t(q) >= uint32_t(nodes_)) return false;
          if (heights[q] == kUnreached && residual[topology.arc(q, topology.reverse(link))] > 0)
            heights[queue[end++] = q] = height + 1;
          return false;
        });
      }
    }
    reached_ = end, gap_ = 2 * int32_t(std::min<size_t>(counts_.size(), 1 << 29)) + 16;
    counts_.resize(size_t(gap_)), active_.resize(size_t(gap_), -1);
    return top_ > 0;
  }

  // Pushes p's excess downhill, and lifts p for the next wave if some is left.
  void discharge(Node p, int32_t height) {
    const Topology& topology = net_.topology;
    Cap *excess = net_.excess.data(), *residual = net_.residual.data(), left = excess[p];
    int32_t lowest = kUnreached;
    topology.any_link(p, [&](auto link, Node q) {
      Cap& out = residual[topology.arc(p, link)];
      if (!out) return false;
      const int32_t theirs = heights_[size_t(q)];
      if (theirs >= height) return lowest = std::min(lowest, theirs), false;
      const Cap before = excess[q];
      const Cap moved =
          std::min({left, out, std::numeric_limits<Cap>::max() - std::max<Cap>(before, 0)});
      out -= moved, residual[topology.arc(q, topology.reverse(link))] += moved;
      left -= moved, excess[q] += moved;
      if (before < 0) flow_.add(std::min<Cap>(moved, -before));
      if (before <= 0 && before + moved > 0) activate(q, theirs);
      return !left;
    });
    excess[p] = left;
    if (!left) return;
    if (--counts_[size_t(height)] == 0) gap_ = std::min(gap_, height);
    const int32_t lifted = heights_[size_t(p)] = lowest + 1 < gap_ ? lowest + 1 : kUnreached;
    if (lifted == kUnreached) return;
    ++counts_[size_t(lifted)], activate(p, lifted), top_ = std::max(top_, lifted);
  }

  Network<Topology, Cap>& net_;
  const Node nodes_;
  Buffer<int32_t> heights_;
  Buffer<Node> next_, queue_;
  std::vector<Node> counts_,
      active_;  // by height: its nodes, and the first of those with an excess
  int32_t top_ = 0,
          gap_ = 0;  // the highest with an excess, and one from which no deficit is reached
  int64_t reached_ = 0;
  FlowSum<Cap> flow_;
};

}  // namespace patchmend::graphcut
