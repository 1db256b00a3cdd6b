// Random input for the checks of the kernels.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "core/random.hpp"
#include "simd/kernels.hpp"

namespace patchmend {

inline constexpr int kStride = 160, kRows = 12;

struct Case {
  explicit Case(uint64_t seed)
      : random(seed), rows(1 + int(random.below(kRows))), chunks(1 + int(random.below(4))) {
    const bool extreme = seed % 4 == 0;
    for (auto* bytes : {&a, &b})
      for (int i = 0; i < kStride * kRows + kChunk; ++i)
        bytes->push_back(uint8_t(extreme ? 255 * random.below(2) : random.below(256)));
  }
  int square(int at) const { return (a[at] - b[at]) * (a[at] - b[at]); }
  int pixel_squares(int at) const {
    int sum = 0;
    for (int k = 0; k < 8; ++k) sum += square(at + k);
    return sum;
  }
  // Any number up to `most`, so that loops end in every way.
  int count(int most) { return 1 + int(random.below(size_t(most))); }
  std::vector<float> floats(int size, double low, double high) {
    std::vector<float> values(static_cast<size_t>(size));
    for (float& value : values) value = float(low + (high - low) * random.uniform());
    return values;
  }

  Random random;
  int rows, chunks;
  std::vector<uint8_t> a, b;
};

template <class Word>
std::vector<Word> as_words(const std::vector<uint8_t>& bytes) {
  std::vector<Word> words(bytes.size() / sizeof(Word));
  std::memcpy(words.data(), bytes.data(), words.size() * sizeof(Word));
  return words;
}

inline bool close(double found, double expected, double share = 1e-5) {
  return std::abs(found - expected) <= share * std::abs(expected);
}

using Checks = std::vector<bool (*)(Case)>;
Checks patch_checks();
Checks guide_checks();
Checks alignment_checks();
Checks flow_checks();
Checks prior_checks();
Checks kriging_checks();

}  // namespace patchmend
