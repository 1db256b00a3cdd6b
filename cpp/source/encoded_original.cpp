#include "source/encoded_original.hpp"

#include <Eigen/Core>

namespace patchmend {

EncodedOriginal::EncodedOriginal(Original original, const GuideEncoding& encoding)
    : Original(std::move(original)), encoding_(encoding), bytes_(encoding.keeps_bytes(pixels)) {
  for (int c = 0; c <= pixels.channels; ++c)
    for (int k = 0; k < 4; ++k)
      columns_.push_back(encoding.mix[size_t(k * (pixels.channels + 1) + c)]);
}

uint64_t EncodedOriginal::encoded(Point p) const {
  const auto column = [&](int c) {
    return Eigen::Map<const Eigen::Array4f>(&columns_[size_t(4 * c)]);
  };
  Eigen::Array4f sum = column(pixels.channels);
  if (bytes_) {
    const uint8_t* greys = pixels.as_uint8(p);
    for (int c = 0; c < pixels.channels; ++c) sum += column(c) * float(greys[c]);
  } else {
    double values[Raster::kMostChannels];
    pixels.read(p, values);
    for (int c = 0; c < pixels.channels; ++c) sum += column(c) * encoding_.grey_steps(values[c], c);
  }
  const Eigen::Array4i bytes = (sum.max(0).min(255) + 0.5f).cast<int>();
  return uint32_t(bytes[0] | bytes[1] << 8 | bytes[2] << 16) | uint64_t(bytes[3]) << 24 |
         uint64_t{1} << 56;
}

}  // namespace patchmend
