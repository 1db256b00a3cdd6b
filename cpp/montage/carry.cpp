#include "montage/carry.hpp"

#include "montage/expansion.hpp"
#include "montage/refine.hpp"

namespace patchmend {
namespace {

// A line is mended where a pixel beside it is charged over this many grey steps.
constexpr float kBroken = 6;
// That is tried in stretches of up to each of these many pixels in turn. A long one has fewer
// seams, and a short one finds a source where little of the line shows.
constexpr int kLengths[] = {64, 24, 10};
// A piece is offered the pixels within kOffered of its stretch, and chosen by those within
// kCompared.
constexpr int kOffered = 8, kCompared = 6;
// Its template has this many of those. More choose a little better, and take longer.
constexpr size_t kSamples = 64;
// Each of its pixels costs this many grey steps, which keeps it narrow where nothing is gained.
constexpr float kPieceCost = 0.5f;

// A stretch is left alone if its line is charged less than this many grey steps in all, which would
// not pay for the seams.
constexpr float kLeastCharge = 200;
// So many stretches are mended side by side, and at most kMostMended of each length. A piece often
// mends the lines beside its own too, and those are then passed over.
constexpr size_t kBatch = 4, kMostMended = 10;

using Stretch = LineTerm::Stretch;

std::optional<Transform> carrier_of(const Montage& montage, Stretch stretch) {
  const LineTerm& lines = *montage.line_term();
  Template::Samples around;
  for (const Point p :
       lines.around(stretch, kCompared).within(montage.labels.box).about(2 * kSamples))
    if (montage.shown[p])
      around.push_back({p, montage.shown[p], montage.labels[p] == kPicture ? kKnownWeight : 1});
  return lines.carrier(stretch, Template(montage.sources, montage.level, around, kSamples));
}

void mend(Context& context, Montage& montage, Expansion& expansion,
          const std::vector<Stretch>& broken) {
  std::vector<std::optional<Transform>> carriers(broken.size());
  context.parallel_for(broken.size(),
                       [&](size_t i) { carriers[i] = carrier_of(montage, broken[i]); });
  std::vector<std::pair<Stretch, Label>> pieces;
  for (size_t i = 0; i < broken.size(); ++i)
    if (carriers[i]) pieces.push_back({broken[i], montage.add(*carriers[i])});
  const auto propose = [&](size_t k, Offers& offers) {
    for (const Point p :
         montage.line_term()->around(pieces[k].first, kOffered).within(montage.hole).points())
      if (montage.in_hole(p)) offers.push_back({p, int32_t(kPieceCost * kCostUnit)});
    return pieces[k].second;
  };
  expansion.run({pieces.size(), propose}, kBatch);
}

}  // namespace

void carry_lines(Context& context, Montage& montage) {
  const LineTerm* lines = montage.line_term();
  if (!lines) return;
  Expansion expansion(context, montage);
  const auto charge = [&](Point p) { return float(montage.costs[p]) / kCostUnit; };
  for (const int longest : kLengths) {
    std::vector<std::pair<float, Stretch>> broken;
    for (const Stretch it : lines->stretches([&](Point p) { return charge(p) > kBroken; }, longest))
      broken.push_back({lines->sum_along(it, charge), it});
    std::stable_sort(broken.begin(), broken.end(),
                     [](auto& a, auto& b) { return a.first > b.first; });
    for (size_t next = 0, tried = 0; next < broken.size() && tried < kMostMended;) {
      std::vector<Stretch> batch;
      for (; next < broken.size() && batch.size() < kBatch; ++next)
        if (lines->sum_along(broken[next].second, charge) > kLeastCharge)
          batch.push_back(broken[next].second);
      mend(context, montage, expansion, batch), tried += batch.size();
    }
  }
}

}  // namespace patchmend
