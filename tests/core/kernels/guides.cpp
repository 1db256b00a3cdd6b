// The kernels that make guides.
#include "case.hpp"

namespace patchmend {
namespace {

constexpr int kPitch = 200;

bool check_split_channels(Case c) {
  const int channels = c.count(6), count = c.count(kPitch);
  std::vector<float> planes(6 * kPitch);
  kernels().split_channels(c.a.data(), channels, count, planes.data(), kPitch);
  for (int at = 0; at < 6 * kPitch; ++at) {
    const int channel = at / kPitch, x = at % kPitch;
    if (planes[at] != (channel < channels && x < count ? c.a[x * channels + channel] : 0))
      return false;
  }
  return true;
}

bool check_block_means(Case c) {
  const int channels = 1 + c.count(3), side = 1 << c.count(4), count = c.count(20);
  const int pitch = count * side * channels;
  std::vector<uint16_t> sums(pitch);
  for (int y = 0; y < side; ++y) kernels().add_bytes(c.a.data() + y, pitch, sums.data());
  std::vector<float> planes(4 * kPitch);
  kernels().block_means(sums.data(), channels, side, count, planes.data(), kPitch);
  for (int x = 0; x < count; ++x)
    for (int channel = 0; channel < channels; ++channel) {
      float sum = 0;
      for (int k = 0; k < side * side; ++k)
        sum += c.a[k / side + (x * side + k % side) * channels + channel];
      if (planes[channel * kPitch + x] != sum / float(side * side)) return false;
    }
  return true;
}

bool check_mix_channels(Case c) {
  const int channels = c.count(6), count = c.count(kPitch);
  const std::vector<float> planes(c.a.begin(), c.a.end()),
      mix = c.floats(4 * channels + 4, -0.5, 1);
  uint32_t found[kPitch];
  kernels().mix_channels(planes.data(), kPitch, channels, mix.data(), count, found);
  for (int x = 0; x < count; ++x)
    for (int byte = 0; byte < 4; ++byte) {
      const float* row = &mix[byte * (channels + 1)];
      double sum = row[channels];
      for (int k = 0; k < channels; ++k) sum += row[k] * planes[k * kPitch + x];
      if (std::abs((found[x] >> 8 * byte & 255) - std::clamp(sum, 0., 255.)) > 0.501) return false;
    }
  return true;
}

bool check_halve(Case c) {
  const int bytes = 4 * c.count(2), count = c.count(100);
  uint8_t found[800];
  kernels().halve(c.a.data(), c.b.data(), bytes, count, found);
  for (int at = 0; at < bytes * count; ++at) {
    const int x = at / bytes, left = at + x * bytes, right = left + bytes;
    if (found[at] != (c.a[left] + c.a[right] + c.b[left] + c.b[right] + 1 + x % 2) / 4)
      return false;
  }
  return true;
}

bool check_slide_steepness(Case c) {
  const int count = c.count(kPitch);
  const uint8_t *a = c.a.data(), *b = c.b.data(), *least = a + 2 * kPitch;
  std::vector<uint32_t> terms(kPitch, 70), sums(kPitch, 100);
  kernels().slide_steepness(a, b, a + kPitch, b + kPitch, least, count, terms.data(), sums.data());
  for (int x = 0; x < count; ++x) {
    const bool known = a[kPitch + x] % 2 && b[kPitch + x] % 2;
    const uint32_t term = known ? 65536 + std::max<int>(std::abs(a[x] - b[x]), least[x]) : 0;
    if (terms[x] != term || sums[x] != 30 + term) return false;
  }
  return true;
}

bool check_write_texture(Case c) {
  const int side = c.count(5), count = c.count(kPitch);
  const float gain = 2;
  std::vector<uint32_t> sums[2];
  for (int x = 0; x < kPitch + side; ++x)
    for (auto& some : sums) {
      const uint32_t terms = uint32_t(c.random.below(6));
      some.push_back(terms << 16 | terms * uint32_t(c.random.below(200)));
    }
  for (int x = 0; x < count; ++x) c.a[8 * x + 7] %= 2, c.a[8 * x + 4] = c.a[8 * x + 5] = 0;
  std::vector<uint8_t> found = c.a;
  kernels().write_texture(sums[0].data(), sums[1].data(), side, gain, count, found.data());
  for (int at = 0; at < int(found.size()); ++at) {
    double expected = c.a[at];
    if (const int x = at / 8; x < count && c.a[8 * x + 7] && at % 8 / 2 == 2) {
      uint32_t sum = 0;
      for (int k = 0; k < side; ++k) sum += sums[at % 2][x + k];
      expected = sum ? std::min(255., gain * double(sum % 65536) / (sum / 65536)) : 0;
      if (std::abs(found[at] + 0.5 - expected) > 0.501) return false;  // it rounds down
    } else if (found[at] != expected) {
      return false;
    }
  }
  return true;
}

}  // namespace

Checks guide_checks() {
  return {check_split_channels, check_block_means,     check_mix_channels,
          check_halve,          check_slide_steepness, check_write_texture};
}

}  // namespace patchmend
