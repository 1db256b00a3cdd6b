// A max-flow on several threads. Bands of nodes are solved side by side, and then joined in pairs
// with their trees kept (Liu and Sun, "Parallel Graph-cuts by Adaptive Bottom-up Merging", 2010).
#pragma once

#include <memory>

#include "graphcut/maxflow.hpp"

namespace patchmend::graphcut {

template <class Topology, class Cap>
class Bands {
 public:
  // Flow on long paths is rerouted at each join, so bands less than `thickness` times the
  // topology's reach cost more than they save. Each but the last is a whole number of reaches.
  Bands(Context& context, Network<Topology, Cap>& network, int thickness)
      : context_(context),
        nodes_(network.topology.nodes()),
        reach_(std::max(1, network.topology.reach())) {
    constexpr int kLeastNodes = 16384;
    const int64_t rows = std::max<int64_t>(1, (int64_t{nodes_} + reach_ - 1) / reach_);
    const int64_t wanted = (rows - 1) / std::max(thickness, kLeastNodes / reach_) + 1;
    size_ = ((rows - 1) / wanted + 1) * reach_;
    do searches_.push_back(std::make_unique<Search<Topology, Cap>>(context, network));
    while (start(count()) < nodes_);
  }

  size_t count() const { return searches_.size(); }
  Node start(size_t band) const { return Node(std::min<int64_t>(int64_t(band) * size_, nodes_)); }
  // Calls visit(band, first node, end) for all bands side by side.
  template <class F>
  void each(F&& visit) const {
    context_.parallel_for(count(), [&](size_t i) { visit(i, start(i), start(i + 1)); });
  }

  // Calls prepare(band, first node, end) before each is solved. For `grow_sink` see Search::plant.
  template <class F>
  FlowSum<Cap> solve(bool grow_sink, F&& prepare) {
    each([&](size_t i, Node first, Node last) {
      prepare(i, first, last);
      searches_[i]->plant(first, last, grow_sink);
      searches_[i]->run();
    });
    for (size_t span = 1; span < count(); span *= 2)
      context_.parallel_for((count() + span - 1) / (2 * span), [&](size_t pair) {
        Search<Topology, Cap>& upper = *searches_[2 * span * pair];
        const size_t lower = 2 * span * pair + span;
        upper.join(*searches_[lower]);
        const Node seam = start(lower), end = seam + std::min(reach_, start(lower + 1) - seam);
        for (Node p = seam - reach_; p < end; ++p) upper.wake_if_frontier(p);
        upper.run();
      });
    return searches_[0]->flow();
  }

 private:
  Context& context_;
  Node nodes_, reach_;
  int64_t size_;
  std::vector<std::unique_ptr<Search<Topology, Cap>>> searches_;
};

}  // namespace patchmend::graphcut
