"""One frame of a video on its way through the window."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .._core import SEARCH_CELL, Flow, Footage, LumaPyramid, Neighbour, Raster, Region
from .._problem.checks import Array
from .._problem.fill import Fill
from .._problem.geometry import Box, widened
from .._problem.given import Restore
from .._problem.problem import Problem
from .._views.camera import Link
from .._views.ring import groups
from .._views.warp import IDENTITY

STILL = Flow(IDENTITY)
_UNFILLED = np.zeros((0, 0), np.float32)

# Dense flow is measured within this many cells of a hole. Farther out it is extrapolated.
_FLOW_MARGIN = 10
# A hole is filled in at most this many groups. Each takes some time, but one that joins far specks
# takes as long as all that lies between them.
_MOST_GROUPS = 48


@dataclass(eq=False)
class Frame:
    number: int
    problem: Problem  # as it was given
    restore: Restore
    weights: list[float]  # of its channels in its brightness
    bars: Fill  # for what of the hole lies in the black bars of a letterbox
    scene: Problem  # the same without those bars
    # What other frames may compare and copy: the scene's, less what its mask seems to have missed.
    known: Region
    source: Region
    pixels: Array  # the problem's, and once the frame has been filled, those that show the fill
    filled: Footage | None = None
    # The tracker finds the rest.
    luma: LumaPyramid = field(init=False)
    neighbour: Neighbour | None = None
    link: Link = "cut"  # of the camera's motion from the frame before
    gain: float = 1  # this one's contrast over that one's
    backward: Flow = STILL  # from this one to that
    forward: Flow = STILL  # from that one to this

    @property
    def hole(self) -> Region:
        return self.scene.hole

    @cached_property
    def groups(self) -> list[Region]:
        return groups(self.hole, _MOST_GROUPS) if self.hole.area else []

    @property
    def cell_level(self) -> int:
        """Other frames are aligned to this one at twice its luma's size, if it is so large."""
        return max(0, self.luma.finest - 1) + SEARCH_CELL

    def flow_window(self, hole: Region) -> Box:
        margin = _FLOW_MARGIN << self.cell_level if hole.area else 0
        return widened(hole.box, margin, self.problem.frame)

    @cached_property
    def footage(self) -> Footage:
        """As it is before it is filled."""
        return self.footage_of(self.problem.pixels, _UNFILLED)

    def footage_of(self, pixels: Array, variances: Array) -> Footage:
        return Footage(
            pixels=Raster(pixels),
            known=self.known,
            source=self.source,
            hole=self.hole,
            luma=self.luma,
            luma_scale=self.weights[0],
            neighbour=self.neighbour,
            variances=variances,
            cell_level=self.cell_level,
        )
