"""A wide hole is filled from a reference if its ring is much more at home there."""

from dataclasses import replace

from ... import _core
from ..._core import Context, Region
from ..._guide.window import window_of
from ..._problem.atlas import Atlas
from ..._problem.fill import Fill
from ..._problem.geometry import Box, widened
from ..._problem.problem import Problem, SourcePicture
from . import wide
from .plan import PLANS, Hole, level_for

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


def _best_place(
    context: Context, problem: Problem, source: Region, hole: Hole, level: int
) -> tuple[float, Box] | None:
    """The misfit of the ring at the best place in `source`, and the box that the hole has there."""
    top, left, bottom, right = (side >> level for side in hole.region.box)
    radius = max(bottom - top, right - left) // 2 + _RING
    part = problem.changed(source=source, hole=hole.region)
    guide = window_of(context, part, problem.frame, "rgb", 4, level).guide
    if radius > _LONGEST + _RING or not guide.count_squares(radius):
        return None
    row, column = (top + bottom) // 2, (left + right) // 2
    ((y, x, cost),) = _core.exact_search(context, guide, radius, row, column, 1)
    down, across = (y - row) << level, (x - column) << level
    ring = (2 * radius + 1) ** 2 - hole.region.area / 4**level
    return cost / ring + _NOISE, hole.region.moved(down, across).box


def _fill_from(
    context: Context, problem: Problem, hole: Hole, other: SourcePicture, place: Box, quality: str
) -> Fill:
    """On a small atlas of the hole with its ring, and of the place in the reference."""
    plan, region = PLANS[quality], hole.region
    near = widened(region.box, hole.radius // 2 + _ANCHOR, problem.frame)
    far = widened(place, int(hole.size), other.frame)
    own = problem.changed(hole=region, source=problem.source.within(near) & region.dilated(_ANCHOR))
    atlas = Atlas(own, [(own.pictures[0], near), (other, far)], _GAP)
    small, wider = atlas.problem, replace(plan, margin=2 * plan.margin)
    return atlas.located(wide.fill(context, small, [small.hole], wider, (0, 0)))


def fill(context: Context, problem: Problem, quality: str) -> Fill:
    """Of those parts of the hole that a reference suits better than their own picture."""
    atlas, fills = Atlas.of(problem), []
    whole = atlas.problem
    foreign = whole.source - problem.source
    for part in problem.hole.parts() if foreign.area else ():
        hole = Hole.measure(part, problem.frame)
        level = min(level_for(hole.radius, _RADIUS), _core.MOST_HALVINGS)
        if (
            hole.radius <= _core.THIN_DEPTH
            or whole.frame[2] * whole.frame[3] > _MOST_PIXELS * 4**level
        ):
            continue
        home, away = (
            _best_place(context, whole, it, hole, level) for it in (problem.source, foreign)
        )
        scarce = problem.source.area < _SCARCE * part.area
        if away and (scarce or away[0] < _MUCH_BETTER * (home[0] if home else _USUAL_MISFIT)):
            number, box = next(
                it for it in enumerate(atlas._boxes) if it[0] and away[1][0] < it[1][2]
            )
            place = Region(away[1]).moved(-box[0], 0).box
            fills.append(
                _fill_from(context, problem, hole, problem.pictures[number], place, quality)
            )
    return Fill.joined(fills)
