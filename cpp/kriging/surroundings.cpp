#include "kriging/surroundings.hpp"

namespace patchmend {
namespace {

// Scaled values are cut off at this size, so that one of them cannot rule a tile.
constexpr double kOutlier = 8;

// The distances in rows or columns from the hole, by passes over the whole plane as one line.
Image<uint8_t> rings_around(View<const uint8_t> state) {
  const ptrdiff_t row = state.stride(), size = state.box.area();
  Image<uint8_t> rings = Image<uint8_t>::uncleared(state.box);
  Image<uint8_t> along(
      state.box.grown(1) & Box{INT32_MIN, state.box.left, INT32_MAX, state.box.right}, 1,
      Neighbourhood::kLastRing);
  uint8_t* __restrict ring = rings.data, * __restrict least = along.data + row;
  const uint8_t* __restrict kind = state.data;
  for (ptrdiff_t i = 0; i < size; ++i) ring[i] = kind[i] == kHole ? 0 : Neighbourhood::kLastRing;
  for (int pass = 1; pass < Neighbourhood::kLastRing; ++pass) {
    for (ptrdiff_t i = 1; i + 1 < size; ++i)
      least[i] = std::min(std::min(ring[i - 1], ring[i]), ring[i + 1]);
    for (ptrdiff_t i = 0; i < size; ++i)
      ring[i] = std::min(ring[i],
                         uint8_t(1 + std::min(std::min(least[i - row], least[i]), least[i + row])));
  }
  for (ptrdiff_t i = 0; i < size; ++i)
    ring[i] |= uint8_t(kind[i] == kSource ? 0 : Neighbourhood::kNoRing);
  return rings;
}

}  // namespace

Surroundings::Surroundings(const Raster& pixels, const Region& hole, const Region& source,
                           const Block& block)
    : range_(size_t(pixels.channels)) {
  for (const Cell& cell : block.cells) range_.widen(cell.range);
  span_ = std::max(1e-300, range_.span());
  Box box = block.box.grown(kMargin);
  box.right += -box.width() & 7;
  state = Image<uint8_t>(box), estimated = Image<uint8_t>(box);
  source.paint(state, kSource);
  hole.each_run(block.box.grown(kHoleMargin), [&](Region::Run run) {
    std::fill_n(state.at({run.y, run.left}), run.right - run.left, kHole);
    std::fill_n(estimated.at({run.y, run.left}), run.right - run.left, 1);
  });
  rings = rings_around(state);
  read(pixels, source);
}

float Surroundings::scaled(double value, size_t c) const {
  return float(std::min(kOutlier, std::max(-kOutlier, (value - range_.low[c]) * (1 / span_) - 1)));
}

void Surroundings::update_grey(int32_t place) {
  float sum = 0;
  for (const Image<Eigen::Array4f>& plane : colours) sum += plane.data[place].sum();
  grey.data[place] = sum * (1 / float(range_.low.size()));
}

void Surroundings::read(const Raster& pixels, const Region& source) {
  using Four = Eigen::Array4f;
  const Box box = state.box;
  const size_t channels = size_t(pixels.channels);
  grey = Image<float>::uncleared(box);
  while (4 * colours.size() < channels) colours.push_back(Image<Four>::uncleared(box));
  int32_t done = 0;
  const auto clear_up_to = [&](int32_t end) {
    std::fill(grey.data + done, grey.data + end, NAN);
    for (Image<Four>& plane : colours) std::fill(plane.data + done, plane.data + end, Four::Zero());
  };
  const bool tabled = channels == 3 && pixels.as_uint8(pixels.box.corner());  // the commonest
  float of_byte[3][256];
  for (size_t c = 0; tabled && c < 3; ++c)
    for (int byte = 0; byte < 256; ++byte) of_byte[c][byte] = scaled(byte, c);
  std::vector<double> row(tabled ? 0 : size_t(box.width()) * channels);
  source.each_run(box, [&](Region::Run run) {
    const Point first{run.y, run.left};
    const int32_t start = place(first), end = start + run.right - run.left;
    clear_up_to(start), done = end;
    if (tabled) {
      const uint8_t* __restrict bytes = pixels.as_uint8(first);
      float* __restrict colour = colours[0].data[start].data(), * __restrict mean = grey.data;
      for (int32_t at = start; at < end; ++at, bytes += 3, colour += 4) {
        const float a = of_byte[0][bytes[0]], b = of_byte[1][bytes[1]], c = of_byte[2][bytes[2]];
        colour[0] = a, colour[1] = b, colour[2] = c, colour[3] = 0;
        mean[at] = (a + c + b) * (1.f / 3);  // in the order of `update_grey`
      }
      return;
    }
    pixels.read(first, row.data(), end - start);
    const double* value = row.data();
    for (int32_t at = start; at < end; ++at) {
      colours.back().data[at].setZero();
      for (size_t c = 0; c < channels; ++c)
        colours[c / 4].data[at][int(c % 4)] = scaled(*value++, c);
      update_grey(at);
    }
  });
  clear_up_to(int32_t(box.area()));
}

}  // namespace patchmend
