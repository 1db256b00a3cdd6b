"""What stands still while the scene changes: a logo, a watermark or a time stamp's frame.

An overlay has the same edges in every view, whatever lies beneath it (Dekel et al., 2017). So the
directions of the edges, in brightness and in saturation, are summed over the views. A frame is a
new view only if most of its scene has changed since the last one, so a long still shot has one
vote.
"""

import math
from collections.abc import Iterator

import numpy as np

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import frame_of, region_of, widened
from .._views.registration import level_within
from .appearance import grey_of, saturation_of

# Frames are reduced to at most this many pixels.
_PIXELS = 2_200_000
# This is the length of the steepest slope that `slopes_of` gives.
_FULL_SLOPE = 127
# Two frames are compared in squares of _CELL pixels. A square has texture if its slopes' mean
# square is over _TEXTURE, and is unchanged if it correlates with the other frame's by _UNCHANGED.
_CELL, _TEXTURE, _UNCHANGED = 16, 0.06, 0.5
# A frame is a new view if less than this share of the squares with texture is unchanged.
_MOST_UNCHANGED = 0.25
# With fewer views nothing can be told.
_LEAST_VIEWS = 3
# An edge is sure if its mean slope is over _SURE, and goes on while it is over _FAINT. Each grows
# by _CHANCE over the root of the number of views.
_SURE, _FAINT, _CHANCE = 0.4, 0.27, 0.45
# A sure edge has _SHORTEST pixels, and _SHORTEST_BY_CHANCE over the number of views. A faint one
# has half as many.
_SHORTEST, _SHORTEST_BY_CHANCE = 4, 60
# An overlay has at least _LEAST_SURE sure pixels, and edges within _GAP of the frame's height of
# each other are one overlay.
_LEAST_SURE, _GAP = 20, 0.012
# Its edges run in several directions: their weakest has this share of the strongest. A horizon
# that a pan leaves in its place has only one.
_LEAST_CROSSING = 0.15
# What covers more than this share of the frame is scenery.
_MOST_COVER = 0.2
# A row or column at the frame's edge is a bar if _BAR_SHARE of it never changes by _STEADY grey
# steps.
_BAR_SHARE, _STEADY = 0.7, 3
# An outline still encloses an area if it has breaches of twice this share of the frame's height.
_BREACH = 0.008
# Edges that are up to twice so many pixels apart are the sides of one stroke.
_STROKE = 3
# An area within edges is seen through if it varies this much, over the ground around the overlay,
# and is about as bright.
_SEEN_THROUGH = 0.88


def cannot_tell(what: object) -> str:
    return (
        f"cannot tell an overlay from the scene in {what}: that needs {_LEAST_VIEWS} or more "
        "views that differ all over, from a camera that moves or from several shots"
    )


class Overlay:
    """Is given the frames one by one."""

    def __init__(self) -> None:
        self.views, self._level = 0, 0
        self._slopes = self._sums = self._moments = self._textures = np.zeros(0)

    def _is_new(self, context: Context, slopes: Array, textures: Array) -> bool:
        products = _core.slope_products(context, slopes, self._slopes, _CELL)
        textured = np.maximum(textures, self._textures) > _TEXTURE
        unchanged = textured & (products > _UNCHANGED * np.sqrt(textures * self._textures))
        return bool(unchanged.sum() < _MOST_UNCHANGED * textured.sum())

    def add(self, context: Context, rgb: Array) -> None:
        self._level = level_within(frame_of(rgb), _PIXELS)
        rgb = _core.reduced(context, rgb, self._level) if self._level else rgb
        grey = grey_of(rgb)
        slopes = _core.slopes_of(context, grey)
        textures = _core.slope_products(context, slopes, slopes, _CELL)
        if not self.views:
            self._sums = np.zeros((2, *slopes.shape), np.int32)
            self._moments = np.zeros((2, *grey.shape))
        elif not self._is_new(context, slopes, textures):
            return
        self._slopes, self._textures = slopes, textures
        self._sums[0] += slopes
        self._sums[1] += _core.slopes_of(context, saturation_of(rgb))
        self._moments[0] += grey
        self._moments[1] += np.square(grey, dtype=np.uint16)
        self.views += 1

    def _deviations(self) -> Array:
        """Of each pixel among the views."""
        mean, square = self._moments / self.views
        return np.asarray(np.sqrt(np.maximum(square - mean**2, 0)))

    def _without_bars(self, strength: Array) -> None:
        """Clears the edges of a letterbox's bars. A logo that lies in a bar keeps its own."""
        steady = self._deviations() < _STEADY
        for lines, edges in (steady, strength), (steady.T, strength.T):
            is_bar = lines.mean(axis=1) > _BAR_SHARE
            for step in 1, -1:
                if width := int(is_bar[::step].argmin()):
                    edges[::step][max(0, width - 3) : width + 3] = 0

    def _outlines(self, sensitivity: float) -> Iterator[Region]:
        both = self._sums.astype(np.float32) / (_FULL_SLOPE * self.views)
        lengths = np.hypot(both[..., 0], both[..., 1])
        slopes = np.where((lengths[0] > lengths[1])[..., None], both[0], both[1])
        strength = lengths.max(axis=0) - _CHANCE / math.sqrt(self.views)
        self._without_bars(strength)
        strength *= 2 ** (sensitivity - 0.5)
        shortest = _SHORTEST + _SHORTEST_BY_CHANCE / self.views
        sure, faint = (
            Region.union([it for it in region_of(strength > least).parts() if it.area >= length])
            for least, length in ((_SURE, shortest), (_FAINT, shortest / 2))
        )
        edges = Region.union([part for part in faint.parts() if (part & sure).area])
        for group in edges.dilated(round(_GAP * len(strength))).parts():
            if (certain := group & sure).area >= _LEAST_SURE:
                some = slopes[tuple(certain.points().T)]
                weakest, strongest = np.linalg.eigvalsh(some.T @ some)
                if weakest > _LEAST_CROSSING * strongest:
                    yield group & faint

    def _solid(self, outline: Region, means: Array, deviations: Array) -> Region:
        """With the areas that it encloses, but for those in which the scene shows undimmed."""
        frame, reach = frame_of(deviations), 2 + round(_BREACH * len(deviations))
        closed = outline.dilated(reach)
        box = widened(closed.box, 2 * reach, frame)

        def usual(plane: Array, region: Region) -> float:
            return float(np.median(plane[tuple(region.points().T)])) if region.area else 0

        gaps = (Region(box) - closed).parts()
        ground = [gap for gap in gaps if widened(gap.box, 1, frame) != widened(gap.box, 1, box)]
        mean, deviation = (usual(plane, Region.union(ground)) for plane in (means, deviations))
        inner = [
            gap
            for gap in gaps
            if gap not in ground
            and (
                usual(deviations, gap) < _SEEN_THROUGH * deviation
                or abs(usual(means, gap) - mean) > deviation
            )
        ]
        solid = outline | Region.union(inner).dilated(reach)
        return solid.dilated(_STROKE).eroded(_STROKE, frame).within(frame)

    def found(self, context: Context, sensitivity: float) -> Region | None:
        """None if it cannot be told from the scene."""
        if self.views < _LEAST_VIEWS:
            return None
        means, deviations = self._moments[0] / self.views, self._deviations()
        region = Region.union(
            [self._solid(it, means, deviations) for it in self._outlines(sensitivity)]
        )
        if region.area > _MOST_COVER * deviations.size:
            return None
        return _core.enlarged_region(context, _core.within_reach(region, 1), self._level)
