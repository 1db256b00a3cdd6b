"""How one picture lies on another. A transform takes our places to theirs."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import _core
from .._core import LumaPyramid, Region, Transform
from .._guide.encoding import RGB_OF_YCBCR, scales_of
from .._problem.checks import Array
from .._problem.geometry import Box, corners, frame_of
from .._problem.pixels import values_at
from .._problem.problem import RANGE_SAMPLE

# A whole picture is registered at the finest level that has no more than _WHOLE_PIXELS, by
# _WHOLE_SAMPLES of them. More of either is more exact, and takes longer.
_WHOLE_PIXELS, _WHOLE_SAMPLES = 140_000, 1500
# Its edge may move by this share of its side beyond a shift. Less freedom holds a doubtful
# transform to a shift.
_WHOLE_FREEDOM = 0.02
# The contrast of two pictures may differ by up to this factor.
_WIDEST_GAIN = 4
# The gain of a part may differ from the whole picture's by up to this factor.
LOCAL_GAIN = 1.5
# A fit with a misfit below this is good enough that no corners are matched for a second opinion.
_GOOD = 0.15
# Matched corners are good to a few pixels, so their refinement starts this many levels above the
# finest. A coarser level has so few samples that one thing that has moved can lead it astray.
_CORNER_LEVELS = 2
# Two pictures show the same if the misfit is below _MOST_MISFIT and more than _LEAST_EVIDENCE
# samples agree. Fewer may agree by chance.
_MOST_MISFIT, _LEAST_EVIDENCE = 0.5, 10


class Fit(NamedTuple):
    transform: Transform
    misfit: float  # 0 if the pictures are equal or flat, and about 1 if unrelated
    evidence: float
    gain: float  # our contrast over theirs
    brightness: tuple[float, float] = 0, 0  # our mean and theirs, where the two agree
    deviation: float = math.inf  # of the brightness, which a few things that move do not raise

    @property
    def holds(self) -> bool:
        return self.misfit < _MOST_MISFIT and self.evidence > _LEAST_EVIDENCE


def level_within(box: Box, pixels: int) -> int:
    """The finest level at which the box has no more than so many."""
    return max(0, math.ceil(math.log((box[2] - box[0]) * (box[3] - box[1]) / pixels, 4)))


def octaves(transform: Transform, box: Box) -> int:
    """How many times the transform doubles the box's size."""
    first, last = transform.nearest(corners(box)[[0, 3]]).tolist()
    return round(math.log2((1 + math.dist(first, last)) / (1 + math.dist(box[:2], box[2:]))))


def luma_weights(pixels: Array, known: Region, alpha: bool, ycbcr: bool = False) -> list[float]:
    """For `LumaPyramid`: the mean of the colours, on a scale of about 255 grey steps."""
    colours = pixels.shape[2] - alpha
    if ycbcr:
        *of_colours, constant = RGB_OF_YCBCR.mean(axis=0).tolist()
        return (
            [it * 256.0 ** (1 - pixels.itemsize) for it in of_colours] + [0.0] * alpha + [constant]
        )
    if pixels.dtype == np.uint8 or not known.area:
        return [1 / colours] * colours + [0.0] * (alpha + 1)
    sample = values_at(pixels, known.sample(RANGE_SAMPLE // 4))
    weights = np.array(scales_of(sample, alpha, False, True)[:colours]) / colours
    middle = np.sort(sample[:, :colours], axis=0)[len(sample) // 2]
    return [*weights.tolist(), *[0.0] * alpha, -float((weights * middle).sum())]


def whole_luma(
    context: _core.Context, pixels: Array, known: Region, weights: Sequence[float]
) -> LumaPyramid:
    level = level_within(box := frame_of(pixels), _WHOLE_PIXELS)
    return LumaPyramid(context, _core.Raster(pixels), known, box, level, weights, _WHOLE_SAMPLES)


def gains(expected: float = 1, factor: float = _WIDEST_GAIN) -> _core.GainRange:
    return _core.GainRange(expected / factor, expected * factor)


def judged(
    ours: LumaPyramid,
    theirs: LumaPyramid,
    transform: Transform,
    bounds: _core.GainRange,
    level: int,
) -> Fit:
    """At `level`, or at the nearest other at which both show enough."""
    levels = sorted(range(ours.finest, ours.coarsest + 1), key=lambda other: abs(other - level))
    for other in levels:
        if (found := _core.compare(ours, theirs, transform, bounds, other)).seen:
            means = found.brightness, found.their_brightness
            return Fit(transform, found.misfit, found.evidence, found.gain, means, found.deviation)
    return Fit(transform, math.inf, 0, 1)


def refined(
    ours: LumaPyramid,
    theirs: LumaPyramid,
    start: Transform,
    bounds: _core.GainRange,
    freedom: float,
) -> Transform:
    return _core.register_directly(ours, theirs, start, bounds, freedom, ours.coarsest)


def register(
    context: _core.Context, ours: LumaPyramid, theirs: LumaPyramid, guess: Transform, side: int
) -> Fit:
    """Of two whole pictures: from the guess, and if that is not good, also from their corners.

    `side` is the length of ours.
    """

    def fit_from(start: Transform, level: int) -> Fit:
        found = _core.register_directly(ours, theirs, start, gains(), _WHOLE_FREEDOM * side, level)
        return judged(ours, theirs, found, gains(), ours.finest + 1)

    fit = fit_from(guess, ours.coarsest)
    if fit.misfit > _GOOD and (start := _core.register_by_features(context, ours, theirs)):
        second = fit_from(start, ours.finest + _CORNER_LEVELS)
        return max(fit, second, key=lambda one: (one.holds, one.evidence))
    return fit


def even_gain(ours: LumaPyramid, theirs: LumaPyramid, fit: Fit) -> float:
    """Interpolation lowers their contrast a little, which would add up from frame to frame.

    So it is measured both ways.
    """
    back = judged(theirs, ours, fit.transform.inverse(), gains(), theirs.finest + 1)
    return math.sqrt(fit.gain / back.gain)
