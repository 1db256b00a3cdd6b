"""Splits a hole into what is thin and what is wide, and fills each in its own way."""

from dataclasses import replace
from functools import partial

from ... import _core
from ..._core import Context, Region
from ..._guide.encoding import channel_scales
from ..._problem.fill import Fill
from ..._problem.problem import Problem, in_stages
from ..._problem.steering import Steering
from . import flat, strips, surface, thin, wide
from .plan import Plan

# A part of the mask is wide all over if this share of it is. Then an object's limbs get texture
# like its body, while a long scratch that touches a blot is still restored as a scratch.
_WIDE_SHARE = 0.25
# Up to this many thin holes are few. Each of them then takes about as long as a wide one.
_FEW_PARTS = 32


def wide_zones(problem: Problem) -> Region:
    """A hole is wide around any square without a source pixel, which keeps its tips with it."""
    unusable = Region(problem.frame) - problem.source
    zones = unusable.eroded(_core.THIN_DEPTH, problem.frame).dilated(2 * _core.THIN_DEPTH)
    parts = problem.hole.parts() if zones.area else []
    whole = [p for p in parts if (zones.within(p.box) & p).area > _WIDE_SHARE * p.area]
    return Region.union([zones, *whole])


def unsteered(problem: Problem) -> Problem:
    """With only those parts of the hole about which the user has said nothing."""
    if not problem.steering:
        return problem
    parts = [it for it in problem.hole.parts() if not problem.steering.touches(it)]
    return problem.changed(hole=Region.union(parts))


def _is_varied_as_wide(problem: Problem) -> bool:
    """A prediction is the same at any seed. So a few thin holes are varied by copying pieces."""
    return problem.variation.number > 0 and len(problem.hole.parts()) <= _FEW_PARTS


def fill(context: Context, problem: Problem, plan: Plan, *, photo: bool) -> Fill:
    zones = wide_zones(problem)
    if not (problem.hole & zones).area and _is_varied_as_wide(problem):
        zones = problem.hole
    narrow = problem.hole - zones
    thin_share = narrow.area / problem.hole.area
    span = thin_share, 1

    def parts_of(hole: Region) -> list[Region]:
        return [part for zone in zones.parts() if (part := hole.within(zone.box) & zone).area]

    def fill_thin(whole: Problem) -> Fill:
        if not narrow.area:
            return Fill()
        context.stage(0, thin_share)
        own = whole.changed(hole=narrow)
        restore = partial(thin.fill, context, plan=plan, textured=photo)
        stages = (
            (partial(strips.fill, context), restore) if photo or own.steering.lines else (restore,)
        )
        if thin_share == 1:
            return in_stages(context, own, *stages)
        return own.variation.pick("thin", narrow, lambda: [in_stages(context, own, *stages)])

    def fill_flat(rest: Problem) -> Fill:
        return flat.fill(context, unsteered(rest), channel_scales(rest, from_black=False))

    def fill_smooth(rest: Problem) -> Fill:
        def with_pieces(relief: Problem) -> Fill:
            return wide.fill(
                context, replace(relief, steering=Steering()), [relief.hole], plan, span
            )

        voids = (rest.changed(hole=part) for part in parts_of(unsteered(rest).hole))
        return Fill.joined([surface.fill(context, void, with_pieces) for void in voids])

    def fill_wide(rest: Problem) -> Fill:
        return wide.fill(context, rest, parts_of(rest.hole), plan, span)

    # A photo's flat ground is filled already.
    stages = (fill_wide,) if photo else (fill_smooth, fill_flat, fill_wide)
    return in_stages(context, problem, fill_thin, *stages)
