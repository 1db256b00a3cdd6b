"""Splits a hole into what is thin and what is wide, and fills each in its own way."""

from ... import _core
from ..._core import Context, Region
from ..._guide.encoding import channel_scales
from ..._problem.fill import Fill
from ..._problem.problem import Problem, in_stages
from . import flat, thin, wide
from .plan import PLANS

# A part of the mask is wide all over if this share of it is. Then an object's limbs get texture
# like its body, while a long scratch that touches a blot is still restored as a scratch.
_WIDE_SHARE = 0.25


def wide_zones(problem: Problem) -> Region:
    """A hole is wide around any square without a source pixel, which keeps its tips with it."""
    unusable = Region(problem.frame) - problem.source
    zones = unusable.eroded(_core.THIN_DEPTH, problem.frame).dilated(2 * _core.THIN_DEPTH)
    parts = problem.hole.parts() if zones.area else []
    whole = [p for p in parts if (zones.within(p.box) & p).area > _WIDE_SHARE * p.area]
    return Region.union([zones, *whole])


def fill(context: Context, problem: Problem, quality: str, *, photo: bool) -> Fill:
    zones = wide_zones(problem)
    narrow = problem.hole - zones
    thin_share = narrow.area / problem.hole.area

    def fill_thin(whole: Problem) -> Fill:
        if not narrow.area:
            return Fill()
        context.stage(0, thin_share)
        return thin.fill(context, whole.changed(hole=narrow), quality, textured=photo)

    def fill_flat(rest: Problem) -> Fill:
        if photo:  # its flat ground is filled already
            return Fill()
        return flat.fill(context, rest, channel_scales(rest, from_black=False))

    def fill_wide(rest: Problem) -> Fill:
        parts = [part for zone in zones.parts() if (part := rest.hole.within(zone.box) & zone).area]
        return wide.fill(context, rest, parts, PLANS[quality], (thin_share, 1))

    return in_stages(context, problem, fill_thin, fill_flat, fill_wide)
