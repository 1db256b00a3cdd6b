// The kernels that make guides: plain loops, which the compiler vectorises. Part of kernels.cpp.
#pragma once

#include <cstring>

#include "simd/vector.hpp"

namespace patchmend {
namespace {

// A loop whose partial results are kept on the stack takes this many pixels at a time.
constexpr int kStretch = 128;

template <int kKnownChannels>
inline void split(const uint8_t* __restrict from, int channels, int count, float* __restrict planes,
                  int pitch) {
  if (kKnownChannels) channels = kKnownChannels;
  for (int x = 0; x < count; ++x)
    for (int c = 0; c < channels; ++c) planes[c * pitch + x] = from[x * channels + c];
}

void split_channels(const uint8_t* from, int channels, int count, float* planes, int pitch) {
  const auto version = channels == 1   ? split<1>
                       : channels == 3 ? split<3>
                       : channels == 4 ? split<4>
                                       : split<0>;
  version(from, channels, count, planes, pitch);
}

void add_bytes(const uint8_t* __restrict from, int count, uint16_t* __restrict sums) {
  for (int i = 0; i < count; ++i) sums[i] = uint16_t(sums[i] + from[i]);
}

template <int kKnownChannels, int kKnownSide>
inline void means_of(const uint16_t* __restrict sums, int channels, int side, int count,
                     float* __restrict planes, int pitch) {
  if (kKnownChannels) channels = kKnownChannels, side = kKnownSide;
  const float share = 1 / float(side * side);
  for (int x = 0; x < count; ++x)
    for (int c = 0; c < channels; ++c) {
      int sum = 0;
      for (int k = 0; k < side; ++k) sum += sums[(x * side + k) * channels + c];
      planes[c * pitch + x] = float(sum) * share;
    }
}

void block_means(const uint16_t* sums, int channels, int side, int count, float* planes,
                 int pitch) {
  const auto version = channels != 3 || side > 8 ? means_of<0, 0>
                       : side == 2               ? means_of<3, 2>
                       : side == 4               ? means_of<3, 4>
                                                 : means_of<3, 8>;
  version(sums, channels, side, count, planes, pitch);
}

void mix_channels(const float* __restrict planes, int pitch, int channels, const float* mix,
                  int count, uint32_t* __restrict out) {
  for (int first = 0; first < count; first += kStretch) {
    const int length = smaller(kStretch, count - first);
    for (int x = 0; x < length; ++x) out[first + x] = 0;
    for (int byte = 0; byte < 4; ++byte) {
      const float* weights = mix + byte * (channels + 1);
      float sums[kStretch];
      for (int x = 0; x < length; ++x) sums[x] = weights[channels];
      for (int c = 0; c < channels; ++c)
        if (const float weight = weights[c]; weight != 0)
          for (int x = 0; x < length; ++x) sums[x] += weight * planes[c * pitch + first + x];
      for (int x = 0; x < length; ++x)
        out[first + x] |= uint32_t(int(smaller(larger(sums[x], 0.f), 255.f) + 0.5f)) << 8 * byte;
    }
  }
}

// The even and the odd bytes are summed apart, in 16 bits each.
template <class Word>
inline void halve_words(const uint8_t* __restrict upper, const uint8_t* __restrict lower, int count,
                        uint8_t* __restrict out) {
  constexpr Word kOnes = Word(0x0001000100010001u), kLow = 255 * kOnes;
  for (size_t x = 0; x < size_t(count); ++x) {
    Word a, b, c, d;
    std::memcpy(&a, upper + 2 * x * sizeof a, sizeof a);
    std::memcpy(&b, upper + (2 * x + 1) * sizeof a, sizeof a);
    std::memcpy(&c, lower + 2 * x * sizeof a, sizeof a);
    std::memcpy(&d, lower + (2 * x + 1) * sizeof a, sizeof a);
    const Word rounding = kOnes + (kOnes & (0 - Word(x & 1)));
    const Word even = (a & kLow) + (b & kLow) + (c & kLow) + (d & kLow) + rounding;
    const Word odd =
        (a >> 8 & kLow) + (b >> 8 & kLow) + (c >> 8 & kLow) + (d >> 8 & kLow) + rounding;
    const Word mean = (even >> 2 & kLow) | (odd << 6 & ~kLow);
    std::memcpy(out + x * sizeof a, &mean, sizeof a);
  }
}

void halve(const uint8_t* upper, const uint8_t* lower, int bytes, int count, uint8_t* out) {
  (bytes == 4 ? halve_words<uint32_t> : halve_words<uint64_t>)(upper, lower, count, out);
}

void slide_steepness(const uint8_t* __restrict a, const uint8_t* __restrict b,
                     const uint8_t* __restrict a_state, const uint8_t* __restrict b_state,
                     const uint8_t* __restrict least, int count, uint32_t* __restrict terms,
                     uint32_t* __restrict sums) {
  for (int x = 0; x < count; ++x) {
    const uint8_t counts = a_state[x] & b_state[x] & 1;
    const uint8_t apart = uint8_t(larger(a[x], b[x]) - smaller(a[x], b[x]));
    const uint32_t term = uint32_t(counts) << 16 | uint8_t(larger(apart, least[x]) & -counts);
    sums[x] += term - terms[x];
    terms[x] = term;
  }
}

void write_texture(const uint32_t* __restrict across, const uint32_t* __restrict down, int side,
                   float gain, int count, uint8_t* __restrict pixels) {
  const auto mean = [gain](uint32_t sum) {
    const float share = gain / float(larger(int(sum >> 16), 1));
    return uint32_t(int(smaller(255.f, float(int(sum & 0xFFFF)) * share)));
  };
  for (int first = 0; first < count; first += kStretch) {
    const int length = smaller(kStretch, count - first);
    uint32_t a[kStretch], b[kStretch];
    for (int x = 0; x < length; ++x) a[x] = across[first + x], b[x] = down[first + x];
    for (int k = 1; k < side; ++k)
      for (int x = 0; x < length; ++x) a[x] += across[first + x + k], b[x] += down[first + x + k];
    for (int x = 0; x < length; ++x) a[x] = mean(a[x]) | mean(b[x]) << 8;
    for (int x = 0; x < length; ++x) {
      uint64_t pixel;
      std::memcpy(&pixel, pixels + 8 * ptrdiff_t{first + x}, 8);
      pixel = (pixel & 0xFFFF0000FFFFFFFFu) | (uint64_t{a[x]} << 32 & (0 - (pixel >> 56)));
      std::memcpy(pixels + 8 * ptrdiff_t{first + x}, &pixel, 8);
    }
  }
}

}  // namespace
}  // namespace patchmend
