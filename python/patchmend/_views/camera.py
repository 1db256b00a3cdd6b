"""The camera from one frame to the next: how it has moved, or that there was a cut."""

from typing import Literal, Protocol

import numpy as np

from .. import _core
from .._core import LumaPyramid, Region, Transform
from .._problem.checks import Array
from .._problem.geometry import frame_of
from . import registration
from .registration import Fit
from .warp import IDENTITY

# "lost" is a frame of the same shot in which the camera's motion could not be found.
Link = Literal["followed", "lost", "cut"]

# A misfit below this, without evidence, means a picture with nothing in it to follow.
_FLAT = 0.5
# The camera stands still if that leaves less than this share of the best fit's deviation. A higher
# one would take a very slow pan for none.
_STILL = 0.98
# A cut has a misfit over _CUT, which has jumped by _JUMP since the last frame or comes with other
# colours.
_CUT, _JUMP = 0.7, 0.35
# Two frames have other colours if their cells' means differ by this share of their own spread.
_OTHER_COLOURS = 0.5
# For that, a frame has _GRID cells along each side, and a cell _GRID_SAMPLES pixels along each.
_GRID, _GRID_SAMPLES = 4, 16
# Values are clipped to this many grey steps, so that an outlier overflows nothing.
_FARTHEST = 1e9


class Seen(Protocol):
    """What is needed of a frame."""

    pixels: Array
    known: Region
    weights: list[float]  # of its channels in its brightness
    luma: LumaPyramid


def _mean_colours(frame: Seen, shared: Region) -> Array:
    """In grey steps, over a grid."""
    steps = (np.arange(_GRID * _GRID_SAMPLES) + 0.5) / (_GRID * _GRID_SAMPLES)
    sides = (steps * side for side in frame.pixels.shape[:2])
    points = np.stack(np.meshgrid(*sides, indexing="ij"), 2).astype(np.int32).reshape(-1, 2)
    seen = shared.contains(points)
    with np.errstate(over="ignore"):
        values = np.where(seen[:, None], frame.pixels[tuple(points.T)], 0) * frame.weights[:-1]
    values = values.clip(-_FARTHEST, _FARTHEST)
    return np.asarray(values.reshape(_GRID, _GRID_SAMPLES, _GRID, _GRID_SAMPLES, -1).mean((1, 3)))


def _has_other_colours(frame: Seen, before: Seen) -> bool:
    ours, theirs = (_mean_colours(it, frame.known & before.known) for it in (frame, before))
    return bool(np.abs(ours - theirs).mean() > _OTHER_COLOURS * ours.std(axis=(0, 1)).mean() + 2)


def _is_cut(frame: Seen, before: Seen, fit: Fit, last: Fit) -> bool:
    return fit.misfit >= _CUT and (
        fit.misfit > last.misfit + _JUMP or _has_other_colours(frame, before)
    )


def _camera_fit(context: _core.Context, frame: Seen, before: Seen, guess: Transform) -> Fit:
    """A large thing that passes can bend the fit, so a camera that stands still is tried too."""
    side, lumas = max(frame_of(frame.pixels)), (frame.luma, before.luma)
    fit = registration.register(context, *lumas, guess, side)
    still = registration.judged(*lumas, IDENTITY, registration.gains(), frame.luma.finest + 1)
    return still if still.holds and still.deviation < _STILL * fit.deviation else fit


class Camera:
    """Is given the frames of a clip in pairs, in their order."""

    def __init__(self) -> None:
        self.fit = Fit(IDENTITY, 0, 0, 1)  # of the last pair
        self.motion = IDENTITY  # from its later frame to its earlier one

    def link(self, context: _core.Context, frame: Seen, before: Seen) -> Link:
        last, fit = self.fit, _camera_fit(context, frame, before, self.motion)
        self.fit, self.motion = fit, IDENTITY
        if not fit.holds and not fit.misfit < _FLAT:
            return "cut" if _is_cut(frame, before, fit, last) else "lost"
        self.fit = fit = fit if fit.holds else fit._replace(transform=IDENTITY)
        self.motion = Transform(fit.transform.matrix / fit.transform.matrix[2, 2])
        return "followed"
