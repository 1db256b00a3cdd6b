#include "masks/lettering.hpp"

#include <numeric>

namespace patchmend {
namespace {

// A space is at most this many times as wide as the higher sign beside it is high.
constexpr float kWidestSpace = 2;
// Neighbours share this much of the lower one's rows, and it has this much of the other's height.
constexpr float kSharedRows = 0.6f, kLikeHeight = 0.4f;

bool are_in_line(Box a, Box b) {
  const float lower = float(std::min(a.height(), b.height())),
              higher = float(std::max(a.height(), b.height()));
  const Box common = a & b;
  return float(common.height()) >= kSharedRows * lower && lower >= kLikeHeight * higher &&
         float(-common.width()) <= kWidestSpace * higher;
}

}  // namespace

std::vector<Lettering> lines_of_lettering(Context& context, const Region& strokes, int least,
                                          int most) {
  std::vector<Region> signs;  // by their top rows
  std::vector<Box> boxes;
  for (Region& part : strokes.parts())
    if (const Box box = part.box(); box.height() >= least && box.height() <= most)
      signs.push_back(std::move(part)), boxes.push_back(box);
  std::vector<size_t> parent(signs.size());
  std::iota(parent.begin(), parent.end(), size_t{0});
  const auto root = [&](size_t i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  context.each(signs.size(), [&](size_t i) {
    for (size_t k = i + 1; k < signs.size() && boxes[k].top < boxes[i].bottom; ++k)
      if (are_in_line(boxes[i], boxes[k])) parent[root(k)] = root(i);
  });
  std::vector<Lettering> lines(signs.size());
  for (size_t i = 0; i < signs.size(); ++i) {
    Lettering& line = lines[root(i)];
    line.strokes = line.strokes | signs[i], ++line.signs;
    line.height += float(signs[i].area() * boxes[i].height());
  }
  std::erase_if(lines, [](const Lettering& line) { return line.signs == 0; });
  for (Lettering& line : lines) line.height /= float(line.strokes.area());
  return lines;
}

}  // namespace patchmend
