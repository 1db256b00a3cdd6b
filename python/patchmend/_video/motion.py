"""The camera's motion from frame to frame, the cuts, and the things that move by themselves."""

import numpy as np

from .. import _core
from .._core import LumaPyramid, Region
from .._problem.checks import Array
from .._problem.geometry import frame_of
from .._views import registration
from .._views.registration import Fit
from .._views.warp import IDENTITY
from .frame import Frame

# A misfit below this, without evidence, means a picture with nothing in it to follow.
_FLAT = 0.5
# A cut has a misfit over _CUT, which has jumped by _JUMP since the last frame or comes with other
# colours.
_CUT, _JUMP = 0.7, 0.35
# Two frames have other colours if their cells' means differ by this share of their own spread.
_OTHER_COLOURS = 0.5
# For that, a frame has _GRID cells along each side, and a cell _GRID_SAMPLES pixels along each.
_GRID, _GRID_SAMPLES = 4, 16
# Values are clipped to this many grey steps, so that an outlier overflows nothing.
_FARTHEST = 1e9
# What has moved is widened by this share of the frame's side. More also covers the inside of
# larger things.
_AROUND_MOVING = 0.012


def _mean_colours(frame: Frame, shared: Region) -> Array:
    """In grey steps, over a grid."""
    steps = (np.arange(_GRID * _GRID_SAMPLES) + 0.5) / (_GRID * _GRID_SAMPLES)
    sides = (steps * side for side in frame.pixels.shape[:2])
    points = np.stack(np.meshgrid(*sides, indexing="ij"), 2).astype(np.int32).reshape(-1, 2)
    seen = shared.contains(points)
    with np.errstate(over="ignore"):
        values = np.where(seen[:, None], frame.pixels[tuple(points.T)], 0) * frame.weights[:-1]
    values = values.clip(-_FARTHEST, _FARTHEST)
    return np.asarray(values.reshape(_GRID, _GRID_SAMPLES, _GRID, _GRID_SAMPLES, -1).mean((1, 3)))


def _has_other_colours(frame: Frame, before: Frame) -> bool:
    ours, theirs = (_mean_colours(it, frame.known & before.known) for it in (frame, before))
    return bool(np.abs(ours - theirs).mean() > _OTHER_COLOURS * ours.std(axis=(0, 1)).mean() + 2)


class Tracker:
    def __init__(self) -> None:
        self._last: tuple[Frame, LumaPyramid, Fit] | None = None
        self._before: Frame | None = None

    def follow(self, context: _core.Context, frame: Frame) -> None:
        """Link a new frame to the last. No other frame is changed."""
        box = frame_of(frame.pixels)
        luma = registration.whole_luma(context, frame.pixels, frame.known, frame.weights)
        fit = Fit(IDENTITY, 0, 0, 1)
        if self._last:
            before, theirs, last = self._last
            fit = registration.register(context, luma, theirs, before.motion, max(box))
            if fit.holds or fit.misfit < _FLAT:
                fit = fit if fit.holds else fit._replace(transform=IDENTITY)
                matrix = fit.transform.matrix
                frame.link, frame.motion = "followed", _core.Transform(matrix / matrix[2, 2])
                scale = before.weights[0] / frame.weights[0]
                frame.gain = scale * registration.even_gain(luma, theirs, fit)
                level = min(luma.finest + 1, luma.coarsest)
                moved = _core.changed(luma, theirs, frame.motion, registration.gains(), level)
                frame.moving = moved.dilated(int(_AROUND_MOVING * max(box)) + (1 << level))
            elif fit.misfit < _CUT or not (
                fit.misfit > last.misfit + _JUMP or _has_other_colours(frame, before)
            ):
                frame.link = "lost"
            self._before = before
        self._last = frame, luma, fit

    def settle(self, frame: Frame) -> Frame:
        """What moves between the frame that was last followed and the one before is no source."""
        if frame.moving.area and self._before:
            frame.core -= frame.moving
            self._before.core -= frame.moving
            self._before.moving |= frame.moving
        return frame
