"""The lines that a fill is to carry: edges that run through its hole, and those that are drawn."""

from typing import NamedTuple

import numpy as np

from ... import _core
from ..._core import Context, LumaPyramid
from ..._problem.checks import Array
from ..._problem.geometry import widened
from ..._problem.problem import Problem
from ..._problem.steering import in_steps
from ..._views.registration import luma_weights

# Edges are followed for up to this many pixels of their level around the hole.
_MARGIN = 80
# An edge's confidence is the logistic function of its `features` times one of these rows. The first
# is for an edge that shows on both sides, and the second for one that leaves the picture. They were
# fitted by tools/fit_edges.py to whether the hidden edge was really there.
_WEIGHTS = np.array(
    [
        [-1.59, 0.96, 0.71, -1.07, -1.45, -0.2, -0.33, -0.06, -0.69, -0.2, 0.46],
        [0.08, 0.11, 1.38, -1.27, -1.0, -0.8, -0.56, -0.19, -2.18, -0.2, 0.56],
    ]
)
# These are some columns of the evidence.
_SHORTER, _HIDDEN, _RISE, _ROUGHNESS = 0, 2, 4, 8
# This is added to each piece of evidence before its logarithm is taken.
_TRACES = np.array([4, 0, 4, 0.1, 0, 0.3, 0.1, 1, 0.03, 0.2])
# An edge is used from the first confidence on, and fully from the second. They can be low, since a
# line is carried only where the picture has a piece that shows it. Lower ones invent lines in
# texture.
_LEAST, _SURE = 0.15, 0.45
# An edge is worth its share of that, times its hidden length and the root of its rise. One of less
# worth than this is not worth its time: the seams carry a short edge, and nobody misses a faint
# one.
_LEAST_WORTH = 200
# At most this many are carried through one wide hole.
MOST_LINES = 24
# One that comes within this many pixels of its level of a drawn line gives way to that.
_BESIDE_DRAWN = 5


class Bounds(NamedTuple):
    """On the edges that are used, in the terms of `EdgeEvidence`."""

    least_hidden: int = 0
    least_confidence: float = 0
    most_roughness: float = np.inf


_NONE = Bounds()


class Line(NamedTuple):
    points: Array  # (n, 2) rows and columns
    confidence: float
    is_drawn: bool

    def from_corner(self, top: int, left: int) -> _core.Line:
        return _core.Line(self.points - (top, left), self.confidence, self.is_drawn)


def features(evidence: Array) -> Array:
    """From rows of `EdgeEvidence`. The first is a constant."""
    return np.column_stack([np.ones(len(evidence)), np.log(evidence + _TRACES)])


def brightness(context: Context, problem: Problem, level: int) -> LumaPyramid:
    """Around the hole, at that level."""
    window = widened(problem.hole.box, _MARGIN << level, problem.frame)
    weights = luma_weights(
        problem.pixels, problem.known.within(window), problem.alpha, problem.ycbcr
    )
    return LumaPyramid(
        context, _core.Raster(problem.pixels), problem.known, window, level, weights, 0
    )


def _gives_way(problem: Problem, line: Line, level: int) -> bool:
    """Whether the user has said otherwise where the edge runs."""
    steering, places = problem.steering, np.rint(line.points).astype(np.int32)
    hidden = places[problem.hole.contains(places)]
    if steering.guess and len(hidden) and steering.guess.at(hidden, 1)[1].mean() > 0.2:
        return True
    apart = (
        np.abs(in_steps(it, 4 << level)[:, None] - places).max(axis=2).min()
        for it in steering.lines
    )
    return any(it < _BESIDE_DRAWN << level for it in apart)


def drawn(problem: Problem) -> list[Line]:
    return [Line(points, 1, True) for points in problem.steering.lines]


def found(context: Context, problem: Problem, level: int, bounds: Bounds = _NONE) -> list[Line]:
    """Those of the most worth first."""
    luma = brightness(context, problem, level)
    edges, evidence = _core.find_edges(
        context, luma, problem.hole, problem.frame, bounds.least_hidden
    )
    odds = (features(evidence) * _WEIGHTS[(evidence[:, _SHORTER] == 0).astype(int)]).sum(axis=1)
    # Rounding keeps the result the same where the last bit of a logarithm is not.
    confidences = (1 / (1 + np.exp(-odds))).round(3)
    is_fit = (confidences > bounds.least_confidence) & (
        evidence[:, _ROUGHNESS] < bounds.most_roughness
    )
    shares = is_fit * ((confidences - _LEAST) / (_SURE - _LEAST)).clip(0, 1)
    worths = shares * evidence[:, _HIDDEN] * np.sqrt(evidence[:, _RISE])
    order = (k for k in np.argsort(-worths, kind="stable") if worths[k] > _LEAST_WORTH)
    lines = (Line(edges[k], shares[k], False) for k in order)
    return [it for it in lines if not (problem.steering and _gives_way(problem, it, level))]
