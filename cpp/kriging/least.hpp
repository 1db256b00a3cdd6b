// Picks the least few of many keys.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "simd/kernels.hpp"

namespace patchmend {

// Lists the numbers of the `wanted` least keys in their own order. Of equal ones the first are
// taken. A byte of 255 or a cost that is not finite is never listed. The keys come in sixty-fours.
template <class Key>
void list_least(std::span<const Key> keys, size_t wanted, std::vector<int>& least) {
  constexpr size_t kMostKeys = 2048;
  uint64_t marks[kMostKeys / 64];
  if constexpr (sizeof(Key) == 1)
    kernels().mark_least_bytes(keys.data(), int(keys.size()), int(wanted), marks);
  else
    kernels().mark_least_costs(keys.data(), int(keys.size()), int(wanted), marks);
  least.clear();
  for (size_t word = 0; word < keys.size() / 64; ++word)
    for (uint64_t bits = marks[word]; bits; bits &= bits - 1)
      least.push_back(int(64 * word) + std::countr_zero(bits));
  if (least.size() <= wanted) return;
  Key bound = 0;
  for (const int k : least) bound = std::max(bound, keys[size_t(k)]);
  size_t ties = wanted, kept = 0;
  for (const int k : least) ties -= keys[size_t(k)] < bound;
  for (const int k : least) {
    const bool is_tie = keys[size_t(k)] == bound, is_kept = !is_tie | (ties > 0);
    least[kept] = k, kept += is_kept, ties -= is_tie & is_kept;
  }
  least.resize(wanted);
}

}  // namespace patchmend
