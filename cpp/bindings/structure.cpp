// Edges that meet a hole, and the lines that carry them through it.
#include "bindings/arrays.hpp"
#include "structure/edges.hpp"
#include "structure/line_term.hpp"
#include "structure/strips.hpp"

namespace patchmend::bindings {
namespace {

Line make_line(const Array<double>& points, float confidence, bool is_drawn) {
  require(points.ndim() == 2 && points.shape(0) > 0 && points.shape(1) == 2,
          "a line must be (n, 2)");
  Line line{{}, confidence, is_drawn};
  for (py::ssize_t i = 0; i < points.shape(0); ++i)
    line.points.push_back({points.at(i, 0), points.at(i, 1)});
  return line;
}

// Each edge's points, and an array with a row of evidence for each.
py::tuple edges_of(Context& context, const LumaPyramid& brightness, const Region& hole, Box frame,
                   int least_hidden) {
  const auto edges =
      unlocked([&] { return find_edges(context, brightness, hole, frame, least_hidden); });
  py::list points;
  std::vector<EdgeEvidence> evidence;
  for (const FoundEdge& edge : edges) {
    points.append(adopted(edge.points, py::dtype::of<double>(), edge.points.size(), 2));
    evidence.push_back(edge.evidence);
  }
  return py::make_tuple(points, adopted(std::move(evidence), py::dtype::of<float>(), edges.size(),
                                        sizeof(EdgeEvidence) / sizeof(float)));
}

}  // namespace

void bind_structure(py::module_& module) {
  py::class_<Line>(module, "Line").def(py::init(&make_line));
  py::class_<Lines, std::shared_ptr<Lines>>(module, "Lines")
      .def(py::init([](Context& context, const SourceSet& sources, const std::vector<Line>& lines) {
             return unlocked([&] { return std::make_shared<Lines>(context, sources, lines); });
           }),
           py::keep_alive<1, 3>());
  module.def("find_edges", &edges_of);
  module.def("fill_strips", &fill_strips, Unlocked());
}

}  // namespace patchmend::bindings
