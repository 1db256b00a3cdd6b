#include "render/remap.hpp"

#include <numbers>

#include "render/resample.hpp"

namespace patchmend {

using std::numbers::pi;

Remapped remap(Context& context, const Original& original, Box box,
               const std::function<Position(Position)>& map, bool interpolates) {
  const Raster& pixels = original.pixels;
  const size_t bytes = pixels.pixel_bytes();
  Remapped made{Buffer<uint8_t>(size_t(box.area()) * bytes), Buffer<uint8_t>(size_t(box.area()))};
  context.parallel_each(box, 16, [&](Point p) {
    const size_t i = size_t(View<char>{nullptr, box}.index(p));
    const Position at = map(p);
    const uint8_t state = made.states[i] = original.state_at(at.rounded());
    uint8_t* to = &made.values[i * bytes];
    double value[Raster::kMostChannels];
    if (interpolates && resample(original, at, value, false))
      pixels.type.write(to, value, pixels.channels);
    else if (state & kKnown)
      std::memcpy(to, pixels.address(at.rounded()), bytes);
    else
      std::memset(to, 0, bytes);
  });
  return made;
}

Position PolarView::to_picture(Position p) const {
  const double radius = 2 * height / pi, rows = radius * std::atan(p.distance({0, 0}) / radius);
  const double turn = std::atan2(p.y, p.x) / (2 * pi) + 0.5;
  return {std::clamp((is_nadir ? height - rows : rows) - 0.5, 0.0, height - 1.0),
          std::clamp(turn * width - 0.5, 0.0, width - 1.0)};
}

Position PolarView::to_view(Position p) const {
  const double radius = 2 * height / pi, rows = is_nadir ? height - 0.5 - p.y : p.y + 0.5;
  const double away = radius * std::tan(rows / radius),
               angle = 2 * pi * ((p.x + 0.5) / width - 0.5);
  return {away * std::sin(angle), away * std::cos(angle)};
}

}  // namespace patchmend
