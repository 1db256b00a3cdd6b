// The graph of one expansion move, over some places of a grid. The source side takes the offer.
#pragma once

#include "graphcut/preflow.hpp"

namespace patchmend {

// It keeps its memory from one move to the next.
class MoveGraph {
 public:
  explicit MoveGraph(Context& context) : network_(grid_), search_(context, network_) {}

  // Node i is at(i), which lies in `box`. Each node's gain and each of its sides must then be set.
  template <class F>
  void assign(Box box, size_t count, F&& at) {
    grid_.assign(box, count, at);
    network_.fit();
  }

  // The node on that side, as in kNeighbours, or i itself if there is none.
  size_t beside(size_t i, uint8_t side) const {
    return size_t(grid_.head(graphcut::Node(i), side));
  }
  // By how much the energy falls if node i takes the offer, its joined sides apart.
  int32_t& gain(size_t i) { return network_.excess[i]; }

  void close(size_t i, uint8_t side) { network_.residual[4 * i + side] = 0; }
  // Two nodes, of which k lies to the right of i or below it, have a seam if just one is taken.
  void join(size_t i, size_t k, uint8_t side, int32_t seam) {
    network_.residual[4 * i + side] = network_.residual[4 * k + side + 2] = seam;
  }
  // The same for two that have an `old` seam, whose cost is shared out between them. Where it is
  // more than the two new ones together, the move is not submodular, and `only_k` is overstated:
  // the energy still never rises.
  void join(size_t i, size_t k, uint8_t side, int32_t old, int32_t only_i, int32_t only_k) {
    const int32_t share = std::max(old - only_i, std::min(old / 2, only_k));
    gain(i) += share, gain(k) += old - share;
    network_.residual[4 * i + side] = only_i - old + share;
    network_.residual[4 * k + side + 2] = std::max(0, only_k - share);
  }

  // Appends those of the nodes' offers that the best move takes.
  template <class Offer>
  void cut(const std::vector<Offer>& offers, std::vector<Offer>& taken) {
    graphcut::hand_on(network_, 0, grid_.nodes());
    search_.plant(0, grid_.nodes(), true);
    search_.run();
    for (graphcut::Node p = 0; p < grid_.nodes(); ++p)
      if (network_.on_source_side(p)) taken.push_back(offers[size_t(p)]);
  }

 private:
  graphcut::SparseGrid grid_;
  graphcut::Network<graphcut::SparseGrid, int32_t> network_;
  graphcut::Search<graphcut::SparseGrid, int32_t> search_;
};

}  // namespace patchmend
