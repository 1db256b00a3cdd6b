#include "montage/ring_term.hpp"

#include "montage/cell_samples.hpp"

namespace patchmend {
namespace {

// This stands in for a weight of zero, so that nothing is divided by that.
constexpr float kTiny = 1e-20f;

using Misfit = RingTerm::Misfit;

// Convolves with exp(-(|y| + |x|) / reach), where `reach` is in pixels.
template <class T>
void smooth(Image<T>& cells, float reach) {
  const float decay = std::exp(-Cells::kSide / reach), own = 1 - decay * decay;
  const auto along = [&](int count, ptrdiff_t step, int lines, ptrdiff_t next) {
    for (T* at = cells.data + step; at < cells.data + count * step; at += step)
      for (ptrdiff_t k = 0; k < lines * next; k += next) at[k] += decay * at[k - step];
    for (ptrdiff_t i = (count - 2) * step; i >= 0; i -= step)
      for (ptrdiff_t k = i; k < i + lines * next; k += next)
        cells.data[k] = own * cells.data[k] + decay * cells.data[k + step];
  };
  const int height = cells.box.height(), width = cells.box.width();
  along(width, 1, height, width);
  along(height, width, width, 1);
}

Image<Misfit> ring_misfit(const Guess& guess, const CellSamples& ring, const SourceView& view,
                          Box area, float sight) {
  const Box around = Cells::cells_of(area.grown(2 * guess.ring_width + 2) & guess.ring.box);
  Image<Misfit> misfit(around, 1, Misfit::Zero());
  ring.each_cell(around, view, [&](Point cell, size_t first, size_t count, const Pixel* shown) {
    float sum = 0, mass = 0;
    for (size_t i = 0; i < count; ++i) {
      if (!shown[i]) continue;
      sum += ring.weights[first + i] * float(squared_distance(shown[i], ring.pixels[first + i]));
      mass += ring.weights[first + i];
    }
    misfit[cell] = {sum, mass};
  });
  smooth(misfit, sight * guess.radius);
  return misfit;
}

}  // namespace

RingTerm::RingTerm(Context& context, const SourceSet& sources, const Guess& guess,
                   const Cells& cells, const std::vector<Candidate>& candidates,
                   const DataWeights& weights)
    : weights_(weights), misfits_(candidates.size()) {
  const CellSamples ring(guess, cells.numbers.box, [&](Point at, auto&& add) {
    (Cells::pixels_of(at) & guess.ring.box).each([&](Point p) {
      if (guess.ring[p] > 0) add(p);
    });
  });
  context.parallel_for(candidates.size(), [&](size_t k) {
    const SourceView view(sources, guess.level, candidates[k].transform);
    misfits_[k] = ring_misfit(guess, ring, view, candidates[k].area, weights.ring_sight);
  });
  find_common(guess);
}

void RingTerm::find_common(const Guess& guess) {
  Image<Misfit> all(Cells::cells_of(guess.ring.box), 1, Misfit::Constant(kTiny));
  for (const Image<Misfit>& misfit : misfits_)
    for (Point p = misfit.box.corner(); p.y < misfit.box.bottom; ++p.y)
      Eigen::Map<Eigen::ArrayXf>(all.at(p)->data(), 2 * misfit.box.width()) +=
          Eigen::Map<const Eigen::ArrayXf>(misfit.at(p)->data(), 2 * misfit.box.width());
  Image<float> mass(all.box, 1, kTiny), depths(all.box);
  guess.ring.box.each([&](Point p) {
    mass[Cells::cell_of(p)] += guess.ring[p];
    if (guess.in_hole[p]) depths[Cells::cell_of(p)] = guess.depth[p];
  });
  smooth(mass, weights_.ring_sight * guess.radius);
  common_ = Image<Common>(all.box);
  all.box.each([&](Point cell) {
    common_[cell] = {all[cell][0] / all[cell][1], weights_.ring_shrinkage * mass[cell],
                     std::clamp((depths[cell] - weights_.sound_depth) /
                                    (weights_.lost_depth - weights_.sound_depth),
                                0.f, 1.f)};
  });
}

RingVerdict RingTerm::judge(size_t candidate, Point cell, float trust) const {
  const DataWeights& w = weights_;
  const auto [typical, untested, deep] = common_[cell];
  const float sum = misfits_[candidate][cell][0], seen = misfits_[candidate][cell][1];
  const float misfit = (sum + untested * w.untested * typical) / (seen + untested);
  const float ratio = (misfit + w.noise) / (typical + w.noise);
  float guess_weight = ratio / std::sqrt(std::sqrt(std::sqrt(ratio)));
  if (trust > 0) {
    const float tested = seen / (seen + untested),
                measured = sum / (seen + kTiny) / (typical + w.noise),
                refuted =
                    std::clamp((measured - w.confirmed) / (w.refuted - w.confirmed), 0.f, 1.f);
    guess_weight *= 1 - w.overrule * std::max(tested * (1 - refuted), deep * trust * trust) * trust;
    trust *= 1 - tested * refuted * (1 - trust * trust);
  }
  return {misfit, ratio, guess_weight, trust};
}

}  // namespace patchmend
