// The kernels of the finders.
#include "bindings/arrays.hpp"
#include "masks/filters.hpp"
#include "masks/follower.hpp"
#include "masks/lettering.hpp"
#include "masks/select.hpp"
#include "masks/slopes.hpp"
#include "masks/specks.hpp"

namespace patchmend::bindings {
namespace {

// Of an (H, W) or (H, W, C) array. Zero channels stand for any number.
template <class T>
View<const T> view_of(const Array<T>& array, int channels) {
  require(array.ndim() == 2 || array.ndim() == 3, "a picture must be (H, W) or (H, W, C)");
  const View<const T> view{array.data(),
                           {0, 0, int(array.shape(0)), int(array.shape(1))},
                           array.ndim() == 3 ? int(array.shape(2)) : 1};
  require(array.size() > 0 && (!channels || view.channels == channels),
          "the picture is empty, or has the wrong number of channels");
  return view;
}

void require_within(const Region& region, Box box) {
  require(region.area() > 0 && (region.box() & box) == region.box(),
          "the region must lie in the picture, and not be empty");
}

// An image of one channel gives (H, W).
template <class T>
Array<T> array_of(Image<T> image) {
  std::vector<py::ssize_t> shape{image.box.height(), image.box.width()};
  if (image.channels > 1) shape.push_back(image.channels);
  auto owned = std::make_unique<Image<T>>(std::move(image));
  const py::capsule owner(owned.get(), [](void* p) { delete static_cast<Image<T>*>(p); });
  return Array<T>(shape, owned.release()->data, owner);
}

template <class T, class Size>
auto bound_filter(Image<T> (*filter)(Context&, View<const T>, Size), Size most) {
  return [=](Context& context, const Array<T>& plane, Size size) {
    require(size > 0 && size <= most, "the filter's size is out of range");
    const auto view = view_of(plane, 1);
    return array_of(unlocked([&] { return filter(context, view, size); }));
  };
}

void bind_filters(py::module_& module) {
  module.def("reduced", [](Context& context, const Array<uint8_t>& picture, int level) {
    require(level >= 0 && level < 24, "the level is out of range");
    const auto view = view_of(picture, 0);
    return array_of(unlocked([&] { return reduced(context, view, level, view.box >> level); }));
  });
  module.def("blurred", bound_filter(blurred, 1e4f));
  module.def("opened", bound_filter(opened, 10000));
  module.def("medians", bound_filter(medians, 127));
  module.def("within_reach", &within_reach, Unlocked());
  module.def("enlarged_region", &enlarged, Unlocked());
  module.def("slopes_of", [](Context& context, const Array<uint8_t>& grey) {
    const auto view = view_of(grey, 1);
    return array_of(unlocked([&] { return slopes_of(context, view); }));
  });
  module.def("slope_products", [](Context& context, const Array<int8_t>& ours,
                                  const Array<int8_t>& theirs, int side) {
    const auto a = view_of(ours, 2), b = view_of(theirs, 2);
    require(a.box == b.box && side > 0 && side <= 256, "the slopes or the side do not fit");
    return array_of(unlocked([&] { return slope_products(context, a, b, side); }));
  });
}

void bind_things(py::module_& module) {
  module.def("select_thing", [](Context& context, const Array<uint8_t>& picture,
                                const Region& around, const Region& kept) {
    const RgbView colours = view_of(picture, 3);
    require_within(around, colours.box);
    return unlocked([&] { return select_thing(context, colours, around, kept); });
  });
  py::class_<Follower>(module, "Follower")
      .def(py::init([](const Array<uint8_t>& picture, const Region& thing) {
        require_within(thing, view_of(picture, 3).box);
        return Follower(view_of(picture, 3), thing);
      }))
      .def("follow", [](Follower& self, Context& context, const Array<uint8_t>& picture,
                        const Array<uint8_t>& before, const Region& last, const Flow& backward,
                        const Flow& forward, const Region& hidden) {
        const RgbView ours = view_of(picture, 3), theirs = view_of(before, 3);
        require(ours.box == theirs.box, "the frames must have one size");
        auto step = unlocked(
            [&] { return self.follow(context, ours, theirs, last, backward, forward, hidden); });
        return std::tuple(std::move(step.thing), step.down, step.across);
      });
}

void bind_marks(py::module_& module) {
  py::class_<SpeckCandidates>(module, "SpeckCandidates")
      .def(py::init([](Context& context, const Array<uint8_t>& picture, const Array<uint8_t>& grey,
                       const Array<uint8_t>& ground, bool dark) {
        const auto colours = view_of(picture, 3), greys = view_of(grey, 1),
                   medians = view_of(ground, 1);
        require(colours.box == greys.box && greys.box == medians.box, "the sizes must agree");
        return unlocked([&] { return SpeckCandidates(context, colours, greys, medians, dark); });
      }))
      .def("measures",
           [](const SpeckCandidates& self) {
             return adopted(self.measures(), py::dtype::of<float>(), self.measures().size(),
                            SpeckCandidates::kMeasures);
           })
      .def("parts", &SpeckCandidates::parts)
      .def("grown",
           [](const SpeckCandidates& self, Context& context, const Array<int32_t>& chosen) {
             const std::span numbers(chosen.data(), size_t(chosen.size()));
             return unlocked([&] { return self.grown(context, numbers); });
           });
  py::class_<Lettering>(module, "Lettering")
      .def_readonly("strokes", &Lettering::strokes)
      .def_readonly("signs", &Lettering::signs)
      .def_readonly("height", &Lettering::height);
  module.def("lines_of_lettering", &lines_of_lettering, Unlocked());
}

}  // namespace

void bind_masks(py::module_& module) {
  bind_filters(module);
  bind_things(module);
  bind_marks(module);
}

}  // namespace patchmend::bindings
