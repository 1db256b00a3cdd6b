"""Aligns a view once more on the ring around a hole, where it has to fit best."""

import math
from functools import partial

from .._core import Context, LumaPyramid, Raster
from .._problem.geometry import widened
from .._problem.problem import Problem
from . import registration
from .registration import Fit
from .ring import LEAST_WIDTH, SAMPLES, Ring
from .view import View
from .warp import Homography

# A ring is aligned at the finest level at which its box has no more than this many pixels.
_MOST_PIXELS = 60_000
# The ring's edge may move by this share of its side beyond a shift. More freedom follows a near
# surface, and bends on little evidence.
_FREEDOM = 0.01
# An alignment is taken only if it lowers the misfit to this share. A smaller gain may be noise.
_BETTER = 0.95
# A shift by whole pixels is preferred if it lies within this many pixels and fits as well.
_NEARLY_WHOLE = 0.4


class RingAligner:
    def __init__(
        self, context: Context, problem: Problem, ring: Ring, weights: list[float]
    ) -> None:
        """`weights` are those of the channels in the brightness."""
        self._context, self._problem, self._ring, self._weights = context, problem, ring, weights
        self._level = registration.level_within(ring.box, _MOST_PIXELS)
        self._ours: LumaPyramid | None = None  # it is made when the first view is aligned

    def _our_luma(self) -> LumaPyramid:
        ring, pixels = self._ring, Raster(self._problem.pixels)
        self._ours = self._ours or LumaPyramid(
            self._context, pixels, ring.region, ring.box, self._level, self._weights, SAMPLES
        )
        return self._ours

    def fit(self, view: View[Homography]) -> Fit:
        """The result is judged a level above the finest, where noise counts less."""
        box, start = self._ring.box, view.warp.transform
        window = widened(view.warp.footprint(box), LEAST_WIDTH, view.source.box)
        if window[0] >= window[2] or window[1] >= window[3]:
            return Fit(start, math.inf, 0, 1)
        level = max(0, self._level + registration.octaves(start, box))
        pixels, ours = Raster(view.pixels), self._our_luma()
        theirs = LumaPyramid(self._context, pixels, view.source, window, level, self._weights, 0)
        gains = registration.gains(view.gain, registration.LOCAL_GAIN)
        freedom = _FREEDOM * max(box[2] - box[0], box[3] - box[1])
        judge = partial(registration.judged, ours, theirs, bounds=gains, level=self._level)
        best = judge(start)
        moved = judge(registration.refined(ours, theirs, start, gains, freedom))
        if moved.holds and moved.misfit < _BETTER * best.misfit:
            best = moved
        whole = Homography(best.transform).snapped(self._problem.hole.box, _NEARLY_WHOLE).transform
        plain = whole is not best.transform and judge(whole).misfit <= best.misfit
        return judge(whole if plain else best.transform, level=self._level + 1)
