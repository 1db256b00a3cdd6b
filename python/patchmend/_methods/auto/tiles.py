"""Cuts a hole that is too large for one layout, such as a fence, into parts that are not."""

from ..._core import Region
from ..._problem.problem import Problem

# One layout is at most this many radii long, and covers at most this many square radii. The radius
# is the one that the plan wants. Larger tiles keep lines whole over a longer way, but a layout
# takes about a kilobyte of memory for each of its pixels.
_LONGEST_SIDE, _LARGEST_AREA = 40, 200


def too_large(region: Region, level: int, layout_radius: float) -> bool:
    top, left, bottom, right = region.box
    radius = layout_radius * (1 << level)
    side = max(bottom - top, right - left)
    return side > _LONGEST_SIDE * radius or region.area > _LARGEST_AREA * radius**2


def halves(problem: Problem, region: Region) -> list[Region]:
    """Cut across the longer side. The half with more known pixels beside it comes first."""
    top, left, bottom, right = region.box
    if bottom - top > right - left:
        first = region.within((top, left, (top + bottom) // 2, right))
    else:
        first = region.within((top, left, bottom, (left + right) // 2))

    def known_beside(half: Region) -> int:
        grown = half.dilated(1)
        return (problem.known.within(grown.box) & grown).area

    return sorted([first, region - first], key=known_beside, reverse=True)
