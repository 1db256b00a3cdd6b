"""Brings a view to the exposure and the white balance that the ring around a hole has."""

import numpy as np

from .._guide.encoding import channel_scales
from .._problem.checks import Array
from .._problem.pixels import values_at
from .._problem.problem import Problem
from .registration import LOCAL_GAIN
from .ring import SAMPLES, Ring
from .selection import ViewPiece

# Contrast below this many grey steps says little about a gain, which then follows the brightness.
_FAINT = 8
# A view is left as it is if its gain is within this of 1, and its offset under one grey step.
_SAME_GAIN = 0.005


def exposure(ours: Array, theirs: Array, scales: Array, expected: float) -> tuple[Array, Array]:
    """By channel, the gain and the offset that take (n, C) pixels of theirs to ours.

    The gain is the ratio of the deviations, which noise and misalignment do not lower. `scales`
    take each channel to grey steps, and `expected` is the whole picture's gain.
    """
    y, x = ((values.T * scales[:, None]).clip(-1e9, 1e9) for values in (ours, theirs))
    for last in (False, True):
        mean_y, mean_x = y.mean(axis=1), x.mean(axis=1)
        lit = (y.min(axis=1) >= 0) & (x.min(axis=1) >= 0)
        ratio = np.where(lit, (np.abs(mean_y) + 1) / (np.abs(mean_x) + 1), 1)
        gain = np.sqrt((y.var(axis=1) + (_FAINT * ratio) ** 2) / (x.var(axis=1) + _FAINT**2))
        gain = gain.clip(expected / LOCAL_GAIN, expected * LOCAL_GAIN)
        offset = mean_y - gain * mean_x
        if not last:
            errors = np.abs(y - gain[:, None] * x - offset[:, None]).sum(axis=0)
            usual = errors <= 3 * np.median(errors)
            y, x = y[:, usual], x[:, usual]
    return gain, offset / scales


def _exposed(pixels: Array, gain: Array, offset: Array) -> Array:
    if pixels.dtype.kind == "f":
        with np.errstate(all="ignore"):
            limit = np.finfo(pixels.dtype).max
            return np.asarray((pixels * gain + offset).clip(-limit, limit), pixels.dtype)
    limits, real = np.iinfo(pixels.dtype), np.result_type(pixels, np.float32)
    rows = pixels.reshape(len(pixels), -1)  # a long last axis is several times as fast
    values = rows * np.tile(gain, pixels.shape[1]).astype(real)
    values += np.tile(offset, pixels.shape[1]).astype(real)
    np.rint(values.clip(limits.min, limits.max, out=values), out=values)
    return np.asarray(values.astype(pixels.dtype).reshape(pixels.shape))


class ExposureMatcher:
    def __init__(self, problem: Problem, ring: Ring) -> None:
        """Only source is compared, since the match takes its colours into the hole."""
        self._problem = problem
        self._points = (ring.region & problem.source).sample(2 * SAMPLES)
        self.scales = np.array(
            channel_scales(problem.changed(source=problem.known), from_black=True)
        )

    def _line(self, piece: ViewPiece) -> tuple[Array, Array]:
        """By channel, the gain and the offset from the piece's view to our picture."""
        view, colours = piece.view, slice(self._problem.colours)
        places = piece.warp.nearest(self._points)
        gain, offset = np.ones_like(self.scales), np.zeros_like(self.scales)
        if (shown := view.source.contains(places)).any():
            ours = values_at(self._problem.pixels, self._points[shown])[:, colours]
            theirs = values_at(view.pixels, places[shown])[:, colours]
            gain[colours], offset[colours] = exposure(ours, theirs, self.scales[colours], view.gain)
        return gain, offset

    def matched(self, piece: ViewPiece, pixels: Array) -> Array:
        """Some (H, W, C) pixels of the piece's view, as our picture would show them."""
        gain, offset = self._line(piece)
        if np.abs(gain - 1).max() < _SAME_GAIN and np.abs(offset * self.scales).max() < 1:
            return pixels
        return _exposed(pixels, gain, offset)
