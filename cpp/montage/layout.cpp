#include "montage/layout.hpp"

#include <numeric>

#include "core/morphology.hpp"
#include "montage/batches.hpp"
#include "montage/move_graph.hpp"

namespace patchmend {
namespace {

// A move leaves out the cells where its data costs this many times what is there. A lower ratio is
// faster, and misses pieces that would pay by their seams.
constexpr float kPruneRatio = 1.35f;
// Only this share of a cell's mean seam cost counts, since recutting will find a better way.
constexpr float kSeamShare = 0.7f;
// An empty cell costs more than any data cost with its seams, so any candidate is better than none.
constexpr int32_t kEmptyCost = 1 << 25;
// Moves are solved side by side: one more for each kMovesPerStep that are done, up to kWidestBatch.
// The first ones change much, and would have to be solved again.
constexpr size_t kMovesPerStep = 8, kWidestBatch = 16;

using graphcut::Node;
using Entry = DataTerms::Entry;

// The cost of one side of a seam, for each pixel of its length.
int32_t apart(const Entry& a, const Entry& b) {
  int32_t costs[Cells::kSamples], sum = 0;
  seam_costs(a.shown.data(), b.shown.data(), Cells::kSamples, costs);
  for (const int32_t cost : costs) sum += cost;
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

// The energy over the cells, and the labelling so far.
class Layout {
 public:
  using Cost = int32_t;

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

  struct Offer {
    Point at;  // in the grid of cells
    Choice choice;
  };
  struct Move {
    std::vector<Offer> taken;
  };
  class Solver;

  void take(const Move& move) {
    for (const auto& [at, offered] : move.taken) {
      Choice& choice = choices[size_t(offered.entry->cell)];
      if (choice.entry) usage_.release(*choice.entry);
      choice = offered;
    }
    for (const Offer& it : move.taken) usage_.claim(*it.choice.entry);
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
  // there, unless they have it already.
  void list_offers(Label label, std::vector<Offer>& offers) const {
    const DataTerms& terms = terms_[size_t(label)];
    const float ratio = kPruneRatio * (1 + candidates_[size_t(label)].trust);
    Image<uint8_t> promising(terms.numbers.box.grown(1));
    for (const Entry& entry : terms.entries)
      if (ratio * float(choices[size_t(entry.cell)].cost) > float(entry.data))
        Box::around(cells_.all[size_t(entry.cell)].at, 1).each([&](Point at) {
          promising[at] = 1;
        });
    offers.clear();
    for (const Entry& entry : terms.entries)
      if (const Point at = cells_.all[size_t(entry.cell)].at;
          promising[at] && choices[size_t(entry.cell)].label != label)
        offers.push_back({at, priced(label, entry)});
  }

  const Montage& montage_;
  const Cells& cells_;
  const std::vector<Candidate>& candidates_;
  const std::vector<DataTerms>& terms_;
  Usage usage_;
};

// Finds expansion moves, in memory that it keeps. A move's time follows the cells that it offers.
class Layout::Solver {
 public:
  Solver(Context& context, const Layout& layout) : layout_(layout), graph_(context) {}

  void solve(Label label, Move& move) {
    move.taken.clear();
    layout_.list_offers(label, offers_);
    if (offers_.empty()) return;
    graph_.assign(layout_.terms_[size_t(label)].numbers.box, offers_.size(),
                  [&](size_t i) { return offers_[i].at; });
    link();
    graph_.cut(offers_, move.taken);
  }

 private:
  const Choice& old(size_t i) const {
    return layout_.choices[size_t(offers_[i].choice.entry->cell)];
  }

  void link() {
    changes_.resize(offers_.size());
    for (size_t i = 0; i < offers_.size(); ++i) {
      const Choice &a = old(i), &offered = offers_[i].choice;
      changes_[i] = a.entry ? apart(*offered.entry, *a.entry) : 0;
      graph_.gain(i) =
          a.cost + (a.entry ? a.entry->boundary : 0) - offered.cost - offered.entry->boundary;
    }
    for (size_t i = 0; i < offers_.size(); ++i)
      for (uint8_t side = 0; side < 4; ++side) {
        const Choice &a = old(i), &offered = offers_[i].choice;
        const int length = layout_.cells_.all[size_t(offered.entry->cell)].lengths[side];
        const size_t k = graph_.beside(i, side);
        if (k == i || !length) {
          graph_.close(i, side);
          if (length) graph_.gain(i) += length * gain_at_border(i, side);
        } else if (side < 2 && a.label == old(k).label) {
          graph_.join(i, k, side, length * (changes_[i] + changes_[k]));
        } else if (side < 2) {
          graph_.join(i, k, side, length * layout_.seam(a, old(k)),
                      length * layout_.seam(offered, old(k)),
                      length * layout_.seam(a, offers_[k].choice));
        }
      }
  }

  // By how much the seam with a neighbour that is not offered falls if offer i is taken.
  Cost gain_at_border(size_t i, size_t side) const {
    const Choice& other =
        layout_.choices[size_t(layout_.cells_.numbers[offers_[i].at + kNeighbours[side]])];
    return layout_.seam(old(i), other) - layout_.seam(offers_[i].choice, other);
  }

  const Layout& layout_;
  std::vector<Offer> offers_;
  std::vector<Cost> changes_;  // an offered cell's side of a new seam beside it
  MoveGraph graph_;
};

// Offers each candidate once, and returns those that have taken something.
std::vector<Label> expand(Context& context, Layout& layout, const Cells& cells,
                          const std::vector<Label>& order) {
  std::vector<std::unique_ptr<Layout::Solver>> solvers(size_t(context.threads()));
  std::vector<Label> winners;
  move_in_batches<Layout::Move>(
      context, order.size(), Image<uint8_t>(cells.numbers.box.grown(1)),
      [](size_t done) { return std::min(kWidestBatch, 1 + done / kMovesPerStep); },
      [&](size_t number, Layout::Move& move) {
        std::unique_ptr<Layout::Solver>& solver = solvers[context.lane()];
        if (!solver) solver = std::make_unique<Layout::Solver>(context, layout);
        solver->solve(order[number], move);
      },
      [&](const Layout::Move& move) {
        layout.take(move), winners.push_back(move.taken[0].choice.label);
      });
  return winners;
}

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
  std::vector<Label> order = order_of_merit(cells, terms);
  for (int cycle = 0; cycle < cycles; ++cycle) {
    const std::vector<Label> winners = expand(context, layout, cells, order);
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
