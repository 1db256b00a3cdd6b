// Maximum flow by the two search trees of Boykov and Kolmogorov, "An Experimental Comparison of
// Min-Cut/Max-Flow Algorithms for Energy Minimization in Vision" (2004).
//
// The caller fills a Network's `excess` and `residual`, and a Search pushes the flow. The two
// capacities of an edge must not be negative, and their sum must fit Cap.
#pragma once

#include <algorithm>
#include <limits>
#include <type_traits>
#include <vector>

#include "core/context.hpp"
#include "graphcut/topology.hpp"

namespace patchmend::graphcut {

// A sum of capacities. Integers are added in 128 bits, so it is exact.
template <class Cap>
struct FlowSum {
  uint64_t low = 0, high = 0;

  void add(Cap amount) { add(FlowSum{uint64_t(amount), 0}); }
  void add(FlowSum other) {
    low += other.low;
    high += other.high + (low < other.low);
  }
};
template <>
struct FlowSum<double> {
  double value = 0;

  void add(double amount) { value += amount; }
  void add(FlowSum other) { value += other.value; }
};

// Not a character type, so that the compiler knows that storing one changes nothing else.
enum class Tree : uint8_t { kNone = 0, kSource = 1, kSink = 2 };

template <class Topology, class Cap>
struct Network {
  // When a node was last seen to reach its terminal, and in how many steps.
  struct Mark {
    uint32_t time, steps;
  };

  explicit Network(const Topology& shape) : topology(shape) { fit(); }

  // Follows a change of the topology. The contents are lost.
  void fit() {
    const size_t nodes = size_t(topology.nodes());
    residual.resize(topology.arcs());
    excess.resize(nodes);
    tree.resize(nodes);
    queued.resize(nodes);
    parent.resize(nodes);
    mark.resize(nodes);
  }

  // After a search: whether the source still reaches p. This is the smallest source side of any
  // minimum cut, so it does not depend on how the flow was found.
  bool on_source_side(Node p) const { return tree[p] == Tree::kSource; }

  const Topology& topology;
  Buffer<Cap> excess;    // capacity from the source if positive, to the sink if negative
  Buffer<Cap> residual;  // by arc

  Buffer<Tree> tree;
  Buffer<bool> queued;
  Buffer<typename Topology::Link> parent;
  Buffer<Mark> mark;
};

// Works on nodes first..last-1 and ignores arcs that leave them, so searches of different nodes
// may run at once, and be joined afterwards.
template <class Topology, class Cap>
class Search {
 public:
  using Link = typename Topology::Link;

  Search(Context& context, Network<Topology, Cap>& network) : context_(context), net_(network) {}

  // Makes a root of each node with an excess or a deficit. When the excess lies at a few nodes and
  // can drain nearby, it is quicker not to grow the sink's tree at all.
  void plant(Node first, Node last, bool grow_sink) {
    first_ = first;
    count_ = uint32_t(last - first);
    grow_sink_ = grow_sink;
    time_ = 0;
    flow_ = {};
    const Cap* excess = net_.excess.data();
    Tree* tree = net_.tree.data();
    for (Node p = first; p < last; ++p) tree[p] = Tree((excess[p] > 0) + 2 * (excess[p] < 0));
    std::fill_n(net_.parent.data() + first, count_, Topology::kTerminal);
    std::fill_n(net_.queued.data() + first, count_, false);
    std::fill_n(net_.mark.data() + first, count_, typename Network<Topology, Cap>::Mark{0, 1});
    for (Node p = first; p < last; ++p)
      if (tree[p] == Tree::kSource || (grow_sink && tree[p] == Tree::kSink)) wake_if_frontier(p);
  }

  // Takes over the nodes of a finished search that follow this one's. Nodes with an arc across
  // the join must then be woken.
  void join(const Search& next) {
    count_ += next.count_;
    time_ = std::max(time_, next.time_) + 1;
    flow_.add(next.flow_);
  }

  void wake_if_frontier(Node p) {
    const Tree mine = net_.tree[p];
    if (mine == Tree::kSink && !grow_sink_) return;
    const auto foreign = [&](Link, Node q) { return inside(q) && net_.tree[q] != mine; };
    if (mine != Tree::kNone && net_.topology.any_link(p, foreign)) wake(p);
  }

  // Pushes flow until no path is left, or the flow is found to be infinite.
  [[gnu::flatten]] void run() {
    while (!active_.empty()) {
      current_.swap(active_);
      for (const Node p : current_) {
        net_.queued[p] = false;
        while (net_.tree[p] == Tree::kSource ? grow<true>(p)
                                             : net_.tree[p] == Tree::kSink && grow<false>(p)) {
          if constexpr (std::is_floating_point_v<Cap>)
            if (flow_.value == std::numeric_limits<Cap>::infinity()) return give_up();
          adopt_orphans();
          tick(16);
        }
        tick(1);
      }
      current_.clear();
    }
  }

  FlowSum<Cap> flow() const { return flow_; }

 private:
  template <bool kFromSource>
  static constexpr Tree kTree = kFromSource ? Tree::kSource : Tree::kSink;

  bool inside(Node q) const { return uint32_t(q - first_) < count_; }

  // The capacity from p to q if kOutward, else from q to p. `link` leads from p to q.
  template <bool kOutward>
  Cap& capacity(Node p, Link link, Node q) const {
    return net_.residual[kOutward ? Topology::arc(p, link)
                                  : Topology::arc(q, net_.topology.reverse(link))];
  }

  void tick(uint32_t work) {
    if ((work_ += work) < 4096) return;
    work_ = 0;
    context_.poll();
  }

  void give_up() {
    active_.clear();
    current_.clear();
    orphans_.clear();
  }

  void wake(Node p) {
    if (net_.queued[p]) return;
    net_.queued[p] = true;
    active_.push_back(p);
  }

  // Claims p's free neighbours. On meeting the other tree it augments and returns true.
  template <bool kFromSource>
  bool grow(Node p) {
    return net_.topology.any_link(p, [&](Link link, Node q) {
      if (!inside(q) || !(capacity<kFromSource>(p, link, q) > 0)) return false;
      const Tree theirs = net_.tree[q];
      if (theirs == kTree<!kFromSource>) {
        kFromSource ? augment(p, link, q) : augment(q, net_.topology.reverse(link), p);
        return true;
      }
      const auto mine = net_.mark[p];
      if (theirs == Tree::kNone) {
        net_.tree[q] = kTree<kFromSource>;
        wake(q);
      } else if (net_.mark[q].time > mine.time || net_.mark[q].steps <= mine.steps + 1) {
        return false;  // p offers q no shorter way to the terminal
      }
      net_.parent[q] = net_.topology.reverse(link);
      net_.mark[q] = {mine.time, mine.steps + 1};
      return false;
    });
  }

  // Saturates the path through the arc from p, in the source's tree, to q, in the sink's.
  void augment(Node p, Link link, Node q) {
    if (++time_ == UINT32_MAX) restart_clock();
    size_t end = 0;
    const Cap from_source = climb<true>(p, end);
    const size_t middle = end;
    const Cap amount = std::min({capacity<true>(p, link, q), from_source, climb<false>(q, end)});
    flow_.add(amount);
    capacity<true>(p, link, q) -= amount;
    capacity<false>(p, link, q) += amount;
    push<true>(0, middle, amount);
    push<false>(middle, end, amount);
  }

  // Puts the nodes from p up to its root on the path, from `end` on. Returns their least capacity.
  template <bool kFromSource>
  Cap climb(Node p, size_t& end) {
    Cap least = std::is_floating_point_v<Cap> ? std::numeric_limits<Cap>::infinity()
                                              : std::numeric_limits<Cap>::max();
    for (;;) {
      if (end == path_.size()) path_.resize(2 * end + 64);
      path_[end++] = p;
      const Link link = net_.parent[p];
      if (link == Topology::kTerminal) break;
      const Node up = net_.topology.head(p, link);
      least = std::min(least, capacity<!kFromSource>(p, link, up));
      p = up;
    }
    return std::min(least, kFromSource ? net_.excess[p] : -net_.excess[p]);
  }

  // From the root down. Nodes above the first orphan still reach the terminal, and are marked so.
  template <bool kFromSource>
  void push(size_t first, size_t end, Cap amount) {
    const uint32_t now = time_;
    Node up = path_[end - 1];
    uint32_t steps = (net_.excess[up] += kFromSource ? -amount : amount) != 0;
    if (!steps) orphan(up);
    for (size_t i = end - 1; i-- > first;) {
      if (steps) net_.mark[up] = {now, steps++};
      const Node p = path_[i];
      const Link link = net_.parent[p];
      capacity<kFromSource>(p, link, up) += amount;
      if ((capacity<!kFromSource>(p, link, up) -= amount) == 0) {
        orphan(p);
        steps = 0;
      }
      up = p;
    }
  }

  void orphan(Node p) {
    net_.parent[p] = Topology::kNoLink;
    orphans_.push_back(p);
  }

  // Settles each orphan of the path, and all that it leaves behind, before the next.
  void adopt_orphans() {
    const size_t on_path = orphans_.size();
    const auto settle = [&](Node p) {
      net_.tree[p] == Tree::kSource ? adopt<true>(p) : adopt<false>(p);
    };
    for (size_t i = 0; i < on_path; ++i) {
      settle(orphans_[i]);
      for (size_t k = on_path; k < orphans_.size(); ++k) settle(orphans_[k]);
      orphans_.resize(on_path);
    }
    orphans_.clear();
  }

  // Gives p the neighbour nearest to the terminal as its parent, or frees it.
  template <bool kFromSource>
  void adopt(Node p) {
    Link best = Topology::kNoLink;
    uint32_t fewest = UINT32_MAX;
    const auto kin = [&](Node q) { return inside(q) && net_.tree[q] == kTree<kFromSource>; };
    net_.topology.any_link(p, [&](Link link, Node q) {
      if (kin(q) && capacity<!kFromSource>(p, link, q) > 0)
        if (const uint32_t steps = steps_to_terminal(q); steps < fewest)
          best = link, fewest = steps;
      return false;
    });
    if (best != Topology::kNoLink) {
      net_.parent[p] = best;
      net_.mark[p] = {time_, fewest + 1};
      return;
    }
    net_.tree[p] = Tree::kNone;
    net_.topology.any_link(p, [&](Link link, Node q) {
      if (!kin(q)) return false;
      if ((kFromSource || grow_sink_) && capacity<!kFromSource>(p, link, q) > 0) wake(q);
      if (net_.parent[q] == net_.topology.reverse(link)) orphan(q);
      return false;
    });
  }

  // UINT32_MAX if the way up from `start` ends at an orphan. Marks the way for the next caller.
  uint32_t steps_to_terminal(Node start) {
    const uint32_t now = time_;
    uint32_t steps = 0;
    Node p = start;
    for (; net_.mark[p].time != now; ++steps) {
      const Link link = net_.parent[p];
      if (link == Topology::kNoLink) return UINT32_MAX;
      if (link == Topology::kTerminal) {
        net_.mark[p] = {now, 1};
        break;
      }
      p = net_.topology.head(p, link);
    }
    steps += net_.mark[p].steps;
    for (uint32_t left = steps; start != p; start = net_.topology.head(start, net_.parent[start]))
      net_.mark[start] = {now, left--};
    return steps;
  }

  void restart_clock() {
    std::fill_n(net_.mark.data() + first_, count_, typename Network<Topology, Cap>::Mark{0, 1});
    time_ = 1;
  }

  Context& context_;
  Network<Topology, Cap>& net_;
  Node first_ = 0;
  uint32_t count_ = 0, time_ = 0, work_ = 0;
  bool grow_sink_ = true;
  FlowSum<Cap> flow_;
  std::vector<Node> active_, current_, orphans_, path_;
};

}  // namespace patchmend::graphcut
