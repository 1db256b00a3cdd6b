// From a map of sources to the user's pixels.
#include "bindings/arrays.hpp"
#include "guide/level.hpp"
#include "render/blend.hpp"
#include "render/poisson.hpp"
#include "render/remap.hpp"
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

using Map = std::function<Position(Position)>;

// The (n, C) values of the box's pixels, and their (n, 1) states.
py::tuple remapped(Context& context, const Original& original, Box box, const Map& map,
                   bool interpolates) {
  Remapped made = unlocked([&] { return remap(context, original, box, map, interpolates); });
  const NumberType& type = original.pixels.type;
  const size_t count = size_t(box.area());
  return py::make_tuple(
      adopted(std::move(made.values), py::dtype(type.kind + std::to_string(type.bytes)), count,
              original.pixels.channels),
      adopted(std::move(made.states), py::dtype::of<uint8_t>(), count, 1));
}

// A map as Python holds it.
struct PlaceMap {
  Map map;
};

// From the pixels of a view whose pole lies at `pole`, or back.
PlaceMap polar_map(int height, int width, bool is_nadir, int pole, bool to_view) {
  const PolarView view{height, width, is_nadir};
  if (to_view)
    return {[=](Position p) { return Transform::shift(Point{pole, pole})(view.to_view(p)); }};
  return {[=](Position p) { return view.to_picture({p.y - pole, p.x - pole}); }};
}

Array<double> places_of(const PlaceMap& self, const Array<double>& places) {
  require(places.ndim() == 2 && places.shape(1) == 2, "places must have shape (n, 2)");
  Array<double> found({places.shape(0), py::ssize_t{2}});
  const double* from = places.data();
  double* to = found.mutable_data();
  for (py::ssize_t i = 0; i < places.size(); i += 2) {
    const Position p = self.map({from[i], from[i + 1]}).bounded();
    to[i] = p.y, to[i + 1] = p.x;
  }
  return found;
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
  py::class_<PlaceMap>(module, "PlaceMap")
      .def(py::init([](const Transform& transform) { return PlaceMap{transform}; }))
      .def_static("polar", &polar_map, py::kw_only(), "height"_a, "width"_a, "is_nadir"_a, "pole"_a,
                  "to_view"_a)
      .def("then",
           [](const PlaceMap& self, const Transform& next) {
             return PlaceMap{[=](Position p) { return next(self.map(p)); }};
           })
      .def("__call__", &places_of);
  module.def("remap", [](Context& context, const Original& original, Box box, const PlaceMap& map,
                         bool interpolates) {
    return remapped(context, original, box, map.map, interpolates);
  });
  module.def("solve_poisson", &solve_poisson);
}

}  // namespace patchmend::bindings
