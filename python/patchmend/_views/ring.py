"""The known pixels around a hole, on which a view is aligned and judged."""

from dataclasses import dataclass

from .._core import Region
from .._problem.geometry import Box, widened
from .._problem.problem import Problem
from .warp import REACH

# Parts of a mask that are within twice this many pixels of each other share one ring. The distance
# is doubled until there are no more than _MOST_GROUPS rings.
_LEAST_APART, _MOST_GROUPS = 12, 6
# A ring is this many of the hole's radii wide. A wider one aligns more steadily, and less locally.
_WIDTH = 0.75
# It is at least this many pixels wide.
LEAST_WIDTH = 16
# A ring is aligned by this many of its pixels, and its colours are compared on twice as many.
SAMPLES = 500


def groups(hole: Region, most: int = _MOST_GROUPS) -> list[Region]:
    """A few sets of the hole's parts that lie together."""
    apart = _LEAST_APART
    while len(zones := hole.dilated(apart).parts()) > most:
        apart *= 2
    return [hole.within(zone.box) & zone for zone in zones]


@dataclass(frozen=True)
class Ring:
    region: Region
    guard: Region  # the known pixels between it and the hole, which may hold the hole's soft edge
    box: Box
    radius: int  # of the hole

    @classmethod
    def around_hole(cls, problem: Problem) -> "Ring":
        hole, radius = problem.hole, problem.hole.depth(problem.frame)
        width = max(LEAST_WIDTH, int(_WIDTH * radius)) + REACH
        box = widened(hole.box, width, problem.frame)
        known = problem.known.within(box)
        guard = hole.dilated(REACH) & known
        return cls((hole.dilated(width) & known) - guard, guard, box, radius)
