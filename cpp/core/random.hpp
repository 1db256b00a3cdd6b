// SplitMix64. A stream is named by the seed and a position, so threads need not share one.
#pragma once

#include <cstdint>

namespace patchmend {

class Random {
 public:
  explicit Random(uint64_t seed, uint64_t position = 0) : state_(seed) {
    state_ = next() ^ (position * 0xD1342543DE82EF95u);
  }

  uint64_t next() {
    uint64_t z = state_ += 0x9E3779B97F4A7C15u;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9u;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBu;
    return z ^ (z >> 31);
  }
  // 0..count-1, for a count below 2^32.
  int64_t below(uint64_t count) { return static_cast<int64_t>(((next() >> 32) * count) >> 32); }
  // -radius..radius.
  int within(int radius) { return static_cast<int>(below(2 * uint64_t(radius) + 1) - radius); }
  // [0, 1).
  double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }

 private:
  uint64_t state_;
};

}  // namespace patchmend
