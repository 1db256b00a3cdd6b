#include "video/fusion.hpp"

#include "video/choice.hpp"
#include "video/detail.hpp"

namespace patchmend {
namespace {

void correct(Flow& flow, const Site& site, const Field& aligned) {
  const float ratio = float(1 << flow.level) / float(1 << site.cell_level);
  ((site.near.box() >> flow.level) & flow.cells.box).each([&](Point p) {
    flow.cells[p] = interpolated(aligned, (float(p.y) + 0.5f) * ratio - 0.5f,
                                 (float(p.x) + 0.5f) * ratio - 0.5f);
  });
}

}  // namespace

Fused fuse(Context& context, const Footage& frame, const Units& units, const Region& hole,
           const Region& wide, std::span<const FrameView> views, bool blends,
           View<float> variances) {
  const Site site(context, frame, units, hole);
  const std::vector<Route> routes = choose_routes(context, site, views);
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
        doubt = doubt_of(site, mean, wide, blends, variances);
        for (size_t k = 0; k < offers.size(); ++k)
          if (routes[k].is_paths && offers[k]->view.distance < 0)
            correct(offers[k]->view.flow, site, offers[k]->moves);
      });
  return {std::move(*pixels), std::move(doubt), std::move(frozen), std::move(shares)};
}

}  // namespace patchmend
