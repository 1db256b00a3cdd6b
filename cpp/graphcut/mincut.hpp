// Whole max-flow problems, from capacities to the cut.
#pragma once

#include <memory>

#include "graphcut/maxflow.hpp"

namespace patchmend::graphcut {

// One capacity for both arcs of each edge, or two in a row if `directed`.
template <class Cap>
struct Capacities {
  const Cap* values;
  bool directed;

  Cap forward(size_t e) const { return values[e << directed]; }
  Cap backward(size_t e) const { return values[(e << directed) + directed]; }
};

// Sets the excess of nodes first..last-1. Returns the flow that passes straight through them.
template <class Topology, class Cap>
FlowSum<Cap> tie_to_terminals(Network<Topology, Cap>& network, const Cap* source, const Cap* sink,
                              Node first, Node last) {
  FlowSum<Cap> through;
  Cap* excess = network.excess.data();
  for (Node p = first; p < last; ++p) {
    excess[p] = source[p] == sink[p] ? 0 : source[p] - sink[p];
    through.add(std::min(source[p], sink[p]));
  }
  return through;
}

template <class Cap>
FlowSum<Cap> min_cut(Context& context, const Graph& graph, const Cap* source, const Cap* sink,
                     Capacities<Cap> capacities, bool* source_side) {
  Network<Graph, Cap> network(graph);
  graph.each_edge([&](EdgeArcs edge) {
    network.residual[edge.forward] = edge.p == edge.q ? 0 : capacities.forward(edge.index);
    network.residual[edge.backward] = edge.p == edge.q ? 0 : capacities.backward(edge.index);
  });
  FlowSum<Cap> flow = tie_to_terminals(network, source, sink, 0, graph.nodes());
  Search search(context, network);
  search.plant(0, graph.nodes(), true);
  search.run();
  flow.add(search.flow());
  for (Node p = 0; p < graph.nodes(); ++p) source_side[p] = network.on_source_side(p);
  return flow;
}

// Bands of rows are solved side by side, and then joined in pairs
// with their trees kept (Liu and Sun, "Parallel Graph-cuts by Adaptive Bottom-up Merging", 2010).
template <class Cap>
FlowSum<Cap> min_cut(Context& context, const Grid& grid, const Cap* source, const Cap* sink,
                     Capacities<Cap> right, Capacities<Cap> down, bool* source_side) {
  const int height = grid.height(), width = grid.width();
  if (grid.nodes() == 0) return {};
  // Flow on long paths is rerouted at each join, so thinner bands cost more than they save.
  const int wanted = (height - 1) / std::max(128, 16384 / width) + 1;
  const int band = (height - 1) / wanted + 1;
  const size_t bands = size_t((height + band - 1) / band);
  Network<Grid, Cap> network(grid);
  std::vector<std::unique_ptr<Search<Grid, Cap>>> searches(bands);
  std::vector<FlowSum<Cap>> through(bands);

  context.parallel_for(bands, [&](size_t i) {
    const int top = int(i) * band, bottom = std::min(height, top + band);
    for (int y = top; y < bottom; ++y) {
      const size_t row = size_t(y) * width, across = row - y;
      Cap* arcs = &network.residual[4 * row];
      for (int x = 0; x < width; ++x, arcs += 4) {
        arcs[0] = x + 1 < width ? right.forward(across + x) : 0;
        arcs[1] = y + 1 < height ? down.forward(row + x) : 0;
        arcs[2] = x > 0 ? right.backward(across + x - 1) : 0;
        arcs[3] = y > 0 ? down.backward(row + x - width) : 0;
      }
    }
    through[i] = tie_to_terminals(network, source, sink, top * width, bottom * width);
    searches[i] = std::make_unique<Search<Grid, Cap>>(context, network);
    searches[i]->plant(top * width, bottom * width, true);
    searches[i]->run();
  });
  for (size_t span = 1; span < bands; span *= 2) {
    context.parallel_for((bands + span - 1) / (2 * span), [&](size_t pair) {
      const size_t upper = 2 * span * pair, lower = upper + span;
      searches[upper]->join(*searches[lower]);
      searches[lower].reset();
      const Node seam = int(lower) * band * width;
      for (Node p = seam - width; p < seam + width; ++p) searches[upper]->wake_if_frontier(p);
      searches[upper]->run();
    });
  }

  FlowSum<Cap> flow = searches[0]->flow();
  for (const auto& part : through) flow.add(part);
  const Tree* tree = network.tree.data();
  std::transform(tree, tree + grid.nodes(), source_side, [](Tree t) { return t == Tree::kSource; });
  return flow;
}

}  // namespace patchmend::graphcut
