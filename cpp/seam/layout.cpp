#include "seam/layout.hpp"

#include <numeric>

#include "core/morphology.hpp"
#include "seam/data_term.hpp"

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
// A move leaves out the squares of this side where its data costs so many times what is there. Less
// is faster, and misses pieces that would pay by their seams.
constexpr int kSquare = 4;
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

  // For showing the view at p.
  int32_t charge(Point p, const SourceView& view) const {
    const Point from = view.origin(p);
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

// Those that are the cheapest, or nearly, over the most pixels come first.
std::vector<size_t> order_of_merit(const std::vector<Offers>& offers, Box hole) {
  Image<int32_t> least(hole, 1, INT32_MAX);
  for (const Offers& list : offers)
    for (const auto [p, cost] : list) least[p] = std::min(least[p], cost);
  std::vector<float> merits;
  for (const Offers& list : offers) {
    float merit = 0;
    for (const auto [p, cost] : list) {
      const float share = float(least[p] + 1) / float(cost + 1);
      merit += share * share * share * share;
    }
    merits.push_back(merit);
  }
  std::vector<size_t> order(offers.size());
  std::iota(order.begin(), order.end(), size_t{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](size_t a, size_t b) { return merits[a] > merits[b]; });
  return order;
}

Point square_of(Point p) { return {p.y / kSquare, p.x / kSquare}; }

// The squares in or beside which the offers are less than `hope` times as dear as what is there.
Image<uint8_t> promising(const Montage& montage, const Offers& offers, Box area, float hope) {
  const Point first = square_of(area.corner()), last = square_of({area.bottom, area.right});
  Image<float> gains(Box{first.y, first.x, last.y + 1, last.x + 1}.grown(1));
  for (const auto [p, cost] : offers)
    gains[square_of(p)] +=
        montage.shown[p] ? hope * float(montage.costs[p]) - float(cost) : HUGE_VALF;
  Image<uint8_t> open(gains.box);
  gains.box.each([&](Point k) {
    if (gains[k] > 0) Box::around(k, 1).each([&](Point other) { open[other] = 1; });
  });
  return open;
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
                const std::vector<Candidate>& candidates, int cycles) {
  const std::vector<Offers> offers = data_terms(context, sources, guess, candidates);
  Montage montage(sources, guess.level, 1);
  for (const Candidate& candidate : candidates)
    montage.add(candidate.transform, candidate.aligned_at);
  std::vector<size_t> order = order_of_merit(offers, guess.hole);
  Usage usage(montage, guess);
  Image<int32_t> data(guess.hole);  // the costs without the charge for reuse
  std::vector<uint8_t> won(candidates.size());
  const auto propose = [&](size_t i, Offers& priced) {
    const SourceView& view = montage.view(Label(order[i]));
    const Candidate& candidate = candidates[order[i]];
    const Image<uint8_t> open =
        promising(montage, offers[order[i]], candidate.area, kHope * (1 + candidate.trust));
    for (const auto [p, cost] : offers[order[i]])
      if (open[square_of(p)]) priced.push_back({p, cost + usage.charge(p, view)});
    return Label(order[i]);
  };
  const auto before = [&](Label label, const Offers& taken) {
    won[size_t(label)] = 1;
    auto offer = offers[size_t(label)].begin();
    for (const auto [p, cost] : taken) {
      while (offer->at != p) ++offer;
      data[p] = offer->cost;
      usage.release(p);
    }
    for (const auto [p, cost] : taken) usage.claim(p, montage.view(label).origin(p));
  };
  for (int cycle = 0; cycle < cycles; ++cycle) {
    Expansion(context, montage).run({order.size(), propose, before}, kBatch);
    context.each(guess.hole, [&](Point p) {
      if (montage.labels[p] < 0) return;
      usage.claim(p, usage.origin(p));
      montage.costs[p] = data[p] + usage.charge(p, montage.view(montage.labels[p]));
    });
    // The last cycle only settles the seams between the pieces that have won before.
    if (cycle + 2 >= cycles) std::erase_if(order, [&](size_t k) { return !won[k]; });
  }
  fill_from_guess(context, montage, guess);
  return montage;
}

}  // namespace patchmend
