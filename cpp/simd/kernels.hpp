// The innermost loops, compiled once for each instruction set and chosen at run time.
// Every set gives the same result, bit for bit.
#pragma once

#include <cstddef>
#include <cstdint>

namespace patchmend {

// Kernels read rows in chunks of this many bytes, and so up to a chunk past a patch's edge.
inline constexpr int kChunk = 32;
// How many positions `scan` and `shifted_distances` try at once.
inline constexpr int kScanWidth = 32;

// One side of a comparison. Only the bytes where the mask is 255 count.
struct PatchRows {
  const uint8_t* pixels;
  ptrdiff_t stride;
  const uint8_t* mask;
  ptrdiff_t mask_stride;
  int rows, chunks;
};

// One known value of a patch, and where its counterpart lies from a candidate's centre.
struct ScanTerm {
  ptrdiff_t offset;
  int value;
};

struct Kernels {
  const char* name;

  // The masked sum of squared differences. It must fit 32 bits.
  uint32_t (*distance)(const PatchRows& patch, const uint8_t* other, ptrdiff_t stride);

  // For kScanWidth positions in a row, adds the terms' squared differences to `start`, stopping at
  // 65535. Gives up, returning false, as soon as every sum is over `limit`. `count` is a multiple
  // of four.
  bool (*scan)(const uint16_t* planes, const uint16_t* start, const ScanTerm* terms, int count,
               int limit, uint16_t* sums);

  // The weighted mean squared distance between two patches of 8-byte pixels, or -1 if no weight is
  // left. A pixel whose top bit is set in either has none. Each weight is given twice in a row.
  float (*weighted_distance)(const uint8_t* a, const uint8_t* b, ptrdiff_t stride,
                             const float* weights, int rows, int chunks);

  // The Euclidean distances between `count` pairs of 8-byte pixels, times `scale`, rounded up.
  // `count` is a multiple of eight.
  void (*pixel_distances)(const uint64_t* a, const uint64_t* b, int count, float scale,
                          int32_t* out);

  // Adds a rectangle of 8-byte pixels to one of 8-float pixels, each channel times its weight.
  void (*accumulate)(const uint8_t* from, ptrdiff_t from_stride, float* to, ptrdiff_t to_stride,
                     int rows, int pixels, const float* weights);

  // For kScanWidth shifts from `shift` on: the sum of squared differences between the values at
  // `places` and those that far after them.
  void (*shifted_distances)(const float* values, const ptrdiff_t* places, int count,
                            ptrdiff_t shift, float* sums);

  // The butterflies of a Fourier transform across the rows of a square, which are in bit-reversed
  // order. `side` is a power of two, at least 8, and the tables have that many steps to a turn.
  void (*butterflies)(float* real, float* imaginary, int side, const float* cosines,
                      const float* sines);

  // The weighted sum of four rows of 8 to 16 bytes.
  void (*weigh_rows)(const uint8_t* from, ptrdiff_t stride, int bytes, const float* weights,
                     float* out);

  // Guides. Channels lie in planes of floats, `pitch` apart.

  // From `count` pixels of interleaved bytes.
  void (*split_channels)(const uint8_t* from, int channels, int count, float* planes, int pitch);
  void (*add_bytes)(const uint8_t* from, int count, uint16_t* sums);
  // The means of `count` squares, from the interleaved sums of their columns.
  void (*block_means)(const uint16_t* sums, int channels, int side, int count, float* planes,
                      int pitch);
  // Four rounded bytes a pixel. Each has a row of `mix`: the channels' weights, and a constant.
  void (*mix_channels)(const float* planes, int pitch, int channels, const float* mix, int count,
                       uint32_t* out);
  // The means of `count` squares of four pixels, of 4 or 8 bytes. Halves round up in every second.
  void (*halve)(const uint8_t* upper, const uint8_t* lower, int bytes, int count, uint8_t* out);
  // Replaces each term, and its share of `sums`, by 65536 + max(|a - b|, least) where the lowest
  // bit of both states is set, and by zero elsewhere.
  void (*slide_steepness)(const uint8_t* a, const uint8_t* b, const uint8_t* a_state,
                          const uint8_t* b_state, const uint8_t* least, int count, uint32_t* terms,
                          uint32_t* sums);
  // Sets bytes 4 and 5 of each 8-byte pixel whose last byte is 1 to `gain` times the mean of the
  // terms in `side` such sums.
  void (*write_texture)(const uint32_t* across, const uint32_t* down, int side, float gain,
                        int count, uint8_t* pixels);
};

// The best set that the processor has, unless PATCHMEND_SIMD=baseline is in the environment.
const Kernels& kernels();

extern const Kernels kBaselineKernels;
extern const Kernels kAvx2Kernels;  // x86-64 only

}  // namespace patchmend
