// The graph-cut solvers, for each cost type. The caller has checked shapes and values.
#include "bindings/arrays.hpp"
#include "graphcut/mincut.hpp"
#include "graphcut/pd1.hpp"

namespace patchmend::bindings {
namespace {

using namespace graphcut;

py::object to_number(FlowSum<double> flow) { return py::float_(flow.value); }
template <class Cap>
py::object to_number(FlowSum<Cap> flow) {
  return (py::int_(flow.high) << py::int_(64)) + py::int_(flow.low);
}

std::span<const Edge> as_edges(const Array<int32_t>& edges) {
  return {reinterpret_cast<const Edge*>(edges.data()), size_t(edges.shape(0))};
}

template <class Cap>
py::tuple graph_cut(Context& context, const Array<Cap>& source, const Array<Cap>& sink,
                    const Array<int32_t>& edges, const Array<Cap>& capacities) {
  Array<bool> side(source.size());
  bool* answer = side.mutable_data();
  const auto flow = unlocked([&] {
    return min_cut<Cap>(context, Graph(Node(source.size()), as_edges(edges)), source.data(),
                        sink.data(), {capacities.data(), capacities.ndim() == 2}, answer);
  });
  return py::make_tuple(to_number(flow), side);
}

template <class Cap>
py::tuple grid_cut(Context& context, const Array<Cap>& source, const Array<Cap>& sink,
                   const Array<Cap>& right, const Array<Cap>& down) {
  Array<bool> side({source.shape(0), source.shape(1)});
  bool* answer = side.mutable_data();
  const auto flow = unlocked([&] {
    return min_cut<Cap>(context, Grid(int(source.shape(0)), int(source.shape(1))), source.data(),
                        sink.data(), {right.data(), right.ndim() == 3},
                        {down.data(), down.ndim() == 3}, answer);
  });
  return py::make_tuple(to_number(flow), side);
}

// Improves `labels` in place, on a grid if there are no edges. Returns twice PD1's lower bound.
template <class Cost>
Total<Cost> label(Context& context, const Array<Cost>& unary, const Array<Cost>& pairwise,
                  const std::optional<Array<int32_t>>& edges,
                  const std::optional<Array<Cost>>& weights, Array<int32_t>& labels,
                  bool primal_dual) {
  const Labelling<Cost> problem{int(pairwise.shape(0)), unary.data(), pairwise.data(),
                                weights ? weights->data() : nullptr};
  int32_t* answer = labels.mutable_data();
  const auto solve = [&](const auto& topology) -> Total<Cost> {
    if (primal_dual) return Pd1(context, topology, problem, answer).solve();
    expansion(context, topology, problem, answer);
    return 0;
  };
  return unlocked([&] {
    return edges ? solve(Graph(Node(unary.shape(0)), as_edges(*edges)))
                 : solve(Grid(int(unary.shape(0)), int(unary.shape(1))));
  });
}

template <class Cost>
void bind_for(py::module_& module) {
  module.def("graph_cut", &graph_cut<Cost>);
  module.def("grid_cut", &grid_cut<Cost>);
  module.def("label", &label<Cost>);
}

}  // namespace

void bind_graphcut(py::module_& module) {
  bind_for<int32_t>(module);
  bind_for<int64_t>(module);
  bind_for<double>(module);
}

}  // namespace patchmend::bindings
