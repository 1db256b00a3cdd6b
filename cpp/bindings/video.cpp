// Filling a frame from the others of its shot.
#include "bindings/arrays.hpp"
#include "video/fusion.hpp"

namespace patchmend::bindings {
namespace {

Box box_of(const Array<float>& cells) {
  require(cells.ndim() == 2, "the variances must be (H, W)");
  return {0, 0, int(cells.shape(0)), int(cells.shape(1))};
}

Footage make_footage(const Raster& pixels, const Region& known, const Region& source,
                     const Region& hole, const LumaPyramid& luma, float luma_scale,
                     std::optional<Neighbour> neighbour, const Array<float>& variances,
                     int cell_level) {
  const Box cells = box_of(variances);
  require(cells.empty() || cells == pixels.box >> cell_level, "each cell needs its variance");
  return {pixels,    known, source, hole, luma, luma_scale, neighbour, {variances.data(), cells},
          cell_level};
}

py::list fuse_views(Context& context, const Footage& frame, const Units& units,
                    const std::vector<Region>& groups, const Region& wide,
                    const std::vector<FrameView>& views, bool blends, Array<float> variances) {
  const View<float> cells{variances.mutable_data(), box_of(variances)};
  require(cells.box == frame.pixels.box >> frame.cell_level, "each cell needs its variance");
  require(units.channels() == frame.pixels.channels, "each channel needs its unit");
  std::vector<Fused> all =
      unlocked([&] { return fuse(context, frame, units, groups, wide, views, blends, cells); });
  py::list answers;
  for (Fused& fused : all) {
    auto& [doubtful, shares, stale] = fused.doubt;
    const size_t count = shares.size();
    answers.append(py::make_tuple(std::move(fused.pixels), std::move(doubtful),
                                  adopted(std::move(shares), py::dtype::of<float>(), count, 1),
                                  std::move(stale), std::move(fused.frozen), fused.shares));
  }
  return answers;
}

}  // namespace

void bind_video(py::module_& module) {
  py::class_<Units>(module, "Units")
      .def(py::init<std::vector<double>, std::vector<double>, std::vector<double>, int>());
  py::class_<Neighbour>(module, "Neighbour")
      .def(py::init<const LumaPyramid&, Transform, int>(), py::keep_alive<1, 2>());
  py::class_<Footage>(module, "Footage")
      .def(py::init(&make_footage), "pixels"_a, "known"_a, "source"_a, "hole"_a, "luma"_a,
           "luma_scale"_a, "neighbour"_a, "variances"_a.noconvert(), "cell_level"_a,
           py::keep_alive<1, 2>(), py::keep_alive<1, 3>(), py::keep_alive<1, 4>(),
           py::keep_alive<1, 5>(), py::keep_alive<1, 6>(), py::keep_alive<1, 8>(),
           py::keep_alive<1, 9>());
  py::class_<FrameView>(module, "FrameView")
      .def(py::init<Footage, Flow&, float, int, bool, bool>(), py::keep_alive<1, 2>(),
           py::keep_alive<1, 3>());
  module.def("fuse", &fuse_views);
}

}  // namespace patchmend::bindings
