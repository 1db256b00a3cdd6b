"""Cuts a hole that is too large for one layout, such as a fence, into parts that are not."""

from ..._core import Region
from ..._problem.problem import Problem
from .plan import Hole, Plan, level_for

# One layout is at most this many radii long, and covers at most this many square radii. The radius
# is the one that the plan wants. Larger tiles keep lines whole over a longer way, but a layout
# takes about a kilobyte of memory for each of its pixels.
_LONGEST_SIDE, _LARGEST_AREA = 40, 200
# Tiles that are filled side by side lie more than this many pixels apart.
_GAP = 16
# A tile waits for those before it, unless this share of its outline is known already.
_LEAST_KNOWN = 0.5
# A hole is a lattice if it covers more than this many squares of its scale. It then takes as long
# as dozens of compact holes.
_LATTICE_AREA = 200


def too_large(region: Region, level: int, layout_radius: float) -> bool:
    top, left, bottom, right = region.box
    radius = layout_radius * (1 << level)
    side = max(bottom - top, right - left)
    return side > _LONGEST_SIDE * radius or region.area > _LARGEST_AREA * radius**2


def _known_beside(problem: Problem, tile: Region) -> int:
    grown = tile.dilated(1)
    return (problem.known.within(grown.box) & grown).area


def halves(problem: Problem, region: Region) -> list[Region]:
    """Cut across the longer side. The half with more known pixels beside it comes first."""
    top, left, bottom, right = region.box
    if bottom - top > right - left:
        first = region.within((top, left, (top + bottom) // 2, right))
    else:
        first = region.within((top, left, bottom, (left + right) // 2))
    return sorted([first, region - first], key=lambda it: -_known_beside(problem, it))


def cut(problem: Problem, region: Region, layout_radius: float) -> list[Region]:
    """Halve the region until each tile is likely to fit one layout."""
    tiles = []
    for half in halves(problem, region):
        level = level_for(Hole.measure(half, problem.frame).scale, layout_radius)
        is_large = too_large(half, level, layout_radius)
        tiles += cut(problem, half, layout_radius) if is_large else [half]
    return tiles


def next_round(problem: Problem, tiles: list[Region]) -> list[Region]:
    """The first tile, and those that can be filled beside it: no two of them touch."""
    chosen, taken = tiles[:1], tiles[0].dilated(_GAP)
    for tile in tiles[1:]:
        if (taken.within(tile.box) & tile).area:
            continue
        if _known_beside(problem, tile) > _LEAST_KNOWN * (tile.dilated(1).area - tile.area):
            chosen.append(tile)
            taken |= tile.dilated(_GAP)
    return chosen


def plan_for(problem: Problem, region: Region, plan: Plan) -> Plan:
    """For the tiles of a region that is too large for one layout."""
    is_lattice = region.area > _LATTICE_AREA * Hole.measure(region, problem.frame).scale ** 2
    return plan.for_lattice() if is_lattice and not problem.steering.touches(region) else plan
