// The shapes of graph that the solvers run on. A topology says which arcs there are and holds
// no capacities. Each edge is a pair of opposite arcs, which are each other's sister.
//
// A Link is what a node remembers of one of its own arcs: enough to find the arc, its head and
// its sister.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>

#include "core/image.hpp"

namespace patchmend::graphcut {

using Node = int32_t;

struct Edge {
  Node p, q;
};

// An edge as each_edge presents it: its number, its ends, and its arcs from p and from q.
struct EdgeArcs {
  size_t index;
  Node p, q;
  size_t forward, backward;
};

// A 4-connected grid with computed neighbours. A pixel is left out, in a hole of any shape, by
// giving its arcs no capacity. Edge 2p leads right from node p and edge 2p + 1 leads down.
class Grid {
 public:
  using Link = uint8_t;  // right, down, left, up
  static constexpr Link kNoLink = 4, kTerminal = 5;

  Grid(int height, int width) : height_(height), width_(width), step_{1, width, -1, -width} {
    if (int64_t{height + 1} * width > INT32_MAX)
      throw std::length_error("a grid must have fewer than 2^31 nodes");
  }

  int height() const { return height_; }
  int width() const { return width_; }
  Node nodes() const { return height_ * width_; }
  size_t edges() const { return 2 * size_t(nodes()); }
  size_t arcs() const { return 4 * size_t(nodes()); }
  // The most by which the numbers of an edge's ends differ.
  Node reach() const { return width_; }

  // Stops when visit(link, head) returns true. At the grid's border a head may be no node, or a
  // node of another row; such arcs must have no capacity.
  template <class F>
  bool any_link(Node p, F&& visit) const {
    return visit(Link{0}, p + 1) || visit(Link{2}, p - 1) || visit(Link{1}, p + width_) ||
           visit(Link{3}, p - width_);
  }
  Node head(Node p, Link link) const { return p + step_[link]; }
  static size_t arc(Node p, Link link) { return 4 * size_t(p) + link; }
  static Link reverse(Link link) { return link ^ 2; }

  // The edges that lead right or down from rows top..bottom-1.
  template <class F>
  void each_edge(int top, int bottom, F&& visit) const {
    const int width = width_;
    for (int y = top; y < bottom; ++y) {
      const bool above_another = y + 1 < height_;
      for (Node p = y * width, last = p + width - 1; p <= last; ++p) {
        if (p < last) visit(EdgeArcs{2 * size_t(p), p, p + 1, arc(p, 0), arc(p + 1, 2)});
        if (above_another)
          visit(EdgeArcs{2 * size_t(p) + 1, p, p + width, arc(p, 1), arc(p + width, 3)});
      }
    }
  }
  template <class F>
  void each_edge(F&& visit) const {
    each_edge(0, height_, visit);
  }

 private:
  int height_, width_;
  Node step_[4];
};

// Some points of a grid, each linked to those beside it. A link to none leads back to the node,
// and must have no capacity.
class SparseGrid {
 public:
  using Link = Grid::Link;
  static constexpr Link kNoLink = Grid::kNoLink, kTerminal = Grid::kTerminal;

  // Node i is at(i), which lies in `box`. Memory is reused, and the cost follows the nodes.
  template <class F>
  void assign(Box box, size_t count, F&& at) {
    const Box area = box.grown(1);
    if (size_t(area.area()) > numbers_.size()) numbers_ = Buffer<Node>(size_t(area.area()), -1);
    const View<Node> numbers{numbers_.data(), area};
    heads_.resize(4 * count);
    for (size_t i = 0; i < count; ++i) numbers[at(i)] = Node(i);
    for (size_t i = 0; i < count; ++i)
      for (size_t side = 0; side < 4; ++side) {
        const Node head = numbers[at(i) + kNeighbours[side]];
        heads_[4 * i + side] = head < 0 ? Node(i) : head;
      }
    for (size_t i = 0; i < count; ++i) numbers[at(i)] = -1;
  }

  Node nodes() const { return Node(heads_.size() / 4); }
  size_t arcs() const { return heads_.size(); }

  template <class F>
  bool any_link(Node p, F&& visit) const {
    for (Link link = 0; link < 4; ++link)
      if (visit(link, head(p, link))) return true;
    return false;
  }
  Node head(Node p, Link link) const { return heads_[arc(p, link)]; }
  static size_t arc(Node p, Link link) { return Grid::arc(p, link); }
  static Link reverse(Link link) { return Grid::reverse(link); }

 private:
  Buffer<Node> heads_, numbers_;
};

// Any graph, with each node's arcs side by side. Edges may repeat; self-loops carry no flow.
class Graph {
 public:
  using Link = int32_t;  // the arc's number
  static constexpr Link kNoLink = -1, kTerminal = -2;

  Graph() = default;
  Graph(Node nodes, std::span<const Edge> edges) { assign(nodes, edges); }

  // `edges` must outlive the graph. Memory is reused.
  void assign(Node nodes, std::span<const Edge> edges) {
    if (edges.size() > INT32_MAX / 2)
      throw std::length_error("a graph must have fewer than 2^30 edges");
    nodes_ = nodes;
    edges_ = edges;
    first_.resize(size_t(nodes) + 2);
    first_.fill(0);
    arcs_.resize(arcs());
    forward_.resize(edges.size());
    Link* next = first_.data() + 1;  // a node's next free arc ends up as the next node's first
    Node reach = 0;
    for (const auto [p, q] : edges)
      ++next[p + 1], ++next[q + 1], reach = std::max(reach, std::abs(p - q));
    reach_ = reach;
    for (Node p = 0; p < nodes; ++p) next[p + 1] += next[p];
    for (size_t e = 0; e < edges.size(); ++e) {
      const auto [p, q] = edges[e];
      const Link forward = next[p]++, backward = next[q]++;
      arcs_[forward] = {q, backward};
      arcs_[backward] = {p, forward};
      forward_[e] = forward;
    }
  }

  Node nodes() const { return nodes_; }
  size_t edges() const { return edges_.size(); }
  size_t arcs() const { return 2 * edges_.size(); }
  Node reach() const { return reach_; }

  template <class F>
  bool any_link(Node p, F&& visit) const {
    for (Link link = first_[p], end = first_[p + 1]; link < end; ++link)
      if (visit(link, arcs_[link].head)) return true;
    return false;
  }
  Node head(Node, Link link) const { return arcs_[link].head; }
  static size_t arc(Node, Link link) { return size_t(link); }
  Link reverse(Link link) const { return arcs_[link].sister; }

  // Edges first..last-1.
  template <class F>
  void each_edge(size_t first, size_t last, F&& visit) const {
    const Edge* edge = edges_.data();
    const Link* forward = forward_.data();
    const Arc* arc = arcs_.data();
    for (size_t e = first; e < last; ++e)
      visit(EdgeArcs{e, edge[e].p, edge[e].q, size_t(forward[e]), size_t(arc[forward[e]].sister)});
  }
  template <class F>
  void each_edge(F&& visit) const {
    each_edge(0, edges(), visit);
  }

 private:
  struct Arc {
    Node head;
    Link sister;
  };

  Node nodes_ = 0, reach_ = 0;
  std::span<const Edge> edges_;
  Buffer<Link> first_, forward_;
  Buffer<Arc> arcs_;
};

}  // namespace patchmend::graphcut
