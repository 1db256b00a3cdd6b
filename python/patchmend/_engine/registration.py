"""How one picture lies on another, and how their exposures differ.

A transform is a 3 by 3 matrix that takes our (row, column, 1) to theirs.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import _core
from .._checks import Array
from .._core import Luma, Region
from .encoding import level_scales
from .job import RANGE_SAMPLE, Box

IDENTITY = np.eye(3)
_FAR = 2**28  # pixels: outside any picture
_WHOLE_PIXELS, _WHOLE_SAMPLES = 140_000, 1500  # of a whole picture's finest level: more is slower
_WHOLE_FREEDOM = 0.02  # of its side: less holds a doubtful transform to a shift
_WIDEST_GAIN = 4
LOCAL_GAIN = 1.5  # how far that of a part may be from the whole picture's
# A misfit below the first needs no second opinion. Above the second, pictures do not show the same.
_GOOD, _MOST_MISFIT = 0.15, 0.5
LEAST_EVIDENCE = 10  # agreeing samples; fewer may be chance
# In levels. Contrast below this says little of a gain, which then follows the brightness.
_FAINT = 8


class Fit(NamedTuple):
    transform: Array
    misfit: float  # 0 if the pictures are equal or flat, and about 1 if unrelated
    evidence: float
    gain: float  # our contrast over theirs

    @property
    def holds(self) -> bool:
        return self.misfit < _MOST_MISFIT and self.evidence > LEAST_EVIDENCE


def shift(down: float, right: float) -> Array:
    return np.array([[1, 0, down], [0, 1, right], [0, 0, 1]], float)


def mapped(transform: Array, points: Array) -> Array:
    """Beyond the horizon they are far away."""
    y, x = points.T
    rows = [m[0] * y + m[1] * x + m[2] for m in transform]
    return np.asarray(np.stack(rows[:2], axis=1) / np.maximum(rows[2], 1e-9)[:, None])


def nearest(transform: Array, points: Array) -> Array:
    return np.floor(mapped(transform, points) + 0.5).clip(-_FAR, _FAR).astype(np.int32)


def corners(box: Box) -> Array:
    return np.array([(y, x) for y in (box[0], box[2] - 1) for x in (box[1], box[3] - 1)])


def to_core(transform: Array) -> _core.Transform:
    return _core.Transform(transform.ravel().tolist())


def _from_core(transform: _core.Transform) -> Array:
    return np.reshape(transform.matrix, (3, 3))


def level_within(box: Box, pixels: int) -> int:
    """The finest level at which the box has no more than so many."""
    return max(0, math.ceil(math.log((box[2] - box[0]) * (box[3] - box[1]) / pixels, 4)))


def octaves(transform: Array, box: Box) -> int:
    """How many times the transform doubles the box's size."""
    first, last = nearest(transform, corners(box)[[0, 3]]).tolist()
    return round(math.log2((1 + math.dist(first, last)) / (1 + math.dist(box[:2], box[2:]))))


def luma_weights(pixels: Array, known: Region, alpha: bool) -> list[float]:
    """For `Luma`: the mean of the colours, on a scale of about 255 levels."""
    colours = pixels.shape[2] - alpha
    if pixels.dtype == np.uint8:
        return [1 / colours] * colours + [0.0] * (alpha + 1)
    sample = pixels[tuple(known.sample(RANGE_SAMPLE // 4).T)]
    weights = np.array(level_scales(sample, alpha, False, True)[:colours]) / colours
    middle = np.sort(sample[:, :colours], axis=0)[len(sample) // 2]
    return [*weights.tolist(), *[0.0] * alpha, -float((weights * middle).sum())]


def whole_luma(
    context: _core.Context, pixels: Array, known: Region, box: Box, weights: Sequence[float]
) -> Luma:
    level = level_within(box, _WHOLE_PIXELS)
    return Luma(context, _core.Raster(pixels), known, box, level, weights, _WHOLE_SAMPLES)


def gains(expected: float = 1, factor: float = _WIDEST_GAIN) -> _core.GainRange:
    return _core.GainRange(expected / factor, expected * factor)


def judged(ours: Luma, theirs: Luma, transform: Array, bounds: _core.GainRange, level: int) -> Fit:
    """At `level`, or at the nearest other at which both show enough."""
    levels = sorted(range(ours.finest, ours.coarsest + 1), key=lambda other: abs(other - level))
    for other in levels:
        if (found := _core.compare(ours, theirs, to_core(transform), bounds, other)).seen:
            return Fit(transform, found.misfit, found.evidence, found.gain)
    return Fit(transform, math.inf, 0, 1)


def refined(
    ours: Luma, theirs: Luma, start: Array, bounds: _core.GainRange, freedom: float
) -> Array:
    return _from_core(_core.register_directly(ours, theirs, to_core(start), bounds, freedom))


def register(context: _core.Context, ours: Luma, theirs: Luma, guess: Array, side: int) -> Fit:
    """Of two whole pictures: from the guess, and if that is not good, also from their corners.

    `side` is the length of ours.
    """

    def fit_from(start: Array) -> Fit:
        found = refined(ours, theirs, start, gains(), _WHOLE_FREEDOM * side)
        return judged(ours, theirs, found, gains(), ours.finest + 1)

    fit = fit_from(guess)
    if fit.misfit > _GOOD and (start := _core.register_by_features(context, ours, theirs)):
        return max(fit, fit_from(_from_core(start)), key=lambda one: (one.holds, one.evidence))
    return fit


def even_gain(ours: Luma, theirs: Luma, fit: Fit) -> float:
    """Interpolation lowers their contrast a little, which would add up from frame to frame.

    So it is measured both ways.
    """
    back = judged(theirs, ours, np.linalg.inv(fit.transform), gains(), theirs.finest + 1)
    return math.sqrt(fit.gain / back.gain)


def exposure(ours: Array, theirs: Array, levels: Array, expected: float) -> tuple[Array, Array]:
    """By channel, the gain and the offset that take (n, C) pixels of theirs to ours.

    The gain is the ratio of the deviations, which noise and misalignment do not lower. `levels`
    is the factor from each channel to levels, and `expected` the whole picture's gain.
    """
    y, x = ((values.T * levels[:, None]).clip(-1e9, 1e9) for values in (ours, theirs))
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
    return gain, offset / levels
