#include "montage/layout.hpp"

#include <numeric>

#include "core/morphology.hpp"
#include "graphcut/expansion.hpp"

namespace patchmend {
namespace {

// A move leaves out the cells where its data costs this many times what is there. A lower ratio is
// faster, and misses pieces that would pay by their seams.
constexpr float kPruneRatio = 1.5f;
// Only this share of a cell's mean seam cost counts, since recutting will find a better way.
constexpr float kSeamShare = 0.7f;
// An empty cell costs more than any data cost with its seams, so any candidate is better than none.
constexpr int32_t kEmptyCost = 1 << 25;

using graphcut::Node;
using Entry = DataTerms::Entry;

// The cost of one side of a seam, for each pixel of its length.
int32_t apart(const Entry& a, const Entry& b) {
  int32_t distances[Cells::kSamples];
  kernels().pixel_distances(a.shown.data(), b.shown.data(), Cells::kSamples, kCostUnit, distances);
  int32_t sum = 0;
  for (const int32_t distance : distances) sum += seam_cost(float(distance));
  return int32_t(float(sum) * (kSeamShare / Cells::kSamples));
}

// Which cells of the source the hole shows already.
class Usage {
 public:
  Usage(const SourceSet& sources, const Guess& guess, const Cells& cells,
        const DataWeights& weights)
      : cells_(cells),
        weights_(weights),
        radius_(guess.radius),
        price_(weights.reuse * data_unit(guess)),
        users_(Cells::cells_of(sources[guess.level].state.box), 1, -1) {}

  int32_t charge(const Entry& entry, bool mirrored) const {
    const Cells::Cell& cell = cells_.all[size_t(entry.cell)];
    // Two uses in cells side by side are one use, by pieces that compete for the place.
    const Node user = users_[Cells::cell_of(entry.from)];
    float times = user >= 0 && (cells_.all[size_t(user)].at - cell.at).norm2() > 1;
    times += (mirrored ? weights_.reflected : weights_.close) *
             std::max(0.f, 1 - float((entry.from - entry.at).norm2()) / (radius_ * radius_));
    const int rough = texture(entry.shown[1]) + texture(entry.shown[6]);
    return int32_t(times * price_ * float(rough * cell.pixels) / 2);
  }
  void release(const Entry& entry) {
    if (Node& user = users_[Cells::cell_of(entry.from)]; user == entry.cell) user = -1;
  }
  void claim(const Entry& entry) {
    if (Node& user = users_[Cells::cell_of(entry.from)]; user < 0) user = entry.cell;
  }

 private:
  const Cells& cells_;
  const DataWeights& weights_;
  float radius_, price_;
  Image<Node> users_;  // for each, the first cell of the hole to show it
};

// The energy over the cells, for graphcut::MoveSolver.
class Layout {
 public:
  using Cost = int32_t;
  static constexpr bool kSubmodular = false;

  struct Choice {
    Label label = kEmpty;
    const Entry* entry = nullptr;
    int32_t cost = kEmptyCost;  // the entry's data and its reuse
  };

  Layout(const Montage& montage, const Guess& guess, const Cells& cells,
         const std::vector<Candidate>& candidates, const std::vector<DataTerms>& terms,
         const DataWeights& weights)
      : choices(cells.all.size()),
        montage_(montage),
        cells_(cells),
        candidates_(candidates),
        terms_(terms),
        usage_(montage.sources, guess, cells, weights) {}

  class Move {
   public:
    explicit Move(const Layout& layout)
        : offers(layout.choices.size()), layout_(layout), changes_(offers.size()) {}

    bool offer(Label label) {
      for (const Node p : open_) offers[size_t(p)] = {};
      open_.clear();
      const Image<uint8_t> promising = layout_.promising(label);
      for (const Entry& entry : layout_.terms_[size_t(label)].entries) {
        const size_t p = size_t(entry.cell);
        const Choice& old = layout_.choices[p];
        if (old.label == label || !promising[layout_.cells_.all[p].at]) continue;
        offers[p] = layout_.priced(label, entry);
        changes_[p] = old.entry ? apart(entry, *old.entry) : 0;
        open_.push_back(entry.cell);
      }
      return !open_.empty();
    }
    bool open(Node p) const { return offers[size_t(p)].entry; }
    Cost gain(Node p) const {
      const Choice &old = layout_.choices[size_t(p)], &offered = offers[size_t(p)];
      return old.cost + (old.entry ? old.entry->boundary : 0) - offered.cost -
             offered.entry->boundary;
    }
    graphcut::PairTerms<Cost> terms(graphcut::EdgeArcs edge) const {
      const size_t p = size_t(edge.p), q = size_t(edge.q);
      const Choice &a = layout_.choices[p], &b = layout_.choices[q];
      const int length = layout_.cells_.lengths[edge.index];
      if (a.label == b.label && open(edge.p) && open(edge.q)) {
        const Cost seam = length * (changes_[p] + changes_[q]);
        return {0, seam, seam, 0};
      }
      return {length * layout_.seam(a, b), length * layout_.seam(offers[p], b),
              length * layout_.seam(a, offers[q]), 0};
    }

    std::vector<Choice> offers;  // by cell

   private:
    const Layout& layout_;
    std::vector<Node> open_;
    std::vector<Cost> changes_;  // an open cell's side of a new seam beside it
  };

  void take(const Move& move, const std::vector<Node>& nodes) {
    for (const Node p : nodes) {
      if (const Entry* old = choices[size_t(p)].entry) usage_.release(*old);
      choices[size_t(p)] = move.offers[size_t(p)];
    }
    for (const Node p : nodes) usage_.claim(*choices[size_t(p)].entry);
  }

  // The charges for reuse follow what has changed since each cell was taken.
  void price_again() {
    for (Choice& choice : choices)
      if (choice.entry) usage_.claim(*choice.entry), choice = priced(choice.label, *choice.entry);
  }

  std::vector<Choice> choices;  // by cell

 private:
  Choice priced(Label label, const Entry& entry) const {
    return {label, &entry, entry.data + usage_.charge(entry, montage_.view(label).mirrored())};
  }

  // For each pixel of its length. Where one shows nothing across it, the other side counts twice.
  Cost seam(const Choice& a, const Choice& b) const {
    if (a.label == b.label || !a.entry || !b.entry) return 0;
    const auto across = [&](const Choice& from, const Choice& to) {
      return terms_[size_t(from.label)].find(cells_.all[size_t(to.entry->cell)].at);
    };
    const Entry *a_there = across(a, b), *b_here = across(b, a);
    if (a_there && b_here) return apart(*a.entry, *b_here) + apart(*a_there, *b.entry);
    return 2 * apart(a_there ? *a_there : *a.entry, b_here ? *b_here : *b.entry);
  }

  // The cells in or beside which a candidate is less than kPruneRatio times as dear as what is
  // there.
  Image<uint8_t> promising(Label label) const {
    const DataTerms& terms = terms_[size_t(label)];
    const float ratio = kPruneRatio * (1 + candidates_[size_t(label)].trust);
    Image<uint8_t> found(terms.numbers.box.grown(1));
    for (const Entry& entry : terms.entries)
      if (ratio * float(choices[size_t(entry.cell)].cost) > float(entry.data))
        Box::around(cells_.all[size_t(entry.cell)].at, 1).each([&](Point at) { found[at] = 1; });
    return found;
  }

  const Montage& montage_;
  const Cells& cells_;
  const std::vector<Candidate>& candidates_;
  const std::vector<DataTerms>& terms_;
  Usage usage_;
};

// Those that are the cheapest, or nearly, over the most pixels come first.
std::vector<Label> order_of_merit(const Cells& cells, const std::vector<DataTerms>& terms) {
  std::vector<int32_t> least(cells.all.size(), INT32_MAX);
  for (const DataTerms& some : terms)
    for (const Entry& entry : some.entries)
      least[size_t(entry.cell)] = std::min(least[size_t(entry.cell)], entry.data);
  std::vector<float> merits;
  for (const DataTerms& some : terms) {
    float merit = 0;
    for (const Entry& entry : some.entries) {
      const float share = float(least[size_t(entry.cell)] + 1) / float(entry.data + 1);
      merit += float(cells.all[size_t(entry.cell)].pixels) * share * share * share * share;
    }
    merits.push_back(merit);
  }
  std::vector<Label> order(terms.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Label a, Label b) { return merits[size_t(a)] > merits[size_t(b)]; });
  return order;
}

// Where no candidate shows a source, pieces follow the guess's own offsets.
void fill_from_guess(Context& context, Montage& montage, const Guess& guess) {
  context.each(guess.hole, [&](Point p) {
    if (montage.labels[p] != kEmpty) return;
    const Transform shift = Transform::shift(guess.offset(0, p));
    if (!SourceView(montage.sources, montage.level, shift)(p)) return;
    const Label label = montage.add(shift);
    (Box::around(p, int(guess.radius)) & guess.hole).each([&](Point q) {
      if (montage.labels[q] == kEmpty) montage.set(q, label);
    });
  });
}

}  // namespace

Montage lay_out(Context& context, const SourceSet& sources, const Guess& guess,
                const std::vector<Candidate>& candidates, const DataWeights& weights, int cycles,
                const Demands& demands) {
  const Cells cells(guess);
  const std::vector<DataTerms> terms =
      data_terms(context, sources, guess, cells, candidates, weights, demands);
  Montage montage(context, sources, guess.level, 1, demands.lines);
  for (size_t k = 0; k < candidates.size(); ++k)
    montage.add(candidates[k].transform, candidates[k].aligned_at, terms[k].liability);
  Layout layout(montage, guess, cells, candidates, terms, weights);
  const graphcut::Graph graph(Node(cells.all.size()), cells.edges);
  graphcut::MoveSolver solver(context, graph, layout);
  std::vector<int32_t> flows(cells.edges.size() + 1);
  std::vector<Label> order = order_of_merit(cells, terms);
  for (int cycle = 0; cycle < cycles; ++cycle) {
    std::vector<Label> winners;
    for (const Label label : order) {
      context.poll();
      std::fill(flows.begin(), flows.end(), 0);
      if (solver.solve(label, flows.data()))
        layout.take(solver.move, solver.nodes), winners.push_back(label);
    }
    layout.price_again();
    // The last cycle only settles the seams between the pieces that have won before.
    if (cycle + 2 >= cycles) order = winners;
  }
  guess.hole.each([&](Point p) {
    if (!guess.in_hole[p]) return;
    if (const Label label = layout.choices[size_t(cells.numbers[Cells::cell_of(p)])].label;
        label >= 0)
      montage.set(p, label);
  });
  const auto empty = [&](Point p) { return montage.labels[p] == kEmpty; };
  for (int round = 1; round < Cells::kSide; ++round)
    guess.hole.each([&](Point p) {
      for (const Point step : kNeighbours)
        if (empty(p) && montage.labels[p + step] >= 0) montage.set(p, montage.labels[p + step]);
    });
  fill_from_guess(context, montage, guess);
  return montage;
}

}  // namespace patchmend
