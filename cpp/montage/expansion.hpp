// Expansion moves on a montage (Boykov, Veksler and Zabih, 2001): a view is offered some pixels,
// and takes those that lower the energy most.
#pragma once

#include <functional>

#include "core/context.hpp"
#include "montage/montage.hpp"

namespace patchmend {

// A pixel of the hole, and the data cost of a view there.
struct Offer {
  Point at;
  int32_t cost;
};
using Offers = std::vector<Offer>;

struct Moves {
  size_t count;
  // Lists move i's offers, each pixel at most once, and returns its view. Called on any thread.
  std::function<Label(size_t i, Offers& offers)> propose;
  // Called before a move's pixels change. May be empty.
  std::function<void(Label label, const Offers& taken)> before = {};
};

class Expansion {
 public:
  Expansion(Context& context, Montage& montage);
  ~Expansion();

  // Makes the moves, `batch` of them at a time side by side.
  void run(const Moves& moves, size_t batch);

 private:
  class Solver;

  Context& context_;
  Montage& montage_;
  std::vector<std::unique_ptr<Solver>> solvers_;  // by lane
  Image<uint8_t> fresh_;                          // the pixels that this batch has changed
};

}  // namespace patchmend
