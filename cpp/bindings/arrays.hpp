// What the bindings share: NumPy arrays as views, and vectors as arrays.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <span>

#include "bindings/gil.hpp"
#include "core/context.hpp"
#include "core/copied_pixels.hpp"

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

// An array of some rows and columns that takes over a container's memory.
template <class Container>
py::array adopted(Container values, const py::dtype& type, size_t rows, int columns) {
  auto owned = std::make_unique<Container>(std::move(values));
  const py::capsule owner(owned.get(), [](void* p) { delete static_cast<Container*>(p); });
  return py::array(type, {py::ssize_t(rows), py::ssize_t{columns}}, owned.release()->data(), owner);
}
inline Array<int32_t> to_array(std::vector<Point> points) {
  const size_t count = points.size();
  return adopted(std::move(points), py::dtype::of<int32_t>(), count, 2);
}

// An (H, W, C) array that shares the image's memory and keeps `owner` alive.
inline Array<uint8_t> to_array(View<uint8_t> image, py::handle owner) {
  return Array<uint8_t>({image.box.height(), image.box.width(), image.channels}, image.data, owner);
}

void bind_core(py::module_& module);
void bind_guide(py::module_& module);
void bind_source(py::module_& module);
void bind_motion(py::module_& module);
void bind_video(py::module_& module);
void bind_structure(py::module_& module);
void bind_match(py::module_& module);
void bind_montage(py::module_& module);
void bind_render(py::module_& module);
void bind_ground(py::module_& module);
void bind_kriging(py::module_& module);
void bind_rays(py::module_& module);
void bind_methods(py::module_& module);
void bind_graphcut(py::module_& module);
void bind_masks(py::module_& module);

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

// Copied pixels are a tuple of arrays: the (n, 2) points, the (n, 2) origins and the (n, C) values.
template <>
struct pybind11::detail::type_caster<patchmend::CopiedPixels> {
  static constexpr auto name = const_name("tuple[numpy.ndarray, numpy.ndarray, numpy.ndarray]");

  static handle cast(patchmend::CopiedPixels&& copied, return_value_policy, handle) {
    using patchmend::bindings::adopted;
    const size_t count = copied.size();
    const pybind11::dtype place = pybind11::dtype::of<int32_t>(),
                          value(copied.type().kind + std::to_string(copied.type().bytes));
    return pybind11::make_tuple(adopted(std::move(copied.points), place, count, 2),
                                adopted(std::move(copied.origins), place, count, 2),
                                adopted(std::move(copied.values), value, count, copied.channels()))
        .release();
  }
};
