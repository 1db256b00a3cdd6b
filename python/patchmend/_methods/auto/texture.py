"""A wide hole is filled from a reference if its ring is much more at home there."""

from dataclasses import replace
from typing import NamedTuple

from ... import _core
from ..._core import Context, GuideLevel
from ..._guide.window import encoding_of
from ..._problem.atlas import Atlas
from ..._problem.fill import Fill
from ..._problem.geometry import NOTHING, Box, widened
from ..._problem.problem import Problem, SourcePicture
from . import wide
from .plan import Hole, Plan, level_for

# The search is made at the level where the hole's radius is _RADIUS pixels. There it compares a
# ring that is _RING pixels wide.
_RADIUS, _RING = 5, 3
# A hole is left to its own picture if half a side of its box is longer than this at that level.
_LONGEST = 16
# So is one for which all pictures have more pixels than this there. Specks need no long search.
_MOST_PIXELS = 300_000
# A reference is used if its best misfit is below this share of the picture's own. A higher share
# uses references more often, and brings in foreign things.
_MUCH_BETTER = 0.4
# Each misfit counts this many squared grey steps a pixel more, so that noise decides nothing.
_NOISE = 30
# This misfit stands for the picture's own if that has no room for the ring.
_USUAL_MISFIT = 300
# If the picture has less source than this share of the hole's area, any reference is better.
_SCARCE = 0.25
# The fill is blended to this many pixels of source around the hole.
_ANCHOR = 2
# The hole's surroundings and the part of the reference lie this many pixels apart on their atlas.
_GAP = 2


class _Place(NamedTuple):
    misfit: float  # of the hole's ring there
    picture: SourcePicture
    box: Box  # that the hole has there


def _best_place(
    context: Context, problem: Problem, picture: SourcePicture, hole: Hole, level: int
) -> _Place | None:
    """None if the picture's source has no room for the ring."""
    top, left, bottom, right = (side >> level for side in hole.region.box)
    radius = max(bottom - top, right - left) // 2 + _RING
    if radius > _LONGEST + _RING or not picture.source.area:
        return None
    encoding = encoding_of(replace(problem, pictures=(picture,)), picture.source, "rgb")

    def guide_of(shown: SourcePicture) -> GuideLevel:
        gap = NOTHING if shown.id else hole.region
        guide = GuideLevel(shown.frame, 4, shown.known, shown.source, gap, level)
        guide.paint(context, _core.Raster(shown.pixels), encoding, level)
        return guide

    if not (theirs := guide_of(picture)).count_squares(radius, 0):
        return None
    ours = guide_of(problem.pictures[0]) if picture.id else theirs
    row, column = (top + bottom) // 2, (left + right) // 2
    ((y, x, cost),) = _core.exact_search(context, theirs, ours, radius, row, column, 1)
    ring = (2 * radius + 1) ** 2 - hole.region.area / 4**level
    box = hole.region.moved((y - row) << level, (x - column) << level).box
    return _Place(cost / ring + _NOISE, picture, box)


def _better_place(context: Context, problem: Problem, hole: Hole) -> _Place | None:
    """The best place in any reference, if the hole is to be filled from there."""
    level = min(level_for(hole.radius, _RADIUS), _core.MOST_HALVINGS)
    pixels = sum(it.frame[2] * it.frame[3] for it in problem.pictures)
    if hole.radius <= _core.THIN_DEPTH or pixels > _MOST_PIXELS * 4**level:
        return None
    home, *others = (_best_place(context, problem, it, hole, level) for it in problem.pictures)
    if not (away := min(filter(None, others), key=lambda place: place.misfit, default=None)):
        return None
    scarce = problem.source.area < _SCARCE * hole.region.area
    better = away.misfit < _MUCH_BETTER * (home.misfit if home else _USUAL_MISFIT)
    return away if scarce or better else None


def _fill_from(context: Context, problem: Problem, hole: Hole, place: _Place, plan: Plan) -> Fill:
    """On a small atlas of the hole with its ring, and of the place in the reference."""
    region = hole.region
    near = widened(region.box, hole.radius // 2 + _ANCHOR, problem.frame)
    far = widened(place.box, int(hole.size), place.picture.frame)
    own = problem.changed(hole=region, source=problem.source.within(near) & region.dilated(_ANCHOR))
    atlas = Atlas(own, [(own.pictures[0], near), (place.picture, far)], _GAP)
    small, wider = atlas.problem, replace(plan, margin=2 * plan.margin)
    return atlas.located(wide.fill(context, small, [small.hole], wider, (0, 0)))


def fill(context: Context, problem: Problem, plan: Plan) -> Fill:
    """Of those parts of the hole that a reference suits better than their own picture."""
    fills = []
    for part in problem.hole.parts():
        hole = Hole.measure(part, problem.frame)
        if place := _better_place(context, problem, hole):
            fills.append(_fill_from(context, problem, hole, place, plan))
    return Fill.joined(fills)
