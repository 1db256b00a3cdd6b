// Fills for maps of classes and of depths.
#include "bindings/arrays.hpp"
#include "guide/level.hpp"
#include "rays/depth.hpp"
#include "rays/labels.hpp"

namespace patchmend::bindings {

void bind_rays(py::module_& module) {
  module.def("vote_labels", [](Context& context, const Raster& pixels, const GuideLevel& level) {
    return to_array(unlocked([&] { return vote_labels(context, pixels, level.state); }));
  });
  module.def("continue_farther", [](Context& context, const Raster& pixels,
                                    const GuideLevel& level) {
    const DepthFill fill = unlocked([&] { return continue_farther(context, pixels, level.state); });
    return py::make_tuple(to_array(fill.points), to_array(fill.origins),
                          Array<double>(std::ssize(fill.depths), fill.depths.data()));
  });
}

}  // namespace patchmend::bindings
