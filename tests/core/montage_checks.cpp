// Checks a montage's expansion moves against every way of making them.
#include <cstdio>

#include "core/random.hpp"
#include "montage/expansion.hpp"

namespace {

using namespace patchmend;

constexpr Box kFrame{0, 0, 24, 24}, kGap{10, 10, 13, 14};
constexpr Point kShifts[] = {{-7, 2}, {6, -5}, {1, 8}};
// A move's kernel rounds each distance up to a whole unit, and `seam` does not. All of that
// together stays within one grey step, in energies of thousands.
constexpr int64_t kRounding = int64_t(kCostUnit);

GuideLevel random_picture(Random& random) {
  GuideLevel picture(kFrame, 8);
  kFrame.each([&](Point p) {
    picture.state[p] = kGap.contains(p) ? kHole : kKnown | kSource;
    for (int byte = 0; byte < 6; ++byte) picture.guide.at(p)[byte] = uint8_t(random.below(12));
    picture.guide.at(p)[6] = 0, picture.guide.at(p)[7] = 1;
  });
  return picture;
}

int64_t energy(const Montage& montage) {
  int64_t sum = 0;
  kGap.each([&](Point p) { sum += montage.costs[p]; });
  Box{kGap.top - 1, kGap.left - 1, kGap.bottom, kGap.right}.each(
      [&](Point p) { sum += montage.seam(p, p + Point{0, 1}) + montage.seam(p, p + Point{1, 0}); });
  return sum;
}

// Leaves the montage as it was.
int64_t least_energy(Montage& montage, Label label, const Offers& offers, size_t first = 0) {
  if (first == offers.size()) return energy(montage);
  const auto [p, cost] = offers[first];
  const Label old = montage.labels[p];
  const int32_t old_cost = montage.costs[p];
  montage.set(p, label, cost);
  const int64_t taken = least_energy(montage, label, offers, first + 1);
  montage.set(p, old, old_cost);
  return std::min(taken, least_energy(montage, label, offers, first + 1));
}

// Between two views a move is the best there is. With a third, the energy must not rise.
bool check_moves(Context& context, Random random) {
  const GuideLevel picture = random_picture(random);
  Montage montage(context, SourceSet(context, {picture}), 0, 1, {});
  for (const Point shift : kShifts) {
    const Label label = montage.add(Transform::shift(shift));
    Offers offers;
    kGap.each([&](Point p) {
      if (label == 0 || random.below(6)) offers.push_back({p, int32_t(random.below(3000))});
    });
    const int64_t before = energy(montage);
    const int64_t least = label == 1 ? least_energy(montage, label, offers) : 0;
    Expansion(context, montage)
        .run({1, [&](size_t, Offers& out) { return out = offers, label; }}, 1);
    if (label == 1 && energy(montage) > least + kRounding) return false;
    if (label == 2 && energy(montage) > before) return false;
  }
  return true;
}

}  // namespace

int main() {
  Context context(1, {});
  int checks = 0, failures = 0;
  for (; checks < 300; ++checks) failures += !check_moves(context, Random(uint64_t(checks)));
  std::printf("montage: %d checks, %d failures\n", checks, failures);
  return failures > 0;
}
