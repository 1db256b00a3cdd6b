// What the bindings share: NumPy arrays as views, and vectors as arrays.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <span>

#include "bindings/gil.hpp"
#include "core/context.hpp"
#include "core/raster.hpp"

namespace patchmend::bindings {

namespace py = pybind11;
using namespace py::literals;

template <class T>
using Array = py::array_t<T, py::array::c_style>;

inline void require(bool holds, const char* rule) {
  if (!holds) throw std::invalid_argument(rule);
}

// An (n, 2) array of rows and columns.
inline std::span<const Point> as_points(const Array<int32_t>& array) {
  require(array.ndim() == 2 && array.shape(1) == 2, "points must have shape (n, 2)");
  return {reinterpret_cast<const Point*>(array.data()), size_t(array.shape(0))};
}

// An (n, 2) array that takes over a container of points, or of their coordinates.
template <class Container>
Array<int32_t> to_pairs(Container values) {
  auto owned = std::make_unique<Container>(std::move(values));
  const py::capsule owner(owned.get(), [](void* p) { delete static_cast<Container*>(p); });
  const Container& kept = *owned.release();
  const size_t pairs = kept.size() * sizeof(kept[0]) / sizeof(Point);
  return Array<int32_t>({py::ssize_t(pairs), py::ssize_t{2}},
                        reinterpret_cast<const int32_t*>(kept.data()), owner);
}
inline Array<int32_t> to_array(std::vector<Point> points) { return to_pairs(std::move(points)); }

// An (H, W, C) array that shares the image's memory and keeps `owner` alive.
inline Array<uint8_t> to_array(View<uint8_t> image, py::handle owner) {
  return Array<uint8_t>({image.box.height(), image.box.width(), image.channels}, image.data, owner);
}

void bind_core(py::module_& module);
void bind_guide(py::module_& module);
void bind_source(py::module_& module);
void bind_motion(py::module_& module);
void bind_match(py::module_& module);
void bind_montage(py::module_& module);
void bind_render(py::module_& module);
void bind_ground(py::module_& module);
void bind_kriging(py::module_& module);
void bind_rays(py::module_& module);
void bind_methods(py::module_& module);
void bind_graphcut(py::module_& module);

}  // namespace patchmend::bindings

// A box is a tuple of top, left, bottom and right.
template <>
struct pybind11::detail::type_caster<patchmend::Box> {
  PYBIND11_TYPE_CASTER(patchmend::Box, const_name("tuple[int, int, int, int]"));

  bool load(handle from, bool) {
    const auto sides = from.cast<std::array<int, 4>>();
    value = {sides[0], sides[1], sides[2], sides[3]};
    return true;
  }
  static handle cast(patchmend::Box box, return_value_policy, handle) {
    return pybind11::make_tuple(box.top, box.left, box.bottom, box.right).release();
  }
};
