// Whole max-flow problems, from capacities to the cut.
#pragma once

#include "graphcut/bands.hpp"
#include "graphcut/planar.hpp"
#include "graphcut/preflow.hpp"

namespace patchmend::graphcut {

// One capacity for both arcs of each edge, or two in a row if `directed`.
template <class Cap>
struct Capacities {
  const Cap* values;
  bool directed;

  Cap forward(size_t e) const { return values[e << directed]; }
  Cap backward(size_t e) const { return values[(e << directed) + directed]; }
};

// For a network whose arcs have their capacities.
template <class Topology, class Cap>
FlowSum<Cap> min_cut(Context& context, Network<Topology, Cap>& network, const Cap* source,
                     const Cap* sink, bool* source_side) {
  constexpr int kThickness = 128;
  // Paths are taken to be long if fewer than one in this many nodes has an excess or a deficit.
  constexpr int64_t kSparse = 16;
  const Node nodes = network.topology.nodes();
  Bands bands(context, network, kThickness);
  std::vector<FlowSum<Cap>> early(bands.count());  // flow that needs no search
  std::atomic<int64_t> terminals = 0;
  bands.each([&](size_t band, Node first, Node last) {
    Cap* excess = network.excess.data();
    FlowSum<Cap> through;
    for (Node p = first; p < last; ++p) {
      excess[p] = source[p] == sink[p] ? 0 : source[p] - sink[p];
      through.add(std::min(source[p], sink[p]));
    }
    early[band] = through, terminals += last - first - std::count(excess + first, excess + last, 0);
  });
  if constexpr (std::is_same_v<Network<Topology, Cap>, Network<Grid, int32_t>>)
    early[0].add(push_planar_flow(context, network, terminals));
  bool pushed = false;
  if constexpr (std::is_integral_v<Cap>)
    if ((pushed = kSparse * terminals < nodes)) early[0].add(PushRelabel(network).run(context));
  FlowSum<Cap> flow = bands.solve(
      !pushed,
      [&]([[maybe_unused]] size_t band, [[maybe_unused]] Node first, [[maybe_unused]] Node last) {
        if constexpr (std::is_integral_v<Cap>)
          if (!pushed) early[band].add(hand_on(network, first, last));
      });
  for (const FlowSum<Cap>& part : early) flow.add(part);
  const Tree* tree = network.tree.data();
  std::transform(tree, tree + nodes, source_side, [](Tree t) { return t == Tree::kSource; });
  return flow;
}

template <class Cap>
FlowSum<Cap> min_cut(Context& context, const Graph& graph, const Cap* source, const Cap* sink,
                     Capacities<Cap> capacities, bool* source_side) {
  Network<Graph, Cap> network(graph);
  Cap* residual = network.residual.data();
  context.parallel_ranges(
      0, ptrdiff_t(graph.edges()), 1 << 16, [&](ptrdiff_t first, ptrdiff_t last) {
        graph.each_edge(size_t(first), size_t(last), [&](EdgeArcs edge) {
          residual[edge.forward] = edge.p == edge.q ? 0 : capacities.forward(edge.index);
          residual[edge.backward] = edge.p == edge.q ? 0 : capacities.backward(edge.index);
        });
      });
  return min_cut(context, network, source, sink, source_side);
}

template <class Cap>
FlowSum<Cap> min_cut(Context& context, const Grid& grid, const Cap* source, const Cap* sink,
                     Capacities<Cap> right, Capacities<Cap> down, bool* source_side) {
  const int height = grid.height(), width = grid.width();
  if (grid.nodes() == 0) return {};
  Network<Grid, Cap> network(grid);
  context.parallel_rows(0, height, width / 4, [&](int y) {
    const size_t row = size_t(y) * width, across = row - y;
    Cap* arcs = &network.residual[4 * row];
    for (int x = 0; x < width; ++x, arcs += 4) {
      arcs[0] = x + 1 < width ? right.forward(across + x) : 0;
      arcs[1] = y + 1 < height ? down.forward(row + x) : 0;
      arcs[2] = x > 0 ? right.backward(across + x - 1) : 0;
      arcs[3] = y > 0 ? down.backward(row + x - width) : 0;
    }
  });
  return min_cut(context, network, source, sink, source_side);
}

}  // namespace patchmend::graphcut
