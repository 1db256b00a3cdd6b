// From a map of sources to the user's pixels.
#include "bindings/arrays.hpp"
#include "guide/level.hpp"
#include "render/blend.hpp"
#include "render/poisson.hpp"
#include "render/vote.hpp"

namespace patchmend::bindings {
namespace {

// No method calls this: it lets the tests hold the solver against a dense one.
Array<float> solve_poisson(Context& context, const Array<int32_t>& points,
                           const std::vector<float>& anchors, float screening,
                           const Array<float>& b, int cycles) {
  const auto pixels = as_points(points);
  require(anchors.size() == pixels.size() && size_t(b.size()) == 4 * pixels.size(),
          "each pixel needs its anchors and four values");
  Poisson::Values values;
  for (size_t i = 0; i < pixels.size(); ++i) values.emplace_back(b.data() + 4 * i);
  values = Poisson(context, {pixels.begin(), pixels.end()}, anchors, screening)
               .solve(context, values, cycles);
  return Array<float>({py::ssize_t(values.size()), py::ssize_t{4}}, values[0].data());
}

}  // namespace

void bind_render(py::module_& module) {
  module.def(
      "vote",
      [](Context& context, const PatchSources& sources, const GuideLevel& level,
         const Raster& pixels, const GuideEncoding& encoding, int gain_channels) {
        return vote(context, sources, level.state, pixels, encoding, gain_channels);
      },
      Unlocked());
  py::class_<BlendOptions>(module, "BlendOptions")
      .def(py::init<std::vector<double>, float, float, float, int>(), py::kw_only(),
           "channel_scales"_a, "edge_step"_a, "inner_step"_a, "screening"_a, "level"_a);
  module.def("render_pieces", &render_pieces, Unlocked());
  module.def("solve_poisson", &solve_poisson);
}

}  // namespace patchmend::bindings
