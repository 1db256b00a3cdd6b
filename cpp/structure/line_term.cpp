#include "structure/line_term.hpp"

#include "core/morphology.hpp"

namespace patchmend {
namespace {

// A piece shows a line if its gain is at least kShown, and has lost it at kLost.
constexpr float kShown = 0.85f, kLost = 0.35f;
// The price of a pixel is kPrice grey steps, plus kPriceByStep times the profile's steepness. It
// falls to half for a steepness of kFaint. Higher prices carry more lines, on narrower strips.
constexpr float kPrice = 60, kPriceByStep = 2, kFaint = 4;
// A drawn line costs this many times as much.
constexpr float kDrawn = 3;
// The pixels within this distance of a line are charged.
constexpr float kBand = 2.5f;
// The steps are compared this many pixels to each side of a line that was found, and a drawn one.
constexpr int kCompared = 3, kComparedIfDrawn = 5;
// A profile reaches this many pixels to each side. It is the mean over up to kAveraged places,
// which lie within kLookedAt of the hole.
constexpr int kProfile = 7, kAveraged = 12, kLookedAt = 40;
// It is handed to the guess within this many pixels of a line that was found.
constexpr float kLeads = 2.5f;
// A view is tested on the known line kOutside pixels from the hole. It has wholly missed the lines
// if its mean loss there is kMissed.
constexpr size_t kOutside = 4;
constexpr float kMissed = 0.15f;
// A line is searched for sources up to this many pixels beyond its ends.
constexpr int kBeyond = 96;
// A stretch ends where the line has turned by this many radians.
constexpr double kCorner = 0.15;
// A carrier is a plain shift if that moves neither end of its stretch by over so many pixels.
constexpr double kNoTurn = 0.4;
// A carrier is ranked by (kFlawless + its mean loss) * sqrt(kNoise + its SSD). It must lose less
// than kMostLoss.
constexpr float kFlawless = 0.25f, kNoise = 50, kMostLoss = 0.6f;
// So many of a stretch's probes are tried for that, at places that are 1 / kStepShare of its length
// apart. More of either finds a better carrier now and then, and takes longer.
constexpr size_t kTried = 4, kStepShare = 8;

Eigen::Array4f colour_of(Pixel pixel) {
  Eigen::Array4f colour;
  widen_colour(pixel, colour.data());
  return colour;
}

template <class Profile>
auto colour_at(const Profile& profile, double offset) {
  const double place = std::clamp(offset + kProfile, 0.0, 2 * kProfile - 1e-3);
  const size_t k = size_t(place);
  return (profile[k] + float(place - double(k)) * (profile[k + 1] - profile[k])).eval();
}

}  // namespace

LineTerm::LineTerm(const SourceSet& sources, int level, const std::vector<Line>& lines)
    : sources_(sources), level_(level) {
  const View<const uint8_t> state = sources[level].state;
  probe_of_ = Image<int32_t>(extent(state, kHole), 1, -1);
  apart_ = Image<float>(probe_of_.box, 1, kBand * kBand);
  for (const Line& line : lines) {
    Track track{line.places(level, kBeyond), {}, line.confidence, line.is_drawn};
    track.probes.resize(track.places.size(), -1);
    each_hidden_stretch(
        track.places, kBeyond, [&](Point p) { return state.get(p) & kHole; },
        [&](size_t first, size_t last) { add_probes(track, first, last); });
    tracks_.push_back(std::move(track));
  }
  probe_of_.box.each([&](Point p) {
    if (probe_of_[p] >= 0) band_.push_back(p);
  });
}

// Of the known places that come after one end of a hidden stretch.
std::optional<LineTerm::Profile> LineTerm::profile_beside(const Track& track, size_t end,
                                                          int way) const {
  const GuideView picture = sources_[level_];
  const auto read = [&](Position at) -> std::optional<Colour> {
    const Point corner = Position{at.y - 0.5, at.x - 0.5}.rounded();
    const float down = float(at.y - corner.y), right = float(at.x - corner.x);
    Colour sum = Colour::Zero();
    for (const Point step : {Point{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
      if (!(picture.state.get(corner + step) & kKnown)) return {};
      sum += (step.y ? down : 1 - down) * (step.x ? right : 1 - right) *
             Eigen::Map<const Eigen::Array<uint8_t, 8, 1>>(picture.guide.at(corner + step))
                 .cast<float>();
    }
    return sum;
  };
  Profile sums(2 * kProfile + 1, Colour::Zero());
  int count = 0;
  for (int k = 1; k <= kLookedAt && count < kAveraged; ++k) {
    const LinePlace& place = track.places[end + size_t(way * k)];
    const auto across = [&](int offset) { return read(place.beside(offset)); };
    const std::optional<Colour> middle = across(0);
    if (!middle || !across(-2) || !across(2)) continue;
    sums[kProfile] += *middle, ++count;
    for (const int side : {-1, 1}) {
      Colour last = *middle;
      for (int offset = side; side * offset <= kProfile; offset += side)
        sums[size_t(kProfile + offset)] += last = across(offset).value_or(last);
    }
  }
  if (!count) return {};
  for (Colour& sum : sums) sum /= float(count);
  return sums;
}

void LineTerm::add_probes(Track& track, size_t first, size_t last) {
  const Box frame = sources_[level_].state.box;
  const auto ends_here = [&](size_t end, int way) {  // in the hole, or at the picture's border
    const Point next = track.places[end + size_t(way)].at.rounded();
    return !frame.contains(next) || sources_[level_].state[next] & kHole;
  };
  const auto before = ends_here(first, -1) ? std::nullopt : profile_beside(track, first, -1),
             after = ends_here(last, 1) ? std::nullopt : profile_beside(track, last, 1);
  if (!before && !after) return;
  add_end(track.places[first - kOutside]), add_end(track.places[last + kOutside]);
  const Profile &start = before ? *before : *after, &end = after ? *after : *before;
  for (size_t i = first; i <= last; ++i) {
    const float share = (float(i - first) + 0.5f) / float(last + 1 - first);
    Profile profile = start;
    for (size_t k = 0; k < profile.size(); ++k) profile[k] += share * (end[k] - start[k]);
    add_probe(track, i, std::move(profile));
  }
}

void LineTerm::add_probe(Track& track, size_t i, Profile profile) {
  const LinePlace& place = track.places[i];
  const int side = track.is_drawn ? kComparedIfDrawn : kCompared;
  Probe probe{{}, {}, 2 * side, 0, track.is_drawn, std::move(profile)};
  Eigen::Array4f last = Eigen::Array4f::Zero();
  float squares = 1e-3f;
  for (int k = 0; k <= probe.count; ++k) {
    const Point p = probe.pixels[size_t(k)] = place.beside(k - side).rounded();
    const Eigen::Array4f colour = colour_at(probe.profile, place.aside(p)).head<4>();
    if (k) squares += (probe.steps[size_t(k - 1)] = colour - last).square().sum();
    last = colour;
  }
  for (int k = 0; k < probe.count; ++k) probe.steps[size_t(k)] /= squares;
  const float steepness = std::sqrt(squares);
  probe.price = track.confidence * (track.is_drawn ? kDrawn : 1) *
                (kPrice + kPriceByStep * steepness) * squares / (squares + kFaint * kFaint);
  track.probes[i] = int32_t(probes_.size());
  probes_.push_back(std::move(probe));
  (Box::around(place.at.rounded(), int(kBand) + 1) & probe_of_.box).each([&](Point p) {
    const float apart =
        float((p.y - place.at.y) * (p.y - place.at.y) + (p.x - place.at.x) * (p.x - place.at.x));
    if (apart < apart_[p] && sources_[level_].state[p] & kHole)
      apart_[p] = apart, probe_of_[p] = track.probes[i];
  });
}

void LineTerm::add_end(const LinePlace& place) {
  const GuideView picture = sources_[level_];
  Probe probe{{}, {}, 2 * kCompared, 1e-3f, false, {}};
  for (size_t k = 0; k <= size_t(probe.count); ++k) {
    const Point p = probe.pixels[k] = place.beside(double(k) - kCompared).rounded();
    if (!(picture.state.get(p) & kKnown)) return;
    if (k == 0) continue;
    probe.steps[k - 1] = colour_of(pixel_at(picture.guide, p)) -
                         colour_of(pixel_at(picture.guide, probe.pixels[k - 1]));
    probe.price += probe.steps[k - 1].square().sum();
  }
  for (size_t k = 0; k < size_t(probe.count); ++k) probe.steps[k] /= probe.price;
  ends_.push_back(std::move(probe));
}

float LineTerm::miss(const SourceView& view) const {
  float lost = 0, all = 1e-3f;
  for (const Probe& end : ends_)
    if (view(end.pixels[0]) && view(end.pixels[size_t(end.count)]))
      lost += end.price * loss(end, view), all += end.price;
  return std::min(1.0f, lost / (kMissed * all));
}

float LineTerm::loss(const Probe& probe, const SourceView& view) {
  Eigen::Array4f sum = Eigen::Array4f::Zero();
  Pixel last = view(probe.pixels[0]);
  for (size_t k = 0; k < size_t(probe.count); ++k) {
    const Pixel next = view(probe.pixels[k + 1]);
    if (last && next) sum += probe.steps[k] * (colour_of(next) - colour_of(last));
    last = next;
  }
  return std::clamp((kShown - sum.sum()) / (kShown - kLost), 0.0f, 1.0f);
}

float LineTerm::cost(const SourceView& view, Point p, float liability) const {
  const Probe& probe = probes_[size_t(probe_of_[p])];
  return (probe.is_drawn ? 1 : liability) * probe.price * loss(probe, view);
}

void LineTerm::each_cost(const SourceView& view, Box box, float liability,
                         const std::function<bool(Point)>& wanted,
                         const std::function<void(Point, float)>& visit) const {
  std::vector<float> costs(probes_.size(), -1);
  const auto above = [&](Point p) { return p.y < box.top; };
  for (auto p = std::partition_point(band_.begin(), band_.end(), above);
       p != band_.end() && p->y < box.bottom; ++p) {
    if (p->x < box.left || p->x >= box.right || !wanted(*p)) continue;
    float& known = costs[size_t(probe_of_[*p])];
    visit(*p, known < 0 ? known = cost(view, *p, liability) : known);
  }
}

std::vector<LineTerm::Stretch> LineTerm::stretches(const std::function<bool(Point)>& wanted,
                                                   int longest) const {
  std::vector<Stretch> found;
  for (size_t k = 0; k < tracks_.size(); ++k) {
    const std::vector<LinePlace>& places = tracks_[k].places;
    for (size_t i = 0; i < places.size(); ++i) {
      if (tracks_[k].probes[i] < 0 || !wanted(places[i].at.rounded())) continue;
      Stretch stretch{k, i, i};
      for (size_t j = i + 1; tracks_[k].probes[j] >= 0 && j < i + size_t(longest) &&
                             places[j].across.distance(places[i].across) < kCorner;
           ++j)
        if (wanted(places[j].at.rounded())) stretch.last = j;
      found.push_back(stretch), i = stretch.last;
    }
  }
  return found;
}

Region LineTerm::around(Stretch stretch, int radius) const {
  std::vector<Box> boxes;
  for (size_t i = stretch.first; i <= stretch.last; ++i)
    boxes.push_back(Box::around(tracks_[stretch.track].places[i].at.rounded(), 0));
  return Region(boxes).dilated(radius);
}

// The rigid move that takes the stretch's middle so many places along its line, at the full size.
Transform LineTerm::along(Stretch stretch, ptrdiff_t by) const {
  const std::vector<LinePlace>& places = tracks_[stretch.track].places;
  const size_t middle = (stretch.first + stretch.last) / 2;
  const LinePlace &ours = places[middle], &theirs = places[middle + size_t(by)];
  const Transform to_full = Transform::from_level(level_);
  const Position from = to_full(ours.at), to = to_full(theirs.at), a = ours.across,
                 b = theirs.across;
  if (a.distance(b) * double(stretch.last - stretch.first + 1) / 2 < kNoTurn)
    return Transform::shift(Position{to.y - from.y, to.x - from.x}.rounded());
  const double cos = a.y * b.y + a.x * b.x, sin = a.y * b.x - a.x * b.y;
  return Transform::shift(to) * Transform{{cos, -sin, 0, sin, cos, 0, 0, 0, 1}} *
         Transform::shift({-from.y, -from.x});
}

std::optional<Transform> LineTerm::carrier(Stretch stretch, const Template& surroundings) const {
  const Track& track = tracks_[stretch.track];
  const size_t middle = (stretch.first + stretch.last) / 2, length = stretch.last - stretch.first;
  struct Trial {
    Transform transform;
    float loss;
  };
  std::vector<Trial> trials;
  const auto is_source = [&](size_t i) {
    return i < track.places.size() &&
           sources_[level_].state.get(track.places[i].at.rounded()) & kSource;
  };
  for (size_t i = 0; i < track.places.size(); i += 1 + length / kStepShare) {
    if (!is_source(i) || !(is_source(i - length / 4) || is_source(i + length / 4))) continue;
    Trial trial{along(stretch, ptrdiff_t(i) - ptrdiff_t(middle)), 0};
    const SourceView view(sources_, level_, trial.transform);
    for (size_t k = 0; k < kTried && trial.loss < kMostLoss; ++k) {
      const size_t j = stretch.first + length * (2 * k + 1) / (2 * kTried);
      trial.loss += loss(probes_[size_t(track.probes[j])], view) / kTried;
    }
    if (trial.loss < kMostLoss) trials.push_back(trial);
  }
  float lowest = HUGE_VALF, least = HUGE_VALF;
  for (const Trial& trial : trials) lowest = std::min(lowest, trial.loss);
  std::optional<Transform> best;
  for (const auto& [transform, lost] : trials) {
    if (lost > lowest + kFlawless) continue;
    const float rank =
        (kFlawless + lost) * std::sqrt(kNoise + std::min(surroundings.ssd(transform, 1), 1e6f));
    if (rank < least) least = rank, best = transform;
  }
  return best;
}

float LineTerm::sum_along(Stretch stretch, const std::function<float(Point)>& value) const {
  float sum = 0;
  for (size_t i = stretch.first; i <= stretch.last; ++i)
    sum += value(tracks_[stretch.track].places[i].at.rounded());
  return sum;
}

void LineTerm::each_profile_pixel(const std::function<void(Point, Pixel, float)>& visit) const {
  const View<const uint8_t> state = sources_[level_].state;
  Image<float> nearest(probe_of_.box, 1, HUGE_VALF);
  for (const Track& track : tracks_)
    for (size_t i = 0; i < track.places.size(); ++i) {
      if (track.probes[i] < 0) continue;
      const LinePlace& place = track.places[i];
      const float reach = track.is_drawn ? kProfile : kLeads;
      (Box::around(place.at.rounded(), int(reach) + 1) & nearest.box).each([&](Point p) {
        const float apart = float(place.at.distance(p));
        if (apart > reach || apart >= nearest[p] || !(state[p] & kHole)) return;
        nearest[p] = apart;
        const Colour colour = colour_at(probes_[size_t(track.probes[i])].profile, place.aside(p));
        Pixel pixel = 0;
        for (int k = 0; k < 8; ++k) pixel |= Pixel(colour[k] + 0.5f) << 8 * k;
        visit(p, pixel, track.confidence);
      });
    }
}

Lines::Lines(Context& context, const SourceSet& sources, const std::vector<Line>& lines)
    : finest_(sources.finest()), levels_(size_t(sources.coarsest() + 1 - finest_)) {
  context.parallel_for(levels_.size(),
                       [&](size_t k) { levels_[k].emplace(sources, finest_ + int(k), lines); });
}

}  // namespace patchmend
