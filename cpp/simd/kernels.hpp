// The innermost loops, compiled once for each instruction set and chosen at run time.
// Every set gives the same result, bit for bit.
#pragma once

#include <cstddef>
#include <cstdint>

namespace patchmend {

// Kernels read rows in chunks of this many bytes, and so up to a chunk past a patch's edge.
inline constexpr int kChunk = 32;
// `scan` and `shift_costs` try this many positions at once.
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

// least + d * (1 + d * bend), where d is a distance times `scale`, rounded up.
struct DistanceCost {
  float scale, least, bend;
};

// A homography, as in Transform, into an image of so many rows and columns, `pitch` apart.
struct Projection {
  float m[9];
  int rows, columns, pitch;
};

// Samples that fall between four pixels of a guide.
struct BetweenPixels {
  const float *down, *across;    // how far they lie from the upper left one
  const uint32_t* corners;       // the brightness of the four, row by row from the lowest byte
  const float *wanted, *weight;  // their own brightness, and zero if the four are not all source
  float slope[4];                // the Jacobian that takes the guide's gradient to (y, x)
  float offset;                  // in brightness
  float outlier;                 // A residual of this many grey steps weighs half.
};

// What a step of Lucas-Kanade needs to know of each sample.
struct Residuals {
  const float *y, *x;    // in the coordinates of the unknown homography
  float *down, *across;  // the gradient of the brightness along those
  float *residual, *weight;
};

// Two squares of 8 x 8 floats, in planes with one stride. Theirs lies between pixels, and is
// interpolated bilinearly. A pixel that needs a NaN is left out of every sum.
struct PatchPair {
  const float *ours, *theirs;  // the upper left pixels
  ptrdiff_t stride;
  float down, across;  // how far theirs lies from that pixel
};

// Two 16-bit values of a block, and where their counterparts lie from a candidate's centre.
struct PairTerm {
  ptrdiff_t offset;
  uint32_t pair;
};

// A sector's sums for some offsets, and its weight in one cell.
struct WeightedSums {
  const float *ssds, *masses;
  float weight;
};

// 48 centres of six bytes, ready for `nearest_centres`.
struct CentreTable {
  static constexpr int kCount = 48;

  uint32_t keys[kCount];        // 2^30 + 64 * its squared length + its number
  int16_t pairs[3][kCount][2];  // -128 times its bytes
};

// The squared differences between the values at some places of a plane, and those at a shift.
struct ShiftTerm {
  const float* values;
  const int32_t* places;
  int count;
  float weight;
};

// (floor + the weighted terms) * (1 + penalty * the sum of the flags at the shifted places).
struct ShiftCost {
  const ShiftTerm* terms;
  int term_count;
  float floor;
  const uint8_t* flags;  // 0 or 1
  const int32_t* flagged;
  int flagged_count;  // below 256
  float penalty;
};

// kScanWidth shifts in a row, whose costs are multiplied by a factor.
struct ShiftRow {
  ptrdiff_t shift;
  float factor;
};

// A square of values under a window. Those that are NaN are left out.
struct Spectrum {
  // A table of lags has kLags rows and columns, and is addressed from its middle. `turns` has the
  // cosine and the sine of each of kTurn steps around the circle.
  static constexpr int kLags = 64, kTurn = 128;

  const float* values;  // the upper left one
  ptrdiff_t stride;
  int side;           // 32 or 64
  const float* bell;  // the window along each axis
  const float *turns, *prior;
  float prior_share;
  int reach;  // Lags of up to this many rows are wanted; at most 31.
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
  // The costs of those distances, rounded down.
  void (*pixel_costs)(const uint64_t* a, const uint64_t* b, int count, DistanceCost cost,
                      int32_t* out);

  // Adds a rectangle of 8-byte pixels to one of 8-float pixels, each channel times its weight.
  void (*accumulate)(const uint8_t* from, ptrdiff_t from_stride, float* to, ptrdiff_t to_stride,
                     int rows, int pixels, const float* weights);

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

  // Alignment. Each `count` is a multiple of eight.

  // The index of the pixel nearest to where each place goes, or -1 if there is none.
  void (*project)(const Projection& map, const float* y, const float* x, int count, int32_t* index);
  // Over the 8-byte pixels of `shown` that are not zero: the weighted sum of their squared
  // distances from `wanted`, and then that of their weights. The last byte of the others is 1.
  void (*weighted_ssd)(const uint64_t* wanted, const uint64_t* shown, const float* weights,
                       int count, float* sums);
  // As `project`, but for the pixel above and to the left, with the fractions that are left over.
  void (*locate)(const Projection& map, const float* y, const float* x, int count, int32_t* index,
                 float* down, float* across);
  // Interpolates bilinearly, and sets all of `out` but the places. The weights are robust.
  void (*bilinear_residuals)(const BetweenPixels& samples, int count, const Residuals& out);
  // The weighted sums of the products of ten values a sample: the eight derivatives of a
  // homography, 1 and the residual. It sets the lower triangle of a 10 x 10 array.
  void (*normal_equations)(const Residuals& samples, int count, float* sums);

  // Dense flow. The residual r is our value less theirs.

  // The sums of 1, r and r r.
  void (*patch_residuals)(const PatchPair& pair, float* sums);
  // With y and x our central differences: the sums of 1, r, r r, y, x, y r, x r, y y, x x and y x.
  void (*patch_gradients)(const PatchPair& pair, float* sums);

  // Priors.

  // For `count` positions in a row of `planes`, adds `allowed` times `share` times the terms' SSD
  // to `ssds`, and `allowed` times `weight` to `masses`. It reads whole widths of a scan.
  void (*add_block_distances)(const uint32_t* planes, const PairTerm* terms, int term_count,
                              const float* allowed, float share, float weight, int count,
                              float* ssds, float* masses);
  // For `count` offsets from `first` on, a multiple of kScanWidth: with the sectors' sums added to
  // `ssd` and `mass`, ((ssd / mass + noise) * scale)^1.75.
  void (*offset_factors)(const WeightedSums* sectors, int sector_count, ptrdiff_t first, int count,
                         float ssd, float mass, float noise, float scale, float* factors);
  // The number of the centre nearest to the first six bytes of each 8-byte pixel.
  void (*nearest_centres)(const CentreTable& centres, const uint8_t* pixels, int count,
                          uint8_t* numbers);
  // For `count` 4-byte pixels, a multiple of eight: the least distance, rounded up and at most 255,
  // to those at the offsets, each with its penalty added to the square.
  void (*least_distances)(const uint32_t* pixels, const uint32_t* penalties,
                          const ptrdiff_t* offsets, int offset_count, int count, int32_t* out);

  // Kriging. Matrices are stored by columns, `pitch` apart. Their `size` is a multiple of four, and
  // `pitch` one of eight. What lies above the diagonal may be overwritten.

  // The costs of `count` rows of shifts.
  void (*shift_costs)(const ShiftCost& cost, const ShiftRow* rows, int count, float* out);
  // Sets a bit for each of the `wanted` least keys, and for any that equal one of them. None is set
  // for a byte of 255, or a cost that is not finite. `count` is a multiple of 64.
  void (*mark_least_bytes)(const uint8_t* keys, int count, int wanted, uint64_t* marks);
  void (*mark_least_costs)(const float* keys, int count, int wanted, uint64_t* marks);
  // The mean of the values that are not NaN in each square, or NaN. `width` is a multiple of eight,
  // and `scratch` has room for 2 * (width + 2 * radius).
  void (*box_means)(const float* values, int height, int width, int radius, float* scratch,
                    float* out);
  // Sets `lags` to the autocorrelation of the values less their mean, scaled to 1 at zero and mixed
  // with the prior. Returns their variance. If that is zero, nothing is set.
  float (*local_covariance)(const Spectrum& task, float* lags);
  // Adds S S' to a lower triangle, for `count` columns of S.
  void (*add_scatter)(const float* samples, int count, int size, ptrdiff_t pitch, float* lower);
  // Replaces a lower triangle by its Cholesky factor, with the reciprocals on the diagonal. False
  // if the matrix is not positive definite.
  bool (*factorise)(float* lower, int size, ptrdiff_t pitch);
};

// The best set that the processor has, unless PATCHMEND_SIMD=baseline is in the environment.
const Kernels& kernels();

extern const Kernels kBaselineKernels;
extern const Kernels kAvx2Kernels;  // x86-64 only

}  // namespace patchmend
