#include "motion/completion.hpp"

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// The system is relaxed by this many sweeps. More of them change the flow too little to matter.
constexpr int kSweeps = 4;
// Each step of the relaxation goes this many times as far as Gauss-Seidel's.
constexpr float kOverRelaxation = 1.5f;
// A difference between neighbours of less than this many pixels is smoothed as a membrane would.
constexpr float kSoft = 0.1f;
// A match that is this many squared deviations from the flow counts half. The deviations are those
// of independent pixels, so they are far too small.
constexpr float kOutlier = 100;
// A match of this certainty pulls at the first guess as much as one neighbour does.
constexpr float kUsualCertainty = 50;
// A cell without a match of the certainty kSure moves halfway to the nearest that has one if they
// differ by kOtherMotion pixels. A smaller difference is left as a ramp, which has less noise.
constexpr float kSure = 100, kOtherMotion = 0.4f;

// Corrects the guess smoothly towards the matches. The relaxation alone would not carry that far
// into a hole.
void follow_matches(Field& moves, const Image<Match>& matches) {
  Field sums = Field::uncleared(moves.box);
  auto weights = Image<float>::uncleared(moves.box);
  for (int64_t i = 0; i < moves.box.area(); ++i) {
    const Match& m = matches.data[i];
    weights.data[i] = (m.yy + m.xx) / kUsualCertainty;
    sums.data[i] = weights.data[i] * (four(m.down, m.across) - moves.data[i]);
  }
  const Field change = spread(sums, weights);
  for (int64_t i = 0; i < moves.box.area(); ++i) moves.data[i] += change.data[i];
}

// The reweighted linear system, in planes with a border of cells that have no links. Its loops are
// written for the compiler to vectorise.
class System {
 public:
  System(const Field& moves, const Image<Match>& matches)
      : box_(moves.box.grown(1)),
        row_(box_.width()),
        size_(box_.area()),
        planes_(size_t(kPlanes * size_), 0.0f) {
    const View<char> grid{nullptr, box_};
    moves.box.each([&](Point p) {
      const Match& m = matches[p];
      const float values[] = {
          moves[p][0], moves[p][1], m.down, m.across, m.yy, m.xx, m.yx, 1, float((p.y + p.x) & 1)};
      for (int k = kY; k <= kOdd; ++k) plane(k)[grid.index(p)] = values[k];
    });
  }

  void weigh(float smoothness) {
    link(1, smoothness, plane(kRight)), link(row_, smoothness, plane(kBelow));
    invert(plane(kInverseYY), plane(kInverseXX), plane(kInverseYX), plane(kPullY), plane(kPullX));
  }
  // The cells of one colour of a chessboard.
  void relax(float odd) {
    step(odd, plane(kStepY), plane(kStepX));
    float* __restrict moves = plane(kY);
    const float* __restrict steps = plane(kStepY);
    for (ptrdiff_t i = 0; i < 2 * size_; ++i) moves[i] += steps[i];
  }
  void write(Field& moves) {
    const View<float> y{plane(kY), box_}, x{plane(kX), box_};
    moves.box.each([&](Point p) { moves[p] = four(y[p], x[p]); });
  }

 private:
  enum Plane {
    kY,
    kX,
    kMatchY,
    kMatchX,
    kYY,
    kXX,
    kYX,
    kInside,
    kOdd,
    kRight,
    kBelow,
    kInverseYY,
    kInverseXX,
    kInverseYX,
    kPullY,
    kPullX,
    kStepY,
    kStepX,
    kPlanes
  };
  float* plane(int number) { return planes_.data() + number * size_; }

  void link(ptrdiff_t next, float smoothness, float* __restrict links) {
    const float *y = plane(kY), *x = plane(kX), *inside = plane(kInside), soft = kSoft * kSoft;
    for (ptrdiff_t i = 0, end = size_ - row_; i < end; ++i) {
      const float dy = y[i + next] - y[i], dx = x[i + next] - x[i];
      links[i] = smoothness * inside[i] * inside[i + next] / std::sqrt(dy * dy + dx * dx + soft);
    }
  }
  void invert(float* __restrict inverse_yy, float* __restrict inverse_xx,
              float* __restrict inverse_yx, float* __restrict pull_y, float* __restrict pull_x) {
    const float *y = plane(kY), *x = plane(kX), *match_y = plane(kMatchY),
                *match_x = plane(kMatchX), *yy = plane(kYY), *xx = plane(kXX), *yx = plane(kYX),
                *right = plane(kRight), *below = plane(kBelow), outlier = kOutlier;
    for (ptrdiff_t row = row_, i = row, end = size_ - row; i < end; ++i) {
      const float dy = y[i] - match_y[i], dx = x[i] - match_x[i];
      const float trust =
          outlier / (outlier + std::abs(yy[i] * dy * dy + xx[i] * dx * dx + 2 * yx[i] * dy * dx));
      const float links = right[i] + right[i - 1] + below[i] + below[i - row] + 1e-6f;
      const float a = trust * yy[i], b = trust * xx[i], c = trust * yx[i];
      const float scale = 1 / (std::abs(a * b - c * c) + links * (a + b + links));
      inverse_yy[i] = scale * (b + links), inverse_xx[i] = scale * (a + links);
      inverse_yx[i] = -scale * c;
      pull_y[i] = a * match_y[i] + c * match_x[i], pull_x[i] = c * match_y[i] + b * match_x[i];
    }
  }
  void step(float odd, float* __restrict step_y, float* __restrict step_x) {
    const float *y = plane(kY), *x = plane(kX), *right = plane(kRight), *below = plane(kBelow),
                *yy = plane(kInverseYY), *xx = plane(kInverseXX), *yx = plane(kInverseYX),
                *pull_y = plane(kPullY), *pull_x = plane(kPullX), *colour = plane(kOdd),
                over = kOverRelaxation;
    for (ptrdiff_t row = row_, i = row, end = size_ - row; i < end; ++i) {
      const auto pulled = [&](const float* u) {
        return right[i] * u[i + 1] + right[i - 1] * u[i - 1] +
               (below[i] * u[i + row] + below[i - row] * u[i - row]);
      };
      const float a = pull_y[i] + pulled(y), b = pull_x[i] + pulled(x);
      const float share = colour[i] == odd ? over : 0;
      step_y[i] = share * (yy[i] * a + yx[i] * b - y[i]);
      step_x[i] = share * (yx[i] * a + xx[i] * b - x[i]);
    }
  }

  Box box_;
  ptrdiff_t row_, size_;
  Buffer<float> planes_;
};

void minimise(Field& moves, const Image<Match>& matches, float smoothness) {
  System system(moves, matches);
  system.weigh(smoothness);
  for (int pass = 0; pass < 2 * kSweeps; ++pass) system.relax(float(pass & 1));
  system.write(moves);
}

}  // namespace

void complete(Field& moves, const Image<Match>& matches, float smoothness) {
  follow_matches(moves, matches);
  minimise(moves, matches, smoothness);
}

void sharpen(Context& context, Field& moves, const Image<Match>& matches, float smoothness) {
  Image<uint8_t> state(moves.box);
  moves.box.each([&](Point p) { state[p] = matches[p].yy + matches[p].xx > kSure ? kKnown : 0; });
  const Image<Point> from = nearest(context, state, kKnown, moves.box);
  moves.box.each([&](Point p) {
    if (state[p] || from[p] == kNowhere) return;
    const Four step = moves[from[p]] - moves[p];
    const float size = step.square().sum();
    moves[p] += size / (size + kOtherMotion * kOtherMotion) * step;
  });
  minimise(moves, matches, smoothness);
}

}  // namespace patchmend
