// Best-first filling, from Criminisi, Perez and Toyama, "Region Filling and Object Removal by
// Exemplar-Based Image Inpainting" (2004), with the edge-length priority of Kumar et al. (2015).
#pragma once

#include <queue>

#include "match/exact_search.hpp"

namespace patchmend {

enum class Order { kPriority, kEdgeLength, kDataTerm, kOnion, kRaster };

// The state of one fill: steps 1 and 3 of the paper's Table I, and the copy of step 2c.
class FillFront {
 public:
  FillFront(Context& context, GuideView picture, int radius, Order order);

  double progress() const { return 1 - double(remaining_) / double(total_); }
  bool done() const { return remaining_ == 0; }

  // The centre of the patch to fill next.
  Point next();
  // The patch at p, of which the known and filled pixels count.
  void cut(Point p, MaskedPatch& target) const;
  // Where p's filled neighbours would continue from.
  std::vector<Point> guesses(Point p) const;
  // Fills the empty pixels of the patch at p from the patch at `exemplar`.
  void fill(Point p, Point exemplar);

  // Which call of fill(), counted from 0, filled each pixel; -1 for the rest.
  const Image<int32_t>& steps() const { return steps_; }
  // Where each pixel of the hole came from, row by row.
  std::vector<Point> origins() const;

 private:
  struct Gradient {
    int16_t y, x;  // per two pixels
  };
  struct Entry {
    double priority;
    Point at;
    bool operator<(const Entry& other) const;
  };

  bool known(Point p) const { return state_[p] & kKnown; }
  bool empty(Point p) const { return state_[p] == kHole; }
  void measure_gradients(Box area);
  void rank(Box area);
  double confidence(Point p) const;
  double priority(Point p) const;

  GuideView picture_;
  int radius_;
  Order order_;
  Box hole_;
  Image<uint8_t> guide_, state_;
  Image<float> confidence_, depth_;
  Image<Gradient> gradient_;
  Image<double> priority_;
  Image<int32_t> steps_;
  std::vector<Point> offsets_;  // by step
  std::priority_queue<Entry> front_;
  int64_t total_ = 0, remaining_ = 0;
  Point cursor_;
};

// Where each pixel of the hole came from, row by row.
std::vector<Point> criminisi(Context& context, GuideView picture, int radius, Order order);

}  // namespace patchmend
