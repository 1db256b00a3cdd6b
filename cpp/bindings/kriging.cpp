// The restoration of thin holes.
#include "bindings/arrays.hpp"
#include "kriging/restore.hpp"

namespace patchmend::bindings {

namespace {

// No method calls this: it lets the tests hold one prediction against a dense one. `values` is a
// grey picture with estimates in its hole. Returns the support and the values of the hole in `box`.
py::tuple krige(const Array<float>& values, const Array<bool>& hole, const Array<uint8_t>& rings,
                Box box, const KrigingOptions& options) {
  const Box frame{0, 0, int(values.shape(0)), int(values.shape(1))};
  const Box needed = box.grown(Neighbourhood::kMargin);
  require(hole.size() == frame.area() && rings.size() == frame.area() && (needed & frame) == needed,
          "the arrays must be alike, and reach around the box");
  Neighbourhood around{Image<uint8_t>(frame),
                       Image<uint8_t>({rings.data(), frame}, frame),
                       Image<uint8_t>(frame),
                       Image<float>({values.data(), frame}, frame),
                       {}};
  around.colours.emplace_back(frame, 1, Eigen::Array4f::Zero());
  frame.each([&](Point p) {
    around.estimated[p] = hole.at(p.y, p.x);
    around.state[p] = around.estimated[p] ? kHole : kSource;
    if (around.estimated[p]) around.rings[p] = Neighbourhood::kNoRing;
    around.colours[0][p][0] = around.grey[p];
  });
  KrigingPredictor predictor;
  TileEstimate tile;
  require(predictor.predict(around, options, box, tile), "no source is within reach");
  Array<float> found(std::ssize(tile.colours));
  for (size_t t = 0; t < tile.colours.size(); ++t) found.mutable_data()[t] = tile.colours[t][0];
  return py::make_tuple(to_array(predictor.support()), found);
}

}  // namespace

void bind_kriging(py::module_& module) {
  module.def("krige", &krige);
  py::class_<KrigingOptions>(module, "KrigingOptions")
      .def(py::init<int, bool, int, int>(), py::kw_only(), "tile"_a, "spectrum"_a = true,
           "neighbours"_a = 0, "range"_a = 16);

  module.attr("THIN_DEPTH") = kThinDepth;
  module.def(
      "restore_thin",
      [](Context& context, const Raster& pixels, const Region& hole, const Region& source,
         const std::vector<KrigingOptions>& passes, double grey_step, uint64_t seed) {
        return restore_thin(context, pixels, hole, source, passes, grey_step, seed);
      },
      Unlocked());
}

}  // namespace patchmend::bindings
