// The context of a call, the user's pixels, and sets of pixels.
#include <pybind11/operators.h>

#include "bindings/arrays.hpp"
#include "core/region.hpp"

namespace patchmend::bindings {
namespace {

std::unique_ptr<Context> make_context(int threads, py::object progress) {
  return std::make_unique<Context>(threads, [progress](double done) { observe(progress, done); });
}

void parallel_for(Context& context, size_t count, py::handle body) {
  const WithoutGil released;
  context.parallel_for(count, [&](size_t i) {
    with_gil([&] { return PyObject_CallFunction(body.ptr(), "n", py::ssize_t(i)); });
  });
}

template <class T, class... Others>
Raster make_raster(py::array pixels) {
  if (py::isinstance<Array<T>>(pixels)) {
    require(pixels.ndim() == 3 && pixels.shape(2) <= Raster::kMostChannels,
            "pixels must be (H, W, C)");
    const Box box{0, 0, int(pixels.shape(0)), int(pixels.shape(1))};
    return Raster(pixels.data(), NumberType::of<T>(), box, int(pixels.shape(2)));
  }
  if constexpr (sizeof...(Others) > 0) return make_raster<Others...>(pixels);
  throw py::type_error("pixels must be contiguous, and of a type that the core reads");
}

Region make_region(Context& context, const Array<uint8_t>& mask) {
  require(mask.ndim() == 2, "a mask must be (H, W)");
  const View<const uint8_t> view{mask.data(), {0, 0, int(mask.shape(0)), int(mask.shape(1))}};
  return unlocked([&] { return Region(context, view); });
}

Region union_of(const std::vector<const Region*>& regions) { return Region::union_of(regions); }

void paint_region(const Region& region, Array<uint8_t> mask) {
  require(mask.ndim() == 2, "a mask must be (H, W)");
  region.paint({mask.mutable_data(), {0, 0, int(mask.shape(0)), int(mask.shape(1))}}, 1);
}

Array<bool> contains(const Region& region, const Array<int32_t>& points) {
  const auto places = as_points(points);
  Array<bool> inside(std::ssize(places));
  bool* next = inside.mutable_data();
  for (const Point p : places) *next++ = region.run_at(p);
  return inside;
}

// Does `canvas[rows, columns] = values` many times as fast as NumPy, for contiguous arrays.
void scatter(Context& context, py::array canvas, const Array<int32_t>& points,
             const py::array& values) {
  const auto places = as_points(points);
  require(canvas.ndim() == 3 && canvas.flags() & values.flags() & py::array::c_style,
          "the canvas must be (H, W, C), and both it and the values contiguous");
  const size_t bytes = size_t(canvas.shape(2) * canvas.itemsize());
  require(canvas.dtype().equal(values.dtype()) && size_t(values.nbytes()) == places.size() * bytes,
          "each point needs a pixel of the canvas's type");
  const View<uint8_t> to{static_cast<uint8_t*>(canvas.mutable_data()),
                         {0, 0, int(canvas.shape(0)), int(canvas.shape(1))},
                         int(bytes)};
  const auto* from = static_cast<const uint8_t*>(values.data());
  const WithoutGil released;
  context.parallel_ranges(0, std::ssize(places), 1 << 16, [&](ptrdiff_t first, ptrdiff_t last) {
    for (size_t i = size_t(first), end = i; i < size_t(last); i = end) {  // a run at a time
      while (++end < size_t(last) && places[end] == places[end - 1] + Point{0, 1}) {
      }
      require(to.box.contains(places[i]) && to.box.contains(places[end - 1]),
              "a point lies outside the canvas");
      std::memcpy(to.at(places[i]), from + i * bytes, (end - i) * bytes);
    }
  });
}

}  // namespace

void bind_core(py::module_& module) {
  py::class_<Context>(module, "Context")
      .def(py::init(&make_context), "threads"_a, "progress"_a = py::none())
      .def("__enter__", [](py::object self) { return self; })
      .def("__exit__", [](Context& self, const py::args&) { self.close(); })
      .def_readwrite("parallel_seconds", &Context::parallel_seconds)
      .def("parallel_for", &parallel_for)
      .def("span", &Context::span)
      .def("stage", &Context::stage)
      .def("poll", &Context::poll);

  py::class_<Raster>(module, "Raster")
      .def(py::init(
               &make_raster<uint8_t, int8_t, uint16_t, int16_t, uint32_t, int32_t, float, double>),
           py::keep_alive<1, 2>())
      .def(
          "shifted", [](const Raster& self, int top, int left) { return self.from({top, left}); },
          py::keep_alive<0, 1>());

  module.def("scatter", &scatter);

  py::class_<Region>(module, "Region")
      .def(py::init(&make_region))
      .def(py::init<Box>())
      .def_property_readonly("area", &Region::area)
      .def_property_readonly("box", &Region::box)
      .def("depth", &Region::depth, Unlocked())
      .def("eroded", &Region::eroded, Unlocked())
      .def("dilated", &Region::dilated, Unlocked())
      .def("parts", &Region::parts, Unlocked())
      .def("long_parts", &Region::long_parts, Unlocked())
      .def("points",
           [](const Region& self) { return to_array(unlocked([&] { return self.points(); })); })
      .def("sample", [](const Region& self, int64_t most) { return to_array(self.points(most)); })
      .def("within", &Region::within)
      .def("moved",
           [](const Region& self, int down, int right) { return self.moved({down, right}); })
      .def("paint", &paint_region, "mask"_a.noconvert())
      .def("contains", &contains)
      .def_static("union", &union_of)
      .def("squares", &Region::squares)
      .def("at_level", &Region::at_level)
      .def(py::self & py::self)
      .def(py::self | py::self)
      .def("__sub__", &Region::operator-);
}

}  // namespace patchmend::bindings
