// The weights of the layout's data term, whose formula is in data_term.hpp. They can be tuned on a
// folder of pictures with tools/tune_weights.py.
#pragma once

#include <iterator>
#include <utility>

namespace patchmend {

struct DataWeights {
  // The weight of the ring's misfit. Beside the seams' costs, more of this or of the next two gives
  // more and smaller pieces.
  float ring = 0.3f;
  // The weight of the distance from the guess.
  float guess = 1;
  // Every pixel costs this many grey steps, so that the handicap also acts on a perfect fit.
  float floor = 0.69f;
  // The weight of the texture features in the distance from the guess. More puts texture before
  // colour.
  float texture = 2.4f;
  // The ring's misfit reaches about this many radii into the hole.
  float ring_sight = 0.45f;
  // A candidate's misfit is (seen misfit + s * untested * typical) / (seen weight + s), where s is
  // this share of the ring's whole weight. More trusts a candidate less that little of the ring can
  // test.
  float ring_shrinkage = 0.1f;
  // In that formula, what a candidate does not show is this many times as bad as the typical
  // misfit.
  float untested = 1.4f;
  // Misfits below this many squared grey steps are all alike, so that noise decides nothing on flat
  // ground.
  float noise = 20;
  // The handicap grows by this for each radius between a pixel and its source. More keeps foreign
  // things out, and repeats what is near.
  float away = 0.11f;
  // A distance up or down counts this many times, since scenes change faster that way.
  float vertical = 1.5f;
  // The cost grows by this share for each radius between the source and the hole, times the pixel's
  // depth in radii.
  float inward = 0.25f;
  // This is added to that depth, so that the charge also acts on the hole's boundary.
  float inward_shallow = 0.4f;
  // The handicap grows by this for a mirror.
  float mirrored = 0.13f;
  // It grows by this more for one that has no trust. With less, lettering is mirrored where a shift
  // would do.
  float unfounded = 0.47f;
  // It grows by this for any transform that has to be resampled.
  float resampled = 0.064f;
  // It grows by this times s * (1 + s), where s is by how much a transform stretches.
  float stretched = 0.5f;
  // It grows by this for each radian of rotation. With less of these three, lines are bent.
  float turned = 1;
  // Full trust takes this share off the misfit, and off the handicap. More continues a pattern over
  // what hides it.
  float trust = 0.44f;
  // The ring confirms trust where a candidate's misfit is below this share of the typical one.
  float confirmed = 0.25f;
  // The ring refutes trust where it is above this share.
  float refuted = 0.7f;
  // Confirmed trust takes this share off the distance from the guess, which may have lost a line.
  float overrule = 0.8f;
  // Up to this depth in radii, the guess is believed to keep a pattern.
  float sound_depth = 0.7f;
  // From this depth on it has lost the pattern, and full trust counts as confirmed.
  float lost_depth = 1.2f;
  // A source pixel costs this for each grey step by which it stands out. More leaves plain fills,
  // and less stamps small things twice.
  float salient = 1.5f;
  // It may stand out by this many grey steps for free.
  float salient_floor = 12;
  // A source pixel costs this for each grey step of foreignness. More keeps to what the ring has,
  // and leaves patterns unfinished.
  float foreign = 0.9f;
  // A pixel that a candidate cannot fill costs this many grey steps. Less leaves more to small
  // pieces.
  float missing = 20;
  // A source pixel that is shown twice costs this for each grey step of its texture. More stutters
  // less, and takes sources that fit worse.
  float reuse = 0.22f;
  // A pixel that is shown right beside itself costs this share of that. The charge falls to zero
  // over one radius.
  float close = 0.47f;
  // This takes the place of that share for a mirror, whose seam on its axis costs nothing. Less
  // makes kaleidoscopes.
  float reflected = 2;
  // A mirror costs this for each grey step by which a cell's left side differs from its right. More
  // turns fewer shapes and letters round, and takes shifts that fit worse.
  float mirrored_shapes = 0.5f;
  // The sides may differ by this many grey steps for free.
  float mirrored_floor = 3;
  // It costs this for each grey step of texture.
  float mirrored_texture = 0.6f;
  // A candidate pays nothing for a line that was found if its misfit is below this share of the
  // typical one. More keeps patterns whole, and lets a near repeat break a line.
  float exempt = 0.2f;
  // Nor does one that has this much trust.
  float exempt_trust = 0.95f;
  // It pays in full once it misses both bounds by this much.
  float liable = 0.08f;
  // The weight of the distance from a guess that the user has given. More follows it closer, with
  // smaller pieces.
  float given = 6;
  // A variation's cost grows by this share where it shows what an earlier one did. More makes them
  // differ more, and each a little worse.
  float repeat = 1;
  // It also grows by this many grey steps, so that even a perfect fit gives way.
  float repeat_floor = 60;
  // Two sources count as the same within this many radii.
  float repeat_reach = 0.3f;
};

// Each weight by its name, for those who set them from outside.
inline constexpr std::pair<const char*, float DataWeights::*> kDataWeightNames[] = {
    {"ring", &DataWeights::ring},
    {"guess", &DataWeights::guess},
    {"floor", &DataWeights::floor},
    {"texture", &DataWeights::texture},
    {"ring_sight", &DataWeights::ring_sight},
    {"ring_shrinkage", &DataWeights::ring_shrinkage},
    {"untested", &DataWeights::untested},
    {"noise", &DataWeights::noise},
    {"away", &DataWeights::away},
    {"vertical", &DataWeights::vertical},
    {"inward", &DataWeights::inward},
    {"inward_shallow", &DataWeights::inward_shallow},
    {"mirrored", &DataWeights::mirrored},
    {"unfounded", &DataWeights::unfounded},
    {"resampled", &DataWeights::resampled},
    {"stretched", &DataWeights::stretched},
    {"turned", &DataWeights::turned},
    {"trust", &DataWeights::trust},
    {"confirmed", &DataWeights::confirmed},
    {"refuted", &DataWeights::refuted},
    {"overrule", &DataWeights::overrule},
    {"sound_depth", &DataWeights::sound_depth},
    {"lost_depth", &DataWeights::lost_depth},
    {"salient", &DataWeights::salient},
    {"salient_floor", &DataWeights::salient_floor},
    {"foreign", &DataWeights::foreign},
    {"missing", &DataWeights::missing},
    {"reuse", &DataWeights::reuse},
    {"close", &DataWeights::close},
    {"reflected", &DataWeights::reflected},
    {"mirrored_shapes", &DataWeights::mirrored_shapes},
    {"mirrored_floor", &DataWeights::mirrored_floor},
    {"mirrored_texture", &DataWeights::mirrored_texture},
    {"exempt", &DataWeights::exempt},
    {"exempt_trust", &DataWeights::exempt_trust},
    {"liable", &DataWeights::liable},
    {"given", &DataWeights::given},
    {"repeat", &DataWeights::repeat},
    {"repeat_floor", &DataWeights::repeat_floor},
    {"repeat_reach", &DataWeights::repeat_reach},
};
static_assert(sizeof(DataWeights) == sizeof(float) * std::size(kDataWeightNames));

}  // namespace patchmend
