#include "kriging/blocks.hpp"

#include <array>
#include <bit>
#include <span>

#include "kriging/neighbourhood.hpp"

namespace patchmend {
namespace {

// A block is at most this many pixels long. A larger one reads less of the picture twice, and fits
// the cache worse.
constexpr int kLongestBlock = 6 * Cell::kSide;
// Its range of values is at most this many times that of any of its cells, so that floats can hold
// the details of each.
constexpr double kWidestRange = 4096;
// A cell's range is that of the source within this many pixels.
constexpr int kRangeReach = kThinDepth + 2;

// Each column's extremes are found first, which takes vector instructions.
template <class T, class Read>
ValueRange range_in(Box box, const Region& source, size_t channels, Read&& read) {
  const size_t size = size_t(box.width()) * channels;
  std::vector<T> lows(size, std::numeric_limits<T>::max()),
      highs(size, std::numeric_limits<T>::lowest());
  source.each_run(box, [&](Region::Run run) {
    const size_t first = size_t(run.left - box.left) * channels,
                 count = size_t(run.right - run.left) * channels;
    const T* __restrict values = read(run);
    T* __restrict low = &lows[first], * __restrict high = &highs[first];
    for (size_t i = 0; i < count; ++i)
      low[i] = std::min(low[i], values[i]), high[i] = std::max(high[i], values[i]);
  });
  ValueRange range(channels);
  for (size_t c = 0; c < channels; ++c) {
    T low = lows[c], high = highs[c];
    for (size_t i = c; i < size; i += channels)
      low = std::min(low, lows[i]), high = std::max(high, highs[i]);
    if (low <= high) range.low[c] = low, range.high[c] = high;
  }
  return range;
}

ValueRange range_in(Box box, const Raster& pixels, const Region& source) {
  const size_t channels = size_t(pixels.channels);
  if (pixels.as_uint8(pixels.box.corner()))
    return range_in<uint8_t>(box, source, channels,
                             [&](Region::Run run) { return pixels.as_uint8({run.y, run.left}); });
  std::vector<double> row(size_t(box.width()) * channels);
  return range_in<double>(box, source, channels, [&](Region::Run run) {
    pixels.read({run.y, run.left}, row.data(), run.right - run.left);
    return row.data();
  });
}

bool fits_floats(std::span<const Cell> cells) {
  ValueRange all = cells[0].range;
  double least = HUGE_VAL;
  for (const Cell& cell : cells) {
    all.widen(cell.range);
    if (const double span = cell.range.span(); span > 0) least = std::min(least, span);
  }
  return all.span() / kWidestRange <= least;
}

struct Group {
  Box box;
  std::span<Cell> cells;
};

// Halves the cells wherever that leaves fewer pixels to be read, and returns that number.
int64_t add_groups(std::span<Cell> cells, std::vector<Group>& groups) {
  Box box;
  for (const Cell& cell : cells) box = box | cell.box;
  const int64_t whole = box.grown(Neighbourhood::kMargin).area();
  if (cells.size() > 1) {
    const Box squares{box.top / Cell::kSide, box.left / Cell::kSide,
                      (box.bottom - 1) / Cell::kSide + 1, (box.right - 1) / Cell::kSide + 1};
    const bool tall = squares.height() > squares.width();
    constexpr int most = kLongestBlock / Cell::kSide;
    const int length = std::max(squares.height(), squares.width()),
              blocks = std::max(2, (length + most - 1) / most),
              middle = ((tall ? squares.top : squares.left) + length * (blocks / 2) / blocks) *
                       Cell::kSide;
    const auto second = std::stable_partition(cells.begin(), cells.end(), [&](const Cell& cell) {
      return (tall ? cell.box.top : cell.box.left) < middle;
    });
    const size_t before = groups.size();
    const int64_t upper = add_groups({cells.begin(), second}, groups),
                  halves = upper + add_groups({second, cells.end()}, groups);
    if (halves < whole || length > most || !fits_floats(cells)) return halves;
    groups.resize(before);
  }
  groups.push_back({box, cells});
  return whole;
}

constexpr std::array<uint8_t, 256> kBitCounts = [] {
  std::array<uint8_t, 256> counts{};
  for (unsigned k = 0; k < 256; ++k) counts[k] = uint8_t(std::popcount(k));
  return counts;
}();

}  // namespace

void ValueRange::widen(const ValueRange& other) {
  for (size_t c = 0; c < low.size(); ++c)
    low[c] = std::min(low[c], other.low[c]), high[c] = std::max(high[c], other.high[c]);
}

double ValueRange::span() const {
  double widest = 0;
  for (size_t c = 0; c < low.size(); ++c) widest = std::max(widest, high[c] / 2 - low[c] / 2);
  return widest;
}

std::vector<Block> cut_into_blocks(Context& context, const Raster& pixels, const Region& hole,
                                   const Region& source) {
  std::vector<Cell> cells;
  for (const Box box : hole.squares(Cell::kSide)) cells.push_back({box, ValueRange(0), 0});
  context.parallel_ranges(0, std::ssize(cells), 16, [&](ptrdiff_t first, ptrdiff_t last) {
    for (Cell& cell : std::span(cells.begin() + first, cells.begin() + last)) {
      cell.range = range_in(cell.box.grown(kRangeReach), pixels, source);
      hole.each_run(cell.box, [&](Region::Run run) { cell.area += size_t(run.right - run.left); });
    }
  });
  std::vector<Group> groups;
  if (!cells.empty()) add_groups(cells, groups);
  std::stable_sort(groups.begin(), groups.end(),
                   [](auto& a, auto& b) { return a.cells.size() > b.cells.size(); });
  std::vector<Block> blocks;
  for (const auto& [box, some] : groups)
    blocks.push_back({box, {std::move_iterator(some.begin()), std::move_iterator(some.end())}});
  return blocks;
}

// Each tile starts at the first pixel that is left, and is moved to where it covers the most.
std::vector<Box> cut_into_tiles(View<const uint8_t> flags, Box box, int side) {
  uint64_t rows[Cell::kSide + 8] = {};
  for (int y = 0; y < box.height(); ++y) {
    const uint8_t* row = flags.at({box.top + y, box.left});
    for (int x = 0; x < box.width(); ++x) rows[y] |= uint64_t{row[x]} << x;
  }
  std::vector<Box> tiles;
  const uint64_t window = (uint64_t{1} << side) - 1;
  for (int top = 0; top < box.height(); ++top)
    while (rows[top]) {
      const int first = std::countr_zero(rows[top]);
      int left = first, most = 0;
      for (int x = std::max(0, first - side + 1); x <= first; ++x) {
        int count = 0;
        for (int y = top; y < top + side; ++y) count += kBitCounts[rows[y] >> x & window];
        if (count > most) most = count, left = x;
      }
      uint64_t columns = 0;
      int bottom = top;
      for (int y = top; y < top + side; ++y)
        if (const uint64_t taken = rows[y] & window << left)
          columns |= taken, rows[y] ^= taken, bottom = y + 1;
      tiles.push_back(
          Box{top, std::countr_zero(columns), bottom, int(std::bit_width(columns))}.moved(
              box.corner()));
    }
  return tiles;
}

}  // namespace patchmend
