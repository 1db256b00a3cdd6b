"""The odds that a line of lettering is a caption, and no part of the scene.

They are a weighted sum of features. tools/fit_captions.py fits the weights, and the numbers within
the features only centre them on a usual caption.
"""

import math
from collections.abc import Sequence

import numpy as np

from .._core import Lettering, Region
from .._problem.geometry import frame_of, widened
from .lettering import Edges, Frame, values_in

_WEIGHTS = {
    "constant": -10.47,
    "signs": 0.96,
    "length": 1.23,
    "raggedness": -4.67,
    "baseline": 5.2,
    "odd height": -3.61,
    "odd density": -1.75,
    "odd directions": -1.97,
    "thickness": -12.9,
    "brightness": 1.84,
    "uneven brightness": -2.8,
    "uneven tint": 1.14,
    "contrast": 1.73,
    "least contrast": 1.28,
    "ink change": -4.19,
    "ground change": 1.68,
    "both change": 0.75,
    "clutter": -1.51,
    "off centre": -0.6,
    "long and off centre": -0.94,
    "odd row": -7.35,
}


def _shape(line: Lettering, frame: Frame, edges: Edges) -> dict[str, float]:
    (top, left, bottom, right), height, own = line.strokes.box, line.height, line.strokes
    rows = np.bincount(own.points()[:, 0] - top + 2, minlength=bottom - top + 4)
    jumps = (rows[2:] - rows[:-2]) / rows.max()
    return {
        "signs": math.log(line.signs),
        "length": math.log((right - left) / height),
        "raggedness": math.log((bottom - top) / height),
        "baseline": jumps.max() - jumps.min(),
        "odd height": abs(math.log(height / min(frame.grey.shape) / 0.04)),
        "odd density": abs(math.log(own.area / ((right - left) * height) / 0.33)),
        "odd directions": 10 * abs(edges.upright - 0.56),
        "thickness": math.log1p(own.eroded(1, frame_of(frame.grey)).area / own.area),
    }


def _ink(line: Lettering, frame: Frame, edges: Edges) -> dict[str, float]:
    greys, colours = (values_in(it, line.strokes) for it in (frame.grey, frame.rgb))
    middle, high, highest = np.quantile(greys, (0.5, 0.75, 0.9))
    tints = (colours - colours.mean(axis=1, keepdims=True))[greys >= middle]
    weakest, usual = np.quantile(edges.steps(frame.grey), (0.1, 0.5)).clip(0)
    return {
        "brightness": high / 50 - 4,
        "uneven brightness": math.log1p(highest - middle),
        "uneven tint": math.log1p(tints.std(axis=0).max()),
        "contrast": math.log(5 + usual),
        "least contrast": math.log(5 + weakest),
    }


def features(
    line: Lettering, strokes: Region, frames: Sequence[Frame], anywhere: bool
) -> dict[str, float]:
    """Unless it may be `anywhere`, a caption is centred, and low in the frame or at its top."""
    (top, left, bottom, right), first, last = line.strokes.box, frames[0].grey, frames[-1].grey
    edges = Edges.of(line.strokes, last)
    ink_change, ground_change = (
        math.log1p(np.abs(last.take(it).astype(np.int16) - first.take(it)).mean())
        for it in (edges.inner, edges.outer)
    )
    around = strokes.within(widened(line.strokes.box, round(line.height), frame_of(last)))
    off_centre = math.log(0.02 + (0 if anywhere else abs((left + right) / last.shape[1] - 1)))
    row = 1 if anywhere else (top + bottom) / 2 / len(last)
    return {
        "constant": 1,
        **_shape(line, frames[-1], edges),
        **_ink(line, frames[-1], edges),
        "ink change": ink_change,
        "ground change": ground_change,
        "both change": ink_change * ground_change,
        "clutter": math.log(around.area / line.strokes.area),
        "off centre": off_centre,
        "long and off centre": math.log(line.signs) * off_centre / 3,
        "odd row": 4 * min(max(0.75 - row, 0), max(row - 0.2, 0) + 0.1),
    }


def odds(line: Lettering, strokes: Region, frames: Sequence[Frame], anywhere: bool) -> float:
    """As their logarithm."""
    found = features(line, strokes, frames, anywhere)
    return sum(weight * found[name] for name, weight in _WEIGHTS.items())
