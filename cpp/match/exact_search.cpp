#include "match/exact_search.hpp"

#include <stdexcept>
#include <tuple>

#include "core/morphology.hpp"

namespace patchmend {
namespace {

constexpr int kTileRows = 8;
// Each thread gets at least this many tiles. With fewer, it would cost more than it saves.
constexpr size_t kTilesPerLane = 48;
constexpr uint16_t kFull = 65535;

int gap(int value, int low, int high) { return std::max({low - value, value - high, 0}); }

}  // namespace

struct ExactSearch::Query {
  Point centre;
  PatchRows patch;
  std::vector<ScanTerm> terms;
  int counted;
  int sums[4];
};

// The best so far, in order.
class ExactSearch::Shortlist {
 public:
  Shortlist(Point target, size_t count) : target_(target), count_(count) {}

  // The highest cost at which a patch that far away, squared, could still get in. May be -1.
  int64_t limit(int64_t away) const {
    if (entries.size() < count_) return UINT32_MAX;
    return int64_t{entries.back().cost} - (away > (entries.back().centre - target_).norm2());
  }

  void offer(Exemplar candidate) {
    const auto place =
        std::partition_point(entries.begin(), entries.end(),
                             [&](const Exemplar& held) { return rank(held) < rank(candidate); });
    if (place != entries.end() && place->centre == candidate.centre) return;
    entries.insert(place, candidate);
    if (entries.size() > count_) entries.pop_back();
  }

  std::vector<Exemplar> entries;

 private:
  std::tuple<uint32_t, int64_t, int, int> rank(Exemplar e) const {
    return {e.cost, (e.centre - target_).norm2(), e.centre.y, e.centre.x};
  }

  Point target_;
  size_t count_;
};

ExactSearch::ExactSearch(Context& context, GuideView picture, int radius)
    : context_(context), radius_(radius), guide_(picture.guide, picture.guide.box) {
  const Image<uint8_t> whole = erode(picture.state, kSource, radius);
  const Box centres = extent(whole, 1), pixels = centres.grown(radius);
  if (centres.empty()) throw std::invalid_argument("no whole patch lies in the source");

  Box padded = pixels;
  padded.right += kScanWidth;
  start_ = Image<uint16_t>(padded, 1, kFull);
  for (int top = centres.top; top < centres.bottom; top += kTileRows) {
    context.poll();
    for (int left = centres.left; left < centres.right; left += kScanWidth) {
      const Box box = Box{top, left, top + kTileRows, left + kScanWidth} & centres;
      bool used = false;
      box.each([&](Point p) {
        if (whole[p]) start_[p] = 0, used = true;
      });
      if (used) tiles_.push_back({box, {}, {}});
    }
  }
  context.parallel_ranges(0, ptrdiff_t(tiles_.size()), 64, [&](ptrdiff_t first, ptrdiff_t last) {
    for (Tile& tile : std::span(tiles_).subspan(size_t(first), size_t(last - first))) {
      uint8_t low[4] = {255, 255, 255, 255}, high[4] = {};
      tile.centres.grown(radius).each([&](Point p) {
        if (!(picture.state[p] & kSource)) return;
        const uint8_t* pixel = guide_.at(p);
        for (int c = 0; c < 4; ++c)
          low[c] = std::min(low[c], pixel[c]), high[c] = std::max(high[c], pixel[c]);
      });
      std::copy_n(low, 4, tile.low);
      std::copy_n(high, 4, tile.high);
    }
  });

  for (int c = 0; c < 4; ++c)
    if (std::any_of(tiles_.begin(), tiles_.end(), [&](const Tile& t) { return t.high[c] > 0; }))
      channels_.push_back(c);
  plane_size_ = start_.stride() * padded.height();
  planes_ = Buffer<uint16_t>(size_t(plane_size_) * channels_.size() + 1, 0);
  context.parallel_rows(pixels.top, pixels.bottom, pixels.width(), [&](int y) {
    const uint8_t* from = guide_.at({y, pixels.left});
    for (size_t k = 0; k < channels_.size(); ++k) {
      uint16_t* to = &planes_[k * plane_size_ + start_.index({y, pixels.left})];
      for (int x = 0; x < pixels.width(); ++x) to[x] = from[4 * x + channels_[k]];
    }
  });
}

// The values that lie furthest from the rest come first: they tell candidates apart soonest.
ExactSearch::Query ExactSearch::prepare(const MaskedPatch& target) const {
  const Point centre = target.box().corner() + Point{radius_, radius_};
  Query query{centre, target.rows(), {}, target.counted(), {}};
  target.box().each([&](Point p) {
    for (int c = 0; c < 4; ++c) query.sums[c] += target.at(p)[c];
  });
  std::vector<std::pair<int, ScanTerm>> ranked;
  target.box().each([&](Point p) {
    if (!target.counts(p)) return;
    for (size_t k = 0; k < channels_.size(); ++k) {
      const int c = channels_[k], value = target.at(p)[c];
      const ptrdiff_t offset =
          ptrdiff_t(k) * plane_size_ + (p.y - centre.y) * start_.stride() + p.x - centre.x;
      ranked.push_back(
          {std::abs(value - query.sums[c] / query.counted) + 3 * (c == 0), {offset, value}});
    }
  });
  std::sort(ranked.begin(), ranked.end(), [](auto& a, auto& b) { return a.first > b.first; });
  for (size_t i = 0; i < ranked.size() / 4 * 4; ++i) query.terms.push_back(ranked[i].second);
  return query;
}

void ExactSearch::try_centre(const Query& query, Point centre, Shortlist& list) const {
  if (start_.get(centre, kFull) == kFull) return;
  const uint8_t* corner = guide_.at(centre - Point{radius_, radius_});
  const uint32_t cost = kernels().distance(query.patch, corner, guide_.stride());
  if (cost <= list.limit(0)) list.offer({centre, cost});
}

void ExactSearch::try_tile(const Query& query, const Tile& tile, Shortlist& list) const {
  const Box box = tile.centres;
  const int64_t away = Point{gap(query.centre.y, box.top, box.bottom - 1),
                             gap(query.centre.x, box.left, box.right - 1)}
                           .norm2();
  int64_t apart = 0;  // n times a lower bound, since the squared gap to a range is convex
  for (int c = 0; c < 4; ++c) {
    const int64_t off =
        gap(query.sums[c], query.counted * tile.low[c], query.counted * tile.high[c]);
    apart += off * off;
  }
  const auto scan = kernels().scan;
  for (int y = box.top; y < box.bottom; ++y) {
    const int64_t limit = list.limit(away);
    if (limit < 0 || apart > limit * query.counted) return;
    const int most = int(std::min<int64_t>(limit, kFull));
    const ptrdiff_t first = start_.index({y, box.left});
    uint16_t sums[kScanWidth];
    if (!scan(planes_.data() + (channels_.empty() ? 0 : first), start_.data + first,
              query.terms.data(), int(query.terms.size()), most, sums))
      continue;
    for (int x = 0; x < box.width(); ++x)
      if (sums[x] <= most) try_centre(query, {y, box.left + x}, list);
  }
}

std::vector<Exemplar> ExactSearch::best(const MaskedPatch& target, size_t count,
                                        std::span<const Point> guesses) {
  const Query query = prepare(target);
  Shortlist list(query.centre, count);
  for (const Point guess : guesses) try_centre(query, guess, list);

  const size_t lanes =
      std::clamp<size_t>(tiles_.size() / kTilesPerLane, 1, size_t(context_.lanes()));
  std::vector<Shortlist> lists(lanes, list);
  // Begin near the target, where a good match is likeliest.
  const size_t begin =
      size_t(std::partition_point(
                 tiles_.begin(), tiles_.end(),
                 [&](const Tile& t) { return t.centres.bottom < query.centre.y - kTileRows; }) -
             tiles_.begin());
  constexpr size_t kGrain = 8;
  std::atomic<size_t> next = 0;
  context_.parallel_for(lanes, [&](size_t lane) {
    Shortlist mine = list;
    for (size_t first; (first = next.fetch_add(kGrain)) < tiles_.size();) {
      if (first % 1024 == 0) context_.poll();
      for (size_t i = first; i < std::min(first + kGrain, tiles_.size()); ++i)
        try_tile(query, tiles_[(begin + i) % tiles_.size()], mine);
    }
    lists[lane] = std::move(mine);
  });
  for (const Shortlist& part : lists)
    for (const Exemplar& entry : part.entries) list.offer(entry);
  return list.entries;
}

}  // namespace patchmend
