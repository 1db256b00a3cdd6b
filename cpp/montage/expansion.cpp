#include "montage/expansion.hpp"

#include "montage/batches.hpp"
#include "montage/move_graph.hpp"
#include "simd/kernels.hpp"

namespace patchmend {
namespace {

// More than a pixel's data cost and its four seams, so that any view is better than none.
constexpr int32_t kEmptyCost = 1 << 22;

struct Move {
  Label label;
  Offers taken;
};

}  // namespace

// Finds moves, in memory that it keeps.
class Expansion::Solver {
 public:
  explicit Solver(Context& context) : graph_(context) {}

  // Cuts the offers down to those that are taken.
  void solve(const Montage& montage, Label label, Offers& offers) {
    const Box box = open(montage, label, offers);
    offers.clear();
    if (open_.empty()) return;
    graph_.assign(box, open_.size(), [&](size_t i) { return open_[i].at; });
    link(montage, label);
    graph_.cut(open_, offers);
  }

 private:
  // Keeps the offers that would change a pixel, and returns the box around them.
  Box open(const Montage& montage, Label label, const Offers& offers) {
    const SourceView& view = montage.view(label);
    const size_t room = (offers.size() + 7) / 8 * 8;
    open_.resize(room), offered_.resize(room), shown_.resize(room), labels_.resize(room);
    size_t count = 0;
    Box box{INT32_MAX, INT32_MAX, 0, 0};
    for (const Offer offer : offers) {
      const Point p = offer.at;
      labels_[count] = montage.labels[p];
      if (labels_[count] == label || !(offered_[count] = view(p))) continue;
      shown_[count] = montage.shown[p], open_[count++] = offer;
      box = {std::min(box.top, p.y), std::min(box.left, p.x), std::max(box.bottom, p.y + 1),
             std::max(box.right, p.x + 1)};
    }
    const size_t padded = (count + 7) / 8 * 8;
    open_.resize(count), change_.resize(padded);
    seam_costs(offered_.data(), shown_.data(), int(padded), change_.data());
    return box;
  }

  void link(const Montage& montage, Label label) {
    const SourceView& view = montage.view(label);
    for (size_t i = 0; i < open_.size(); ++i)
      graph_.gain(i) = (shown_[i] ? montage.costs[open_[i].at] : kEmptyCost) - open_[i].cost -
                       montage.line_cost(label, open_[i].at);
    for (size_t i = 0; i < open_.size(); ++i)
      for (uint8_t side = 0; side < 4; ++side) {
        const size_t k = graph_.beside(i, side);
        if (k == i) {
          graph_.close(i, side);
          graph_.gain(i) +=
              gain_at_border(montage, label, view, i, open_[i].at + kNeighbours[side]);
        } else if (side < 2 && labels_[i] == labels_[k]) {
          graph_.join(i, k, side, shown_[i] ? change_[i] + change_[k] : 0);
        } else if (side < 2) {
          const Point p = open_[i].at, q = open_[k].at;
          const Pixel ours = montage.across(p, q), theirs = montage.across(q, p);
          const int32_t old = shown_[i] && shown_[k]
                                  ? seam_cost(ours, shown_[k]) + seam_cost(shown_[i], theirs)
                                  : 0;
          const int32_t only_p = shown_[k] ? change_[k] + seam_cost(offered_[i], theirs) : 0;
          const int32_t only_q = shown_[i] ? change_[i] + seam_cost(offered_[k], ours) : 0;
          graph_.join(i, k, side, old, only_p, only_q);
        }
      }
  }

  // By how much the seam between open pixel i and its closed neighbour q falls if i is taken.
  int32_t gain_at_border(const Montage& montage, Label label, const SourceView& view, size_t i,
                         Point q) const {
    const Point p = open_[i].at;
    const Pixel there = montage.shown[q];
    if (!there) return 0;
    const Label theirs = montage.labels[q];
    if (theirs == label) return shown_[i] ? change_[i] + seam_cost(montage.across(p, q), there) : 0;
    const Pixel beyond = view(q);
    const int32_t at_q = seam_cost(beyond ? beyond : offered_[i], there);
    if (theirs == labels_[i]) return -at_q - change_[i];
    const int32_t old_at_q = shown_[i] ? seam_cost(montage.across(p, q), there) : 0;
    if (theirs == kPicture)
      return int32_t(2 * kBoundaryWeight * old_at_q) - int32_t(2 * kBoundaryWeight * at_q);
    const Pixel back = montage.across(q, p);
    return old_at_q + (shown_[i] ? seam_cost(shown_[i], back) : 0) - at_q -
           seam_cost(offered_[i], back);
  }

  Offers open_;
  std::vector<Pixel> offered_, shown_;
  std::vector<Label> labels_;
  std::vector<int32_t> change_;  // an open pixel's share of a new seam beside it
  MoveGraph graph_;
};

Expansion::Expansion(Context& context, Montage& montage)
    : context_(context),
      montage_(montage),
      solvers_(size_t(context.threads())),
      fresh_(montage.hole.grown(1)) {}

Expansion::~Expansion() = default;

void Expansion::run(const Moves& moves, size_t batch) {
  const auto solve = [&](size_t number, Move& move) {
    std::unique_ptr<Solver>& solver = solvers_[context_.lane()];
    if (!solver) solver = std::make_unique<Solver>(context_);
    move.taken.clear();
    move.label = moves.propose(number, move.taken);
    solver->solve(montage_, move.label, move.taken);
  };
  const auto make = [&](const Move& move) {
    if (moves.before) moves.before(move.label, move.taken);
    for (const auto [p, cost] : move.taken) montage_.set(p, move.label, cost);
  };
  move_in_batches<Move>(context_, moves.count, fresh_, [=](size_t) { return batch; }, solve, make);
}

}  // namespace patchmend
