"""From frame to frame: the camera's motion, the cuts, the fades, and the flow around the holes."""

import numpy as np

from .. import _core
from .._core import Region
from .._problem.checks import Array
from .._problem.geometry import frame_of
from .._views import registration
from .._views.registration import Fit
from .._views.warp import IDENTITY
from .frame import Frame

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


def _fade(frame: Frame, before: Frame, fit: Fit) -> float:
    """The factor by which a fade to or from black or white has changed the contrast.

    Contrast alone also changes with the blur of motion, and such errors would add up from frame to
    frame. So only as much counts as the brightness confirms.
    """
    scale = before.weights[0] / frame.weights[0]
    contrast = scale * registration.even_gain(frame.luma, before.luma, fit)
    ours = scale * (fit.brightness[0] - frame.weights[-1])
    theirs = fit.brightness[1] - before.weights[-1]
    ratios = [(ours - end) / (theirs - end) for end in (0, 255) if abs(theirs - end) > 1]
    confirmed = [sorted([1, contrast, ratio])[1] for ratio in ratios]
    return float(min(confirmed, key=lambda gain: abs(gain - contrast)))


def _is_cut(frame: Frame, before: Frame, fit: Fit, last: Fit) -> bool:
    return fit.misfit >= _CUT and (
        fit.misfit > last.misfit + _JUMP or _has_other_colours(frame, before)
    )


def _camera_fit(context: _core.Context, frame: Frame, before: Frame) -> Fit:
    """A large thing that passes can bend the fit, so a camera that stands still is tried too."""
    side, lumas = max(frame_of(frame.pixels)), (frame.luma, before.luma)
    fit = registration.register(context, *lumas, before.backward.camera, side)
    still = registration.judged(*lumas, IDENTITY, registration.gains(), frame.luma.finest + 1)
    return still if still.holds and still.deviation < _STILL * fit.deviation else fit


def _link(context: _core.Context, frame: Frame, before: Frame, last: Fit) -> Fit:
    fit, camera = _camera_fit(context, frame, before), IDENTITY
    if fit.holds or fit.misfit < _FLAT:
        fit = fit if fit.holds else fit._replace(transform=IDENTITY)
        camera = _core.Transform(fit.transform.matrix / fit.transform.matrix[2, 2])
        frame.link, frame.gain = "followed", _fade(frame, before, fit)
    elif _is_cut(frame, before, fit, last):
        return fit
    else:
        frame.link = "lost"
    frame.neighbour = _core.Neighbour(before.luma, camera, -1)
    before.neighbour = before.neighbour or _core.Neighbour(frame.luma, camera.inverse(), 1)
    window = frame.flow_window(frame.hole | before.hole)
    gain = frame.gain * frame.weights[0] / before.weights[0]
    frame.backward, frame.forward = _core.dense_flows(
        context, frame.luma, before.luma, camera, gain, window, before.backward
    )
    return fit


class Tracker:
    def __init__(self) -> None:
        self._before: Frame | None = None
        self._fit = Fit(IDENTITY, 0, 0, 1)

    def follow(self, context: _core.Context, frame: Frame) -> None:
        """Link a new frame to the last. That one is changed only if it begins a shot."""
        frame.luma = registration.whole_luma(context, frame.pixels, frame.known, frame.weights)
        if self._before:
            self._fit = _link(context, frame, self._before, self._fit)
        self._before = frame
