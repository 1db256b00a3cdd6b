"""Cuts a hole that is too large for one layout, such as a fence, into parts that are not."""

from ..._core import Region
from ..._engine.job import Job

# At the level of the layout, in the hole's wanted radii there and in their squares. More keeps
# lines whole over a longer way, and a layout takes about a kilobyte for each of its pixels.
_LONGEST_SIDE, _LARGEST_AREA = 40, 200


def too_large(region: Region, level: int, layout_radius: float) -> bool:
    top, left, bottom, right = region.box
    radius = layout_radius * (1 << level)
    side = max(bottom - top, right - left)
    return side > _LONGEST_SIDE * radius or region.area > _LARGEST_AREA * radius**2


def halves(job: Job, region: Region) -> list[Region]:
    """Cut across the longer side. The half with more known pixels beside it comes first."""
    top, left, bottom, right = region.box
    if bottom - top > right - left:
        first = region.within((top, left, (top + bottom) // 2, right))
    else:
        first = region.within((top, left, bottom, (left + right) // 2))

    def rim(half: Region) -> int:
        grown = half.dilated(1)
        return (job.known.within(grown.box) & grown).area

    return sorted([first, region - first], key=rim, reverse=True)
