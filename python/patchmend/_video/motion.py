"""The camera's motion from frame to frame, the cuts, and the things that move by themselves."""

import numpy as np

from .. import _core
from .._checks import Array
from .._core import Luma, Region
from .._engine import registration
from .._engine.atlas import frame_of
from .._engine.registration import IDENTITY, Fit, to_core
from .clip import Frame

_FLAT = 0.5  # a lower misfit without evidence is a picture with nothing in it to follow
# A cut has a misfit over the first, which has jumped by the second or comes with other colours.
_CUT, _JUMP = 0.7, 0.35
_OTHER_COLOURS = 0.5  # a change in 4 by 4 mean colours, over their spread
_GRID, _GRID_SAMPLES = 4, 16  # cells along a side, and pixels along a cell's
_FARTHEST = 1e9  # levels, so that an outlier overflows nothing
_AROUND_MOVING = 0.012  # of the frame's side: more also covers the inside of larger things


def _mean_colours(frame: Frame, shared: Region) -> Array:
    """In levels, over a grid."""
    steps = (np.arange(_GRID * _GRID_SAMPLES) + 0.5) / (_GRID * _GRID_SAMPLES)
    sides = (steps * side for side in frame.pixels.shape[:2])
    points = np.stack(np.meshgrid(*sides, indexing="ij"), 2).astype(np.int32).reshape(-1, 2)
    seen = _core.coverage(points, [shared], IDENTITY[None])[0]
    with np.errstate(over="ignore"):
        values = np.where(seen[:, None], frame.pixels[tuple(points.T)], 0) * frame.weights[:-1]
    values = values.clip(-_FARTHEST, _FARTHEST)
    return np.asarray(values.reshape(_GRID, _GRID_SAMPLES, _GRID, _GRID_SAMPLES, -1).mean((1, 3)))


def _has_other_colours(frame: Frame, before: Frame) -> bool:
    ours, theirs = (_mean_colours(it, frame.known & before.known) for it in (frame, before))
    return bool(np.abs(ours - theirs).mean() > _OTHER_COLOURS * ours.std(axis=(0, 1)).mean() + 2)


class Tracker:
    def __init__(self) -> None:
        self._last: tuple[Frame, Luma, Fit] | None = None
        self._before: Frame | None = None

    def follow(self, context: _core.Context, frame: Frame) -> None:
        """Link a new frame to the last. No other frame is changed."""
        box = frame_of(frame.pixels)
        luma = registration.whole_luma(context, frame.pixels, frame.known, box, frame.weights)
        fit = Fit(IDENTITY, 0, 0, 1)
        if self._last:
            before, theirs, last = self._last
            fit = registration.register(context, luma, theirs, before.motion, max(box))
            if fit.holds or fit.misfit < _FLAT:
                fit = fit if fit.holds else fit._replace(transform=IDENTITY)
                frame.link, frame.motion = "followed", fit.transform / fit.transform[2, 2]
                scale = before.weights[0] / frame.weights[0]
                frame.gain = scale * registration.even_gain(luma, theirs, fit)
                level = min(luma.finest + 1, luma.coarsest)
                moved = _core.changed(
                    luma, theirs, to_core(frame.motion), registration.gains(), level
                )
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
