"""The black bars beside a picture that does not fill its frame. They are no part of the scene.

They stand still while it moves, so neither may be filled from the other.
"""

import numpy as np

from .._core import Region
from .._problem.checks import Array
from .._problem.fill import CopiedPixels, Fill
from .._problem.geometry import Box
from .._problem.pixels import values_at
from .._problem.problem import Problem

# A row or column is judged by this many of its pixels.
_SAMPLES = 48
# A bar is no brighter than _BLACK grey steps, and a pixel is like it within _EVEN of them.
_BLACK, _EVEN = 24, 5
# A line belongs to a bar if this share of its known pixels is like it.
_IN_BAR = 0.9
# A bar ends sharply: within _EDGE lines comes one of which the share _IN_SCENE differs from it by
# more than _STEP grey steps. So a dark sky that brightens slowly is no bar.
_EDGE, _IN_SCENE, _STEP = 3, 0.5, 12
# A bar takes up at most this share of the frame, and at least _THINNEST lines.
_WIDEST, _THINNEST = 0.4, 2


def _brightness(problem: Problem, weights: list[float], side: int, lines: int) -> Array:
    """(lines, _SAMPLES) from the top, left, bottom or right inwards. NaN is not known."""
    axis, sizes = side % 2, problem.pixels.shape[:2]
    points = np.empty((lines, _SAMPLES, 2), np.int32)
    inwards = np.arange(lines)[:, None]
    points[..., axis] = inwards if side < 2 else sizes[axis] - 1 - inwards
    points[..., 1 - axis] = (np.arange(_SAMPLES) + 0.5) * sizes[1 - axis] / _SAMPLES
    known = problem.known.contains(flat := points.reshape(-1, 2))
    values = np.full(len(flat), np.nan)
    with np.errstate(all="ignore"):
        values[known] = (values_at(problem.pixels, flat[known]) * weights[:-1]).sum(axis=1)
    values += weights[-1] if problem.ycbcr else 0  # other weights end in a shift away from black
    return np.asarray(values.clip(-1e9, 1e9).reshape(lines, _SAMPLES))


def _thickness(problem: Problem, weights: list[float], side: int, before: int) -> int:
    """Of the bar along one side. `before` is the last frame's, which a dark scene does not end."""
    most = int(_WIDEST * problem.pixels.shape[side % 2])
    outer = _brightness(problem, weights, side, 1)
    outer = np.sort(outer[~np.isnan(outer)])
    if most < _THINNEST or not len(outer) or not abs(black := outer[len(outer) // 2]) <= _BLACK:
        return 0
    lines = _brightness(problem, weights, side, most + 1)
    known = (~np.isnan(lines)).sum(axis=1)
    alike = (np.abs(lines - black) <= _EVEN).sum(axis=1)
    end = int(np.argmax(alike < _IN_BAR * known))
    is_sharp = ((np.abs(lines - black) > _STEP).sum(axis=1) > _IN_SCENE * known)[
        end : end + _EDGE
    ].any()
    if end >= _THINNEST and known[end - 1] and is_sharp:
        return end
    return before if alike[:before].sum() > _IN_SCENE * known[:before].sum() else 0


def _box(frame: Box, side: int, thickness: int) -> Box:
    height, width = frame[2:]
    return (
        (0, 0, thickness, width),
        (0, 0, height, thickness),
        (height - thickness, 0, height, width),
        (0, width - thickness, height, width),
    )[side]


def _fill(problem: Problem, weights: list[float], bars: Region) -> Fill:
    """With copies of the bars' median pixel."""
    hole, places = problem.hole & bars, (problem.source & bars).sample(_SAMPLES)
    if not hole.area:
        return Fill()
    with np.errstate(all="ignore"):
        brightness = (values_at(problem.pixels, places) * weights[:-1]).sum(axis=1)
    origins = np.tile(
        places[np.argsort(brightness, kind="stable")[len(places) // 2]], (hole.area, 1)
    )
    return Fill(hole, (CopiedPixels(hole.points(), origins),))


class Letterbox:
    def __init__(self) -> None:
        self._thicknesses = [0] * 4

    def split(self, problem: Problem, weights: list[float]) -> tuple[Fill, Problem]:
        """A fill for what of the next frame's hole lies in bars, and the problem without them."""
        if problem.content not in (None, "photo"):
            return Fill(), problem
        self._thicknesses = [
            _thickness(problem, weights, *it) for it in enumerate(self._thicknesses)
        ]
        if not any(self._thicknesses):
            return Fill(), problem
        bars = Region.union(
            [Region(_box(problem.frame, *it)) for it in enumerate(self._thicknesses)]
        )
        if not 0 < (problem.source & bars).area < problem.source.area:
            return Fill(), problem
        return _fill(problem, weights, bars), problem.without(bars).changed(
            hole=problem.hole - bars
        )
