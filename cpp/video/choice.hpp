// Chooses the few views that are worth aligning for a hole, and the route by which to reach each.
//
// There are three kinds of route: the paths of the dense flow, the camera's motion, and that of a
// layer. Paths follow what bends. But they drift, and they smear where things that move differently
// meet inside a hole, whereas the others keep every shape. So all are tried on a few samples, and
// those that together explain the most of the hole are chosen.
#pragma once

#include <span>

#include "video/site.hpp"

namespace patchmend {

// At most this many routes are chosen. Each costs an alignment, and gains less than the last.
inline constexpr size_t kMostRoutes = 6;

struct Route {
  size_t view;
  Field moves;       // for the cells. Their strain is the paths', times the discount.
  Transform camera;  // to the view
  bool is_paths;     // whether it goes where the paths do
  float discount;  // The variance of the view's own fill counts so much. Below 1, it stands still.
};

// The coming frames must be in their order, with none left out.
std::vector<Route> choose_routes(Context& context, const Site& site,
                                 std::span<const FrameView> views);

}  // namespace patchmend
