#include "seam/layout.hpp"

#include <numeric>

#include "core/morphology.hpp"
#include "seam/data_term.hpp"
#include "seam/expansion.hpp"

namespace patchmend {
namespace {

// For each level of texture in a source pixel that is shown twice. More stutters less, and takes
// sources that fit worse.
constexpr float kReuse = 0.15f;
// The share of that for showing a pixel right beside itself. It falls to zero over one radius.
constexpr float kClose = 0.47f;
// The same for a mirror, whose seam on its axis costs nothing. Less makes kaleidoscopes.
constexpr float kReflected = 2;
// Two uses so few pixels apart are one use, by pieces that compete for the place.
constexpr int kSamePlace = 3;
// A move leaves out the cells where its data costs so many times what is there. Less
// is faster, and misses pieces that would pay by their seams.
constexpr float kHope = 1.5f;
// Moves solved side by side. More keeps more threads busy, and more have to be solved again.
constexpr size_t kBatch = 2;

// Which source pixels the hole shows already.
class Usage {
 public:
  Usage(const Montage& montage, const Guess& guess)
      : montage_(montage),
        picture_(montage.sources[montage.level]),
        radius_(guess.radius),
        price_(kReuse * data_unit(guess)),
        users_(picture_.state.box, 1, kNowhere) {}

  // For showing the view at p, where it shows `from`.
  int32_t charge(Point p, Point from, const SourceView& view) const {
    float times = users_[from] != kNowhere && (users_[from] - p).norm2() > kSamePlace * kSamePlace;
    times += (view.mirrored() ? kReflected : kClose) *
             std::max(0.f, 1 - float((from - p).norm2()) / (radius_ * radius_));
    return int32_t(times * price_ * float(texture(pixel_at(picture_.guide, from))));
  }
  Point origin(Point p) const { return montage_.view(montage_.labels[p]).origin(p); }
  void release(Point p) {
    if (montage_.labels[p] >= 0 && users_[origin(p)] == p) users_[origin(p)] = kNowhere;
  }
  void claim(Point p, Point from) {
    if (users_[from] == kNowhere) users_[from] = p;
  }

 private:
  const Montage& montage_;
  GuideView picture_;
  float radius_, price_;
  Image<Point> users_;  // for each source pixel, the first pixel of the hole to show it
};

using Terms = DataTerm::Terms;

// Those that are the cheapest, or nearly, over the most pixels come first.
std::vector<size_t> order_of_merit(Context& context, const DataTerm& data, size_t count, Box hole) {
  Image<float> least(DataTerm::cells_of(hole), 1, HUGE_VALF);
  context.parallel_ranges(least.box.top, least.box.bottom, 8, [&](ptrdiff_t top, ptrdiff_t bottom) {
    for (size_t k = 0; k < count; ++k)
      (data.terms(k).box & Box{int(top), least.box.left, int(bottom), least.box.right}).each([&](Point cell) {
        const Terms& terms = data.terms(k)[cell];
        if (terms.pixels) least[cell] = std::min(least[cell], terms.estimate);
      });
  });
  std::vector<float> merits(count);
  context.parallel_for(count, [&](size_t k) {
    float merit = 0;
    data.terms(k).box.each([&](Point cell) {
      const Terms& terms = data.terms(k)[cell];
      if (!terms.pixels) return;
      const float share = (least[cell] + 1) / (terms.estimate + 1);
      merit += float(terms.pixels) * share * share * share * share;
    });
    merits[k] = merit;
  });
  std::vector<size_t> order(count);
  std::iota(order.begin(), order.end(), size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](size_t a, size_t b) { return merits[a] > merits[b]; });
  return order;
}

// The data costs of what the montage shows, by cell.
class Prices {
 public:
  explicit Prices(const Montage& montage) : montage_(montage), cells_(DataTerm::cells_of(montage.hole)) {
    montage.hole.each([&](Point p) {
      if (montage.in_hole(p)) ++cells_[DataTerm::cell_of(p)].pixels, ++cells_[DataTerm::cell_of(p)].empty;
    });
  }

  // Called before the pixel changes.
  void change(Point p, int32_t cost) {
    Cell& cell = cells_[DataTerm::cell_of(p)];
    cell.sum += cost - montage_.costs[p], cell.empty -= !montage_.shown[p];
  }

  // The cells in or beside which a candidate is less than `hope` times as dear as what is there.
  Image<uint8_t> promising(const Image<Terms>& terms, float hope) const {
    Image<uint8_t> open(terms.box.grown(1));
    terms.box.each([&](Point k) {
      const Cell& cell = cells_[k];
      if (terms[k].pixels && (cell.empty > 0 || hope * float(cell.sum) > terms[k].estimate * float(cell.pixels)))
        Box::around(k, 1).each([&](Point other) { open[other] = 1; });
    });
    return open;
  }

 private:
  struct Cell {
    int32_t sum = 0, pixels = 0, empty = 0;
  };

  const Montage& montage_;
  Image<Cell> cells_;
};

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
                const std::vector<Candidate>& candidates, int cycles) {
  const DataTerm data(context, sources, guess, candidates);
  Montage montage(sources, guess.level, 1);
  for (const Candidate& candidate : candidates)
    montage.add(candidate.transform, candidate.aligned_at);
  std::vector<size_t> order = order_of_merit(context, data, candidates.size(), guess.hole);
  Usage usage(montage, guess);
  Prices prices(montage);
  std::vector<uint8_t> won(candidates.size());
  const auto price = [&](const Terms& terms, const SourceView& view, Point p) {
    const Point from = view.origin(p);
    return data.cost(terms, p, from) + usage.charge(p, from, view);
  };
  const auto propose = [&](size_t i, Offers& offers) {
    const Label label = Label(order[i]);
    const SourceView& view = montage.view(label);
    const Image<Terms>& terms = data.terms(order[i]);
    const Image<uint8_t> open = prices.promising(terms, kHope * (1 + candidates[order[i]].trust));
    const Box area = terms.box * DataTerm::kCell & guess.hole;
    for (int y = area.top; y < area.bottom; ++y)
      for (Point cell{y / DataTerm::kCell, terms.box.left}; cell.x < terms.box.right; ++cell.x) {
        if (!open[cell] || !terms[cell].pixels) continue;
        (Box::around(cell, 0) * DataTerm::kCell & Box{y, area.left, y + 1, area.right}).each([&](Point p) {
          if (guess.in_hole[p] && view(p)) offers.push_back({p, price(terms[cell], view, p)});
        });
      }
    return label;
  };
  const auto before = [&](Label label, const Offers& taken) {
    won[size_t(label)] = 1;
    for (const auto [p, cost] : taken) usage.release(p), prices.change(p, cost);
    for (const auto [p, cost] : taken) usage.claim(p, montage.view(label).origin(p));
  };
  Expansion expansion(context, montage);
  expansion.run({order.size(), propose, before}, kBatch);
  for (int cycle = 1; cycle < cycles; ++cycle) {
    context.each(guess.hole, [&](Point p) {
      const Label label = montage.labels[p];
      if (label < 0) return;
      usage.claim(p, usage.origin(p));
      const int32_t cost = price(data.terms(size_t(label))[DataTerm::cell_of(p)], montage.view(label), p);
      prices.change(p, cost);
      montage.costs[p] = cost;
    });
    // The last cycle only settles the seams between the pieces that have won before.
    if (cycle + 1 == cycles) std::erase_if(order, [&](size_t k) { return !won[k]; });
    expansion.run({order.size(), propose, before}, kBatch);
  }
  fill_from_guess(context, montage, guess);
  return montage;
}

}  // namespace patchmend
