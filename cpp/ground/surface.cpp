#include "ground/surface.hpp"

#include <Eigen/Core>

namespace patchmend {
namespace {

// The data between four knots weighs 1, the second differences of the coefficients weigh
// kStiffness, and the first kTension. A stiffer surface follows noise less, and tension keeps it
// from swinging.
constexpr double kStiffness = 0.02, kTension = 3e-4;
// About this many pixels between four knots are read.
constexpr int kSamples = 24;

// The four knots that count at a place along one axis, and their weights.
struct Basis {
  explicit Basis(double place) : first(int(place)) {
    const double t = place - first, s = 1 - t;
    weights << s * s * s, 4 - 3 * t * t * (1 + s), 4 - 3 * s * s * (1 + t), t * t * t;
    weights /= 6;
  }
  int first;
  Eigen::Array4d weights;
};

// Normal equations whose matrix is a band. Row i holds its columns from i - width to i.
class BandSystem {
 public:
  struct Term {
    int unknown;
    double factor;
  };

  BandSystem(int size, int width, int channels)
      : right(Eigen::MatrixXd::Zero(channels, size)),
        width_(width),
        band_(Eigen::MatrixXd::Zero(width + 1, size)) {}

  // Adds weight * (the sum of the terms)^2 to what is minimised.
  template <class Terms>
  void add(const Terms& terms, double weight) {
    for (const Term a : terms)
      for (const Term b : terms)
        if (b.unknown <= a.unknown) at(a.unknown, b.unknown) += weight * a.factor * b.factor;
  }

  // By Cholesky's method. `right` becomes the solution.
  void solve(Context& context) {
    const int size = int(band_.cols());
    for (int i = 0; i < size; ++i) {
      if (i % 256 == 0) context.poll();
      const int first = std::max(0, i - width_);
      for (int j = first; j <= i; ++j) {
        const double rest = at(i, j) - row(i, first, j).dot(row(j, first, j));
        at(i, j) = j < i ? rest / at(j, j) : std::sqrt(std::max(rest, 1e-12));
      }
      for (int j = first; j < i; ++j) right.col(i) -= at(i, j) * right.col(j);
      right.col(i) /= at(i, i);
    }
    for (int i = size - 1; i >= 0; --i) {
      right.col(i) /= at(i, i);
      for (int j = std::max(0, i - width_); j < i; ++j) right.col(j) -= at(i, j) * right.col(i);
    }
  }

  Eigen::MatrixXd right;  // a column for each unknown

 private:
  double& at(int i, int j) { return band_(width_ + j - i, i); }
  Eigen::Map<Eigen::VectorXd> row(int i, int first, int end) {
    return {&at(i, first), end - first};
  }

  int width_;
  Eigen::MatrixXd band_;
};

// The knots are numbered along the shorter side first, which keeps the band narrow.
struct Knots {
  Knots(Box area, double apart)
      : box(area),
        spacing(apart),
        rows(int(box.height() / spacing) + 4),
        columns(int(box.width() / spacing) + 4),
        down(rows < columns ? 1 : columns),
        right(rows < columns ? rows : 1) {}

  int number(int row, int column) const { return row * down + column * right; }
  Basis of_row(int y) const { return Basis((y - box.top) / spacing); }
  Basis of_column(int x) const { return Basis((x - box.left) / spacing); }

  Box box;
  double spacing;
  int rows, columns, down, right;
};

using Term = BandSystem::Term;

void add_bending(BandSystem& system, const Knots& knots) {
  Box{0, 0, knots.rows, knots.columns}.each([&](Point p) {
    const int k = knots.number(p.y, p.x), below = knots.rows - 1 - p.y,
              beside = knots.columns - 1 - p.x;
    for (const auto& [step, room] : {std::pair{knots.down, below}, {knots.right, beside}}) {
      if (room > 0) system.add(std::array{Term{k, 1}, Term{k + step, -1}}, kTension);
      if (room > 1)
        system.add(std::array{Term{k, 1}, Term{k + step, -2}, Term{k + 2 * step, 1}}, kStiffness);
    }
    if (below && beside)
      system.add(std::array{Term{k, 1}, Term{k + knots.down, -1}, Term{k + knots.right, -1},
                            Term{k + knots.down + knots.right, 1}},
                 2 * kStiffness);
  });
}

}  // namespace

Image<double> fit_surface(Context& context, const Raster& pixels, const Region& data, Box box,
                          double spacing) {
  const Knots knots(box, spacing);
  BandSystem system(knots.rows * knots.columns, 3 * (knots.down + knots.right), pixels.channels);
  add_bending(system, knots);
  const double cells = double(data.area()) / (spacing * spacing);
  const std::vector<Point> samples = data.about(1 + int64_t(kSamples * cells));
  const double weight = cells / double(samples.size());
  Eigen::VectorXd value(pixels.channels), base(pixels.channels);
  pixels.read(samples[0], base.data());  // so that a large offset costs no precision
  context.each(samples.size(), [&](size_t i) {
    const Basis y = knots.of_row(samples[i].y), x = knots.of_column(samples[i].x);
    pixels.read(samples[i], value.data()), value -= base;
    std::array<Term, 16> terms;
    for (int k = 0; k < 16; ++k) {
      const Term term = terms[size_t(k)] = {knots.number(y.first + k / 4, x.first + k % 4),
                                            y.weights[k / 4] * x.weights[k % 4]};
      system.right.col(term.unknown) += weight * term.factor * value;
    }
    system.add(terms, weight);
  });
  system.solve(context);

  auto surface = Image<double>::uncleared(box, pixels.channels);
  context.parallel_rows(box.top, box.bottom, 8 * box.width(), [&](int row) {
    const Basis y = knots.of_row(row);
    Eigen::MatrixXd line = base.replicate(1, knots.columns);
    for (int column = 0; column < knots.columns; ++column)
      for (int k = 0; k < 4; ++k)
        line.col(column) += y.weights[k] * system.right.col(knots.number(y.first + k, column));
    for (Point p{row, box.left}; p.x < box.right; ++p.x) {
      const Basis x = knots.of_column(p.x);
      for (int c = 0; c < pixels.channels; ++c)
        surface.at(p)[c] = (line.block<1, 4>(c, x.first).transpose().array() * x.weights).sum();
    }
  });
  return surface;
}

}  // namespace patchmend
