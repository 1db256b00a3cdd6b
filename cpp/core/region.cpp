#include "core/region.hpp"

#include <bit>
#include <numeric>
#include <utility>

namespace patchmend {
namespace {

using Run = Region::Run;

bool starts_before(const Run& a, const Run& b) { return a.y != b.y ? a.y < b.y : a.left < b.left; }
bool ends_before(const Run& a, const Run& b) { return a.y != b.y ? a.y < b.y : a.right < b.right; }

void find_runs(const uint8_t* row, int width, Point first, std::vector<Run>& runs) {
  for (int x = 0; x < width;) {
    for (uint64_t words[4]; x + 32 <= width; x += 32) {
      std::memcpy(words, row + x, 32);
      if (words[0] | words[1] | words[2] | words[3]) break;
    }
    while (x < width && !row[x]) ++x;
    if (x == width) return;
    const void* gap = std::memchr(row + x, 0, size_t(width - x));
    const int right = gap ? int(static_cast<const uint8_t*>(gap) - row) : width;
    runs.push_back({first.y, first.x + x, first.x + right});
    x = right;
  }
}

}  // namespace

Region::Region(Context& context, View<const uint8_t> mask) {
  const int grain = 1 + (1 << 21) / std::max(1, mask.box.width());
  std::vector<std::vector<Run>> pieces(size_t(mask.box.height() / grain + 1));
  context.parallel_ranges(0, mask.box.height(), grain, [&](ptrdiff_t top, ptrdiff_t bottom) {
    for (int y = int(top); y < bottom; ++y) {
      const Point first = mask.box.corner() + Point{y, 0};
      find_runs(mask.at(first), mask.box.width(), first, pieces[size_t(top / grain)]);
    }
  });
  for (const auto& piece : pieces) runs_.insert(runs_.end(), piece.begin(), piece.end());
}

Region::Region(Box box) {
  for (int y = box.top; y < box.bottom; ++y) append({y, box.left, box.right});
}

Region::Region(const std::vector<Box>& boxes) {
  std::vector<Run> all;
  for (const Box box : boxes)
    for (int y = box.top; y < box.bottom; ++y) all.push_back({y, box.left, box.right});
  const auto before = [](const Run& a, const Run& b) { return starts_before(a, b); };
  if (!std::is_sorted(all.begin(), all.end(), before)) std::sort(all.begin(), all.end(), before);
  for (const Run& run : all) append(run);
}

Region Region::union_of(std::span<const Region* const> regions) {
  if (regions.size() < 2) return regions.empty() ? Region() : *regions[0];
  return union_of(regions.first(regions.size() / 2)) |
         union_of(regions.subspan(regions.size() / 2));
}

void Region::append(Run run) {
  if (run.right <= run.left) return;
  if (!runs_.empty() && runs_.back().y == run.y && runs_.back().right >= run.left)
    runs_.back().right = std::max(runs_.back().right, run.right);
  else
    runs_.push_back(run);
}

Region Region::moved(Point by) const {
  Region result = *this;
  for (Run& run : result.runs_) run = {run.y + by.y, run.left + by.x, run.right + by.x};
  return result;
}

Region Region::at_level(int level) const {
  if (level == 0) return *this;
  std::vector<Box> boxes;
  for (const auto [y, left, right] : runs_) boxes.push_back(Box{y, left, y + 1, right} >> level);
  return Region(boxes);
}

int64_t Region::area() const {
  int64_t total = 0;
  for (const Run& run : runs_) total += run.right - run.left;
  return total;
}

Box Region::box() const {
  Box all;
  for (const Run& run : runs_) all = all | Box{run.y, run.left, run.y + 1, run.right};
  return all;
}

std::vector<Point> Region::points(int64_t most) const {
  const int64_t total = area(), count = std::min(total, most);
  std::vector<Point> all;
  all.reserve(size_t(count));
  const int64_t step = total / std::max<int64_t>(count, 1);
  int64_t skip = 0;
  for (const Run& run : runs_) {
    int64_t x = run.left + skip;
    for (; x < run.right && std::ssize(all) < count; x += step) all.push_back({run.y, int(x)});
    skip = x - run.right;
  }
  return all;
}

Region Region::within(Box box) const {
  Region result;
  each_run(box, [&](Run run) { result.runs_.push_back(run); });
  return result;
}

// Erosions add up, so the radius is found bit by bit, on what is left by those before.
int Region::depth(Box frame) const {
  const Box own = box();
  const bool inside = (own.grown(1) & frame) == own.grown(1);
  const int most =
      inside ? std::min(own.height(), own.width()) / 2 : std::max(own.height(), own.width());
  Region core = *this;
  int radius = 0;
  int widest = 0;  // no square is wider than the longest run, unless that ends on the frame
  for (const Run& run : runs_) {
    const int ends = (run.left == frame.left) + (run.right == frame.right);
    widest = std::max(widest, ends == 2 ? most : (run.right - run.left) / (2 - ends));
  }
  for (int step = int(std::bit_floor(unsigned(std::min(most, widest)))); step > 0; step /= 2)
    if (Region rest = core.eroded(step, frame); !rest.runs_.empty())
      core = std::move(rest), radius += step;
  return radius + 1;
}

Region Region::operator&(const Region& other) const {
  Region result;
  for (auto a = runs_.begin(), b = other.runs_.begin(); a != runs_.end() && b != other.runs_.end();
       ends_before(*a, *b) ? ++a : ++b)
    if (a->y == b->y)
      result.append({a->y, std::max(a->left, b->left), std::min(a->right, b->right)});
  return result;
}

Region Region::operator|(const Region& other) const {
  Region result;
  result.runs_.reserve(std::max(runs_.size(), other.runs_.size()));
  auto b = other.runs_.begin();
  for (const Run& a : runs_) {
    for (; b != other.runs_.end() && starts_before(*b, a); ++b) result.append(*b);
    result.append(a);
  }
  for (; b != other.runs_.end(); ++b) result.append(*b);
  return result;
}

Region Region::operator-(const Region& other) const {
  Region result;
  auto cut = other.runs_.begin();
  for (Run run : runs_) {
    while (cut != other.runs_.end() && ends_before(*cut, {run.y, 0, run.left + 1})) ++cut;
    for (auto c = cut; c != other.runs_.end() && c->y == run.y && c->left < run.right; ++c) {
      result.append({run.y, run.left, c->left});
      run.left = c->right;
    }
    result.append(run);
  }
  return result;
}

Region Region::eroded(int radius, Box frame) const {
  Region result(Box{frame.top - radius, frame.left, frame.top, frame.right});
  for (const Run& run : runs_)
    result.append({run.y, run.left + (run.left > frame.left ? radius : 0),
                   run.right - (run.right < frame.right ? radius : 0)});
  for (int y = frame.bottom; y < frame.bottom + radius; ++y)
    result.append({y, frame.left, frame.right});
  for (int span = 1, more; span < 2 * radius + 1; span += more) {
    more = std::min(span, 2 * radius + 1 - span);
    result = result & result.moved({more, 0});
  }
  return result.moved({-radius, 0});
}

Region Region::dilated(int radius) const {
  Region result;
  for (const Run& run : runs_)
    result.append({run.y - radius, run.left - radius, run.right + radius});
  for (int span = 1, more; span < 2 * radius + 1; span += more) {
    more = std::min(span, 2 * radius + 1 - span);
    result = result | result.moved({more, 0});
  }
  return result;
}

std::vector<Box> Region::squares(int side) const {
  std::vector<Box> found, row(size_t(box().right / side + 1));
  for (auto run = runs_.begin(); run != runs_.end();) {
    for (const int bottom = (run->y / side + 1) * side; run != runs_.end() && run->y < bottom;
         ++run)
      for (int k = run->left / side; k * side < run->right; ++k)
        row[size_t(k)] = row[size_t(k)] | Box{run->y, std::max(run->left, k * side), run->y + 1,
                                              std::min(run->right, (k + 1) * side)};
    for (Box& square : row)
      if (!square.empty()) found.push_back(std::exchange(square, {}));
  }
  return found;
}

// For each run the number of its part, and the number of parts.
std::pair<std::vector<size_t>, size_t> Region::numbered_parts() const {
  std::vector<size_t> parent(runs_.size());
  std::iota(parent.begin(), parent.end(), size_t{0});
  const auto root = [&](size_t i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (size_t i = 0, above = 0; i < runs_.size(); ++i) {
    const Run& run = runs_[i];
    while (ends_before(runs_[above], {run.y - 1, 0, run.left})) ++above;
    for (size_t k = above; runs_[k].y == run.y - 1 && runs_[k].left <= run.right; ++k) {
      const size_t a = root(i), b = root(k);
      parent[std::max(a, b)] = std::min(a, b);
    }
  }
  std::vector<size_t> numbers(runs_.size());
  size_t count = 0;
  for (size_t i = 0; i < runs_.size(); ++i) numbers[i] = root(i) == i ? count++ : numbers[root(i)];
  return {std::move(numbers), count};
}

std::vector<Region> Region::parts() const {
  const auto [numbers, count] = numbered_parts();
  std::vector<Region> found(count);
  for (size_t i = 0; i < runs_.size(); ++i) found[numbers[i]].runs_.push_back(runs_[i]);
  return found;
}

Region Region::long_parts(int length) const {
  const auto [numbers, count] = numbered_parts();
  std::vector<Box> boxes(count);
  for (size_t i = 0; const auto [y, left, right] : runs_) {
    Box& box = boxes[numbers[i++]];
    box = box | Box{y, left, y + 1, right};
  }
  Region result;
  for (size_t i = 0; i < runs_.size(); ++i)
    if (const Box box = boxes[numbers[i]]; std::max(box.height(), box.width()) >= length)
      result.runs_.push_back(runs_[i]);
  return result;
}

void Region::paint(View<uint8_t> canvas, uint8_t value) const {
  each_run(canvas.box, [&](Run run) {
    std::fill_n(canvas.at({run.y, run.left}), run.right - run.left, value);
  });
}

Image<uint8_t> block_states(Box window, const Region& known, const Region& source,
                            const Region& hole, int halvings) {
  Image<uint8_t> states(Box{0, 0, window.height(), window.width()} >> halvings, 1,
                        kKnown | kSource);
  const auto paint = [&](const Region& region, uint8_t value) {
    region.each_run(window, [&](Region::Run run) {
      const Box blocks =
          Box{run.y, run.left, run.y + 1, run.right}.moved(Point{} - window.corner()) >> halvings;
      std::fill_n(states.at(blocks.corner()), blocks.width(), value);
    });
  };
  const Region all(window);
  paint(all - source.within(window), kKnown);
  paint(all - known.within(window), 0);
  paint(hole, kHole);
  return states;
}

}  // namespace patchmend
