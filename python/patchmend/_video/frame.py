"""One frame of a video on its way through the window."""

from dataclasses import dataclass
from typing import Literal

from .._core import Region, Transform
from .._problem.checks import Array
from .._problem.geometry import NOTHING
from .._problem.given import Restore
from .._problem.problem import Problem
from .._views.warp import IDENTITY

# What moves is no passer-by if it takes up _MOSTLY of the source within _NEAR pixels of the hole.
_NEAR, _MOSTLY = 16, 0.6


@dataclass(eq=False)
class Frame:
    number: int
    problem: Problem
    restore: Restore
    pixels: Array  # the problem's, and once the frame has been filled, those that show the fill
    core: Region  # what other frames may take: the source less its edges, and less what moves
    weights: list[float]  # of its channels in its brightness
    # The tracker finds how it follows the frame before.
    link: Literal["followed", "lost", "cut"] = "cut"
    motion: Transform = IDENTITY  # from this one to that
    gain: float = 1  # this one's contrast over that one's
    moving: Region = NOTHING  # what moves by itself, before or after

    @property
    def hole(self) -> Region:
        return self.problem.hole

    @property
    def known(self) -> Region:
        return self.problem.known

    @property
    def source(self) -> Region:
        return self.problem.source

    @property
    def passing(self) -> Region:
        """What moves, and is to be neither copied nor blended with: nothing, if most does."""
        near = self.hole.dilated(_NEAR) & self.source if self.moving.area else self.moving
        passes_by = (near & self.moving).area < _MOSTLY * near.area
        return self.moving - self.hole if passes_by else NOTHING
