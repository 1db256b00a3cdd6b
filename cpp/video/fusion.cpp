#include "video/fusion.hpp"

#include "video/choice.hpp"
#include "video/detail.hpp"

namespace patchmend {
namespace {

// A flow's cells around one group, as an alignment has found them.
struct Correction {
  Flow* flow;
  Field cells;
};

// What a group changes of the things that all groups share.
struct Changes {
  std::vector<Correction> corrections;
  Image<float> variances;  // NaN where it has no pixel
};

Correction corrected(Flow& flow, const Site& site, const Field& aligned) {
  const float ratio = float(1 << flow.level) / float(1 << site.cell_level);
  Field cells = Field::uncleared((site.near.box() >> flow.level) & flow.cells.box);
  cells.box.each([&](Point p) {
    cells[p] = interpolated(aligned, (float(p.y) + 0.5f) * ratio - 0.5f,
                            (float(p.x) + 0.5f) * ratio - 0.5f);
  });
  return {&flow, std::move(cells)};
}

Fused fuse_group(Context& context, const Footage& frame, const Units& units, const Region& hole,
                 const Region& wide, std::span<const FrameView> views, bool blends,
                 Changes& changes) {
  const Site site(context, frame, units, hole);
  const std::vector<Route> routes = choose_routes(context, site, views);
  changes.variances = Image<float>(site.cells, 1, NAN);
  Offers offers(routes.size());
  context.parallel_for(routes.size(), [&](size_t k) {
    offers[k].emplace(context, site, views[routes[k].view], routes[k]);
  });
  Mean mean(context, site, offers);
  if (blends) restore_detail(context, site, offers, mean);
  Region frozen;
  std::vector<float> shares(views.size());
  for (size_t k = 0; k < offers.size(); ++k) {
    const Offer& offer = *offers[k];
    shares[routes[k].view] += mean.share(k);
    if (offer.view.distance == -1) frozen = frozen | mean.frozen(offer);
  }
  std::optional<CopiedPixels> pixels;
  Doubt doubt;
  context.side_by_side(
      [&] {
        if (blends) mean.join_to_ring();
        pixels = mean.pixels(blends);
      },
      [&] {
        doubt = doubt_of(site, mean, wide, blends, changes.variances);
        for (size_t k = 0; k < offers.size(); ++k)
          if (routes[k].is_paths && offers[k]->view.distance < 0)
            changes.corrections.push_back(corrected(offers[k]->view.flow, site, offers[k]->moves));
      });
  return {std::move(*pixels), std::move(doubt), std::move(frozen), std::move(shares)};
}

}  // namespace

std::vector<Fused> fuse(Context& context, const Footage& frame, const Units& units,
                        const std::vector<Region>& groups, const Region& wide,
                        std::span<const FrameView> views, bool blends, View<float> variances) {
  std::vector<std::optional<Fused>> found(groups.size());
  std::vector<Changes> changes(groups.size());
  context.parallel_for(groups.size(), [&](size_t i) {
    found[i] = fuse_group(context, frame, units, groups[i], wide, views, blends, changes[i]);
  });
  std::vector<Fused> all;
  for (size_t i = 0; i < groups.size(); ++i) {
    all.push_back(std::move(*found[i]));
    for (const Correction& it : changes[i].corrections)
      it.cells.box.each([&](Point p) { it.flow->cells[p] = it.cells[p]; });
    const Image<float>& own = changes[i].variances;
    own.box.each([&](Point p) {
      if (!std::isnan(own[p])) variances[p] = own[p];
    });
  }
  return all;
}

}  // namespace patchmend
