"""Finds the scraps that a mask has missed: islands in the hole, and slivers at its edge.

A scrap has colours that the ground further out does not have, and ends near the hole. It is then no
part of the scene, and a fill that matched it would spread its colour.
"""

from ... import _core
from ..._core import Context, Region
from ..._problem.geometry import NOTHING, widened
from ..._problem.problem import Problem
from ..._problem.threads import parallel_map

# A sliver ends within this share of the hole's radius, and always may within _LEAST_REACH pixels. A
# longer reach takes things for scraps that are half hidden, and leaves them cut off.
_REACH, _LEAST_REACH = 0.2, 4
# The ground is what lies within this many times the reach. More of it makes fewer colours foreign.
_GROUND = 6
# An island has at most this share of the hole's area.
_ISLAND = 0.05
# It is a scrap as a whole if over this share of it is foreign.
_FOREIGN_SHARE = 0.4
# A sliver has at least this many pixels. Fewer are glints, or left to the search for a halo.
_LEAST_AREA = 12
# This many pixels around a scrap are taken too, for its soft edge.
_SOFT_EDGE = 2


def _islands(problem: Problem, part: Region) -> list[Region]:
    box = widened(part.box, 1, problem.frame)
    enclosed = [
        it
        for it in (Region(box) - part).parts()
        if all(a != b for a, b in zip(it.box, box, strict=True))
    ]
    return [it & problem.known for it in enclosed if it.area < _ISLAND * part.area]


def _around(context: Context, problem: Problem, part: Region, scales: list[float]) -> Region:
    reach = max(_LEAST_REACH, int(_REACH * part.depth(problem.frame)))
    islands = _islands(problem, part)
    around = part.dilated(_GROUND * reach)
    known = problem.known.within(around.box) - Region.union(islands)
    near = part.dilated(reach)
    if not (ground := (around - near) & known).area:
        return NOTHING
    pixels = _core.Raster(problem.pixels)
    tested = Region.union([near & known, *islands])
    foreign = _core.foreign_pixels(context, pixels, tested, ground, scales)
    if not foreign.area:
        return NOTHING
    inner, outline = part.dilated(reach - 1), part.dilated(_SOFT_EDGE)
    slivers = [
        it
        for it in (foreign & known).parts()
        if it.area >= _LEAST_AREA and (it & outline).area and not (it - inner).area
    ]
    scraps = [it for it in islands if (it & foreign).area > _FOREIGN_SHARE * it.area]
    return Region.union(scraps + slivers).dilated(_SOFT_EDGE) & problem.known


def find(context: Context, problem: Problem, wide: Region, scales: list[float]) -> Region:
    """Around the wide parts of the hole."""
    parts = (problem.hole & wide).parts()
    return Region.union(
        parallel_map(context, lambda it: _around(context, problem, it, scales), parts)
    )
