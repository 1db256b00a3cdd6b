#include "montage/cells.hpp"

namespace patchmend {

Cells::Cells(const Guess& guess) : numbers(cells_of(guess.ring.box), 1, -1) {
  numbers.box.each([&](Point at) {
    Point inside[kSide * kSide];
    int count = 0;
    (pixels_of(at) & guess.hole).each([&](Point p) {
      if (guess.in_hole[p]) inside[count++] = p;
    });
    if (count == 0) return;
    numbers[at] = graphcut::Node(all.size());
    Cell& cell = all.emplace_back(Cell{at, count, {}, {}});
    for (int k = 0; k < kSamples; ++k)
      cell.samples[size_t(k)] = inside[(2 * k + 1) * count / (2 * kSamples)];
    for (const size_t side : {2, 3}) {  // to the left and up
      const Point back = kNeighbours[side];
      const uint8_t length = uint8_t(std::count_if(inside, inside + count, [&](Point p) {
        return !pixels_of(at).contains(p + back) && guess.in_hole.get(p + back);
      }));
      if (length) cell.lengths[side] = all[size_t(numbers[at + back])].lengths[side - 2] = length;
    }
  });
}

}  // namespace patchmend
