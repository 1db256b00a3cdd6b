"""How the pixels of our picture map to the places in another that show the same thing."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from .. import _core
from .._core import Context, Region, Transform
from .._problem.checks import Array
from .._problem.geometry import Box, corners, crop, widened

IDENTITY = Transform.shift(0, 0)
# The resampling filter reads this many pixels around a place. The same margin around a hole may
# hold its soft edge.
REACH = 2


class Sheet(NamedTuple):
    """The part of another picture that the renderer needs, in coordinates of its own."""

    pixels: Array
    source: Region
    transform: Transform  # from our picture to these pixels


class Warp(Protocol):
    """All that choosing and rendering a view ask of its geometry."""

    def nearest(self, points: Array) -> Array:
        """For each of our (n, 2) pixels, the nearest of theirs. It may lie outside the picture."""

    def covered(self, context: Context, region: Region, source: Region) -> Region:
        """The part of our region whose nearest pixels lie in their source."""

    def sheet(self, pixels: Array, source: Region, box: Box) -> Sheet:
        """What their picture shows under a box of ours, and up to twice REACH around it.

        A warp that is no homography resamples the pixels itself, and gives a plain shift.
        """


@dataclass(frozen=True, eq=False)
class Homography:
    """The warp of a single transform. It suits a flat scene, or a camera that only turns."""

    transform: Transform

    def nearest(self, points: Array) -> Array:
        return self.transform.nearest(points)

    def covered(self, context: Context, region: Region, source: Region) -> Region:
        return _core.covered(context, region, source, self.transform)

    def footprint(self, box: Box) -> Box:
        """Their box around a box of ours."""
        rows, columns = self.nearest(corners(box)).T.tolist()
        return min(rows), min(columns), max(rows) + 1, max(columns) + 1

    def sheet(self, pixels: Array, source: Region, box: Box) -> Sheet:
        window = widened(self.footprint(box), 2 * REACH, source.box)
        back = -window[0], -window[1]
        moved = Transform.shift(*back) @ self.transform
        return Sheet(crop(pixels, window), source.within(window).moved(*back), moved)

    def snapped(self, box: Box, tolerance: float) -> "Homography":
        """A shift by whole pixels, if one is that near all over the box, and else this warp."""
        moves = self.transform.positions(corners(box)) - corners(box)
        whole = np.rint(moves.mean(axis=0))
        if np.abs(moves - whole).max() < tolerance:
            return Homography(Transform.shift(*whole.tolist()))
        return self
