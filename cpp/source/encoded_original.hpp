// An original whose pixels can be compared as a guide's are. A large picture has no guide at its
// full size: the few pixels that are compared there are encoded when they are read.
#pragma once

#include "guide/encoding.hpp"
#include "source/original.hpp"

namespace patchmend {

class EncodedOriginal : public Original {
 public:
  EncodedOriginal(Original original, const GuideEncoding& encoding);

  // A known pixel as 8 bytes of a guide, without texture features.
  uint64_t encoded(Point p) const;

 private:
  GuideEncoding encoding_;
  bool bytes_;
  std::vector<float> columns_;  // of the encoding's mix, four values each
};

}  // namespace patchmend
