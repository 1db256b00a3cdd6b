"""`auto` on a photograph, a scan or a drawing: the fill has to look right."""

from dataclasses import replace
from functools import partial

from ..._core import Context
from ..._guide.encoding import channel_scales
from ..._problem.fill import Fill
from ..._problem.problem import Problem, in_stages
from . import flat, halo, scraps, tone, zones
from .plan import Plan


def fill(context: Context, problem: Problem, plan: Plan) -> Fill:
    return tone.on_perceptual_scale(context, problem, partial(_fill, context, plan=plan))


def _fill(context: Context, problem: Problem, plan: Plan) -> Fill:
    scales = channel_scales(problem, from_black=True)
    fill_zones = partial(zones.fill, context, plan=plan, photo=True)

    def fill_flat(rest: Problem) -> Fill:
        return flat.fill(context, zones.unsteered(rest), scales)

    def fill_with_halo(rest: Problem) -> Fill:
        region, tight_mask = halo.find(context, rest, scales)
        region |= scraps.find(context, rest.without(region), zones.wide_zones(rest), scales)
        region -= problem.hole
        if not region.area or not (rest.source - region).area:
            return replace(fill_zones(rest), tight_mask=tight_mask)
        wider = rest.without(region).changed(hole=rest.hole | region)
        filled = in_stages(context, wider, fill_flat, fill_zones)
        return replace(filled, region=rest.hole, halo=region, tight_mask=tight_mask)

    # Flat ground comes first, since an even margin may well be unlike what lies behind it.
    return in_stages(context, problem, fill_flat, fill_with_halo)
