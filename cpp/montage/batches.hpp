// Makes expansion moves side by side, with a result that does not depend on the threads.
#pragma once

#include "core/context.hpp"

namespace patchmend {

// The moves of a batch are solved on the same labelling, and then made in their order. One that
// meets the changes of an earlier one in its batch is solved again, so the energy never rises.
//
//   size(done)           how many moves a batch has, once so many have been started
//   solve(number, move)  finds a move, whose `taken` lists what it changes, each with a place `at`
//   make(move)           changes the labelling
//
// `fresh` must be zero, and reach a step beyond every place. It is left so.
template <class Move, class Size, class Solve, class Make>
void move_in_batches(Context& context, size_t count, View<uint8_t> fresh, Size&& size,
                     Solve&& solve, Make&& make) {
  const auto meets_a_change = [&](const auto& taken) {
    const uint8_t* at = fresh.at(taken.at);
    return at[0] | at[-1] | at[1] | at[-fresh.stride()] | at[fresh.stride()];
  };
  std::vector<size_t> pending, again;
  std::vector<Move> moves;
  for (size_t next = 0; next < count || !pending.empty(); pending.swap(again), again.clear()) {
    for (const size_t batch = size(next); pending.size() < batch && next < count;)
      pending.push_back(next++);
    moves.resize(std::max(moves.size(), pending.size()));
    context.parallel_for(pending.size(), [&](size_t k) { solve(pending[k], moves[k]); });
    for (size_t k = 0; k < pending.size(); ++k) {
      const auto& taken = moves[k].taken;
      if (std::any_of(taken.begin(), taken.end(), meets_a_change)) {
        again.push_back(pending[k]);
      } else if (!taken.empty()) {
        make(moves[k]);
        for (const auto& it : taken) fresh[it.at] = 1;
      }
    }
    for (size_t k = 0; k < pending.size(); ++k)
      for (const auto& it : moves[k].taken) fresh[it.at] = 0;
  }
}

}  // namespace patchmend
