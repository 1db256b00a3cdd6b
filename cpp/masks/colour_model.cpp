#include "masks/colour_model.hpp"

#include <cmath>

namespace patchmend {
namespace {

// K-means takes so many rounds, over about so many of the colours.
constexpr int kRounds = 3;
constexpr size_t kClustered = 2000;

// Brightness and two opponent colours. A shadow changes mainly the first, so the others weigh more.
Eigen::Array3f place_of(float r, float g, float b) {
  constexpr float kChroma = 2;
  return {(r + g + b) / 3, kChroma * (r - g) * 0.7f, kChroma * (r + g - 2 * b) * 0.4f};
}

}  // namespace

Palette::Palette(const std::vector<Rgb>& colours) : answers_(size_t{1} << 3 * kKept, kSize) {
  std::vector<Eigen::Array3f> places;
  for (size_t i = 0; i < colours.size(); i += 1 + colours.size() / kClustered)
    places.push_back(place_of(colours[i][0], colours[i][1], colours[i][2]));
  // Half of the seeds lie evenly among the colours, and each of the others is the colour that is
  // farthest from all before it. So a rare colour has an entry too.
  std::vector<float> gaps(places.size(), INFINITY);
  for (int k = 0; k < kSize; ++k) {
    const size_t seed = 2 * k < kSize
                            ? size_t(2 * k) * places.size() / kSize
                            : size_t(std::max_element(gaps.begin(), gaps.end()) - gaps.begin());
    entries_.row(k) = places[seed];
    for (size_t i = 0; i < places.size(); ++i)
      gaps[i] = std::min(gaps[i], (places[i] - places[seed]).square().sum());
  }
  for (int round = 0; round < kRounds; ++round) {
    auto sums = entries_;
    Counts members = Counts::Ones();
    for (const Eigen::Array3f& place : places) {
      const int k = nearest(place);
      sums.row(k) += place, ++members[k];
    }
    entries_ = sums.colwise() / members;
  }
}

int Palette::nearest(const Eigen::Array3f& place) const {
  const Counts gaps = (entries_.col(0) - place[0]).square() +
                      (entries_.col(1) - place[1]).square() + (entries_.col(2) - place[2]).square();
  return int(std::find(gaps.begin(), gaps.end(), gaps.minCoeff()) - gaps.begin());
}

int Palette::nearest_to_bin(Rgb colour) const {
  const auto middle = [](int value) {
    return float(value >> kDropped << kDropped) + float((1 << kDropped) - 1) / 2;
  };
  return nearest(place_of(middle(colour[0]), middle(colour[1]), middle(colour[2])));
}

Eigen::Matrix<float, Palette::kSize, Palette::kSize> Palette::likeness(float deviation) const {
  // Beyond this exponent a share is nothing, and smaller numbers would be slow to compute with.
  constexpr float kFarthest = 20;
  Eigen::Matrix<float, kSize, kSize> shares;
  for (int j = 0; j < kSize; ++j) {
    const Counts gaps = (entries_.rowwise() - entries_.row(j)).square().rowwise().sum();
    const Counts column = (-(gaps / (2 * deviation * deviation)).min(kFarthest)).exp();
    shares.col(j) = column / column.sum();
  }
  return shares;
}

ColourModel::ColourModel(Palette& palette, Box window, const ColourOptions& options)
    : palette_(palette),
      window_(window),
      options_(options),
      unit_(float(options.cells) / float(std::max(window.height(), window.width()))),
      rows_(std::max(2, int(std::ceil(float(window.height()) * unit_)))),
      columns_(std::max(2, int(std::ceil(float(window.width()) * unit_)))) {
  counts_[0] = counts_[1] = Table::Zero(Palette::kSize, rows_ * columns_);
}

// By a two-sided exponential along the rows and the columns, so that far cells count a little too.
ColourModel::Table ColourModel::spread(const Table& counts) const {
  // A cell's counts reach the next one at this share.
  constexpr float kDecay = 0.4f;
  Table table = counts;
  const auto sweep = [&](int first, int step, int count) {
    for (int k = 1; k < count; ++k)
      table.col(first + k * step) += kDecay * table.col(first + (k - 1) * step);
    table.col(first + (count - 1) * step) /= 1 - kDecay * kDecay;
    for (int k = count - 2; k >= 0; --k)
      table.col(first + k * step) += kDecay * table.col(first + (k + 1) * step);
  };
  for (int row = 0; row < rows_; ++row) sweep(row * columns_, 1, columns_);
  for (int column = 0; column < columns_; ++column) sweep(column, columns_, rows_);
  return table;
}

void ColourModel::settle() {
  constexpr float kTiny = 1e-9f;
  const auto likeness = palette_.likeness(options_.deviation);
  Table likelihoods[2];
  for (const int side : {0, 1}) {
    const Table local = spread(likeness * counts_[side]);
    const Palette::Counts whole = local.rowwise().sum().array() + kTiny;
    const float prior = options_.global * local.colwise().sum().maxCoeff() + kTiny;
    const Table mixed = local.colwise() + (whole * (prior / whole.sum())).matrix();
    likelihoods[side] =
        mixed.array().rowwise() / mixed.colwise().sum().array() + options_.floor / Palette::kSize;
  }
  odds_ = (likelihoods[1].array() / likelihoods[0].array()).log();
}

float ColourModel::odds(float y, float x, Rgb colour) const {
  y = std::clamp((y - float(window_.top)) * unit_ - 0.5f, 0.0f, float(rows_ - 1));
  x = std::clamp((x - float(window_.left)) * unit_ - 0.5f, 0.0f, float(columns_ - 1));
  const int row = std::min(int(y), rows_ - 2), column = std::min(int(x), columns_ - 2);
  const float *upper = &odds_(palette_.index(colour), row * columns_ + column),
              *lower = upper + columns_ * Palette::kSize;
  const float across = x - float(column),
              a = upper[0] + across * (upper[Palette::kSize] - upper[0]),
              b = lower[0] + across * (lower[Palette::kSize] - lower[0]);
  return a + (y - float(row)) * (b - a);
}

}  // namespace patchmend
