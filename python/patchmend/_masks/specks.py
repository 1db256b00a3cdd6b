"""Dust, hairs and scratches on a scan.

Each small light or dark detail gets the odds of being dirt, from how it differs from the picture
around it. Dirt is sharper than the picture, has no colour, and lies alone. Where sure specks of one
shade lie all over the picture, doubtful ones that look like them are taken too.
"""

import math
from collections.abc import Iterator

import numpy as np

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import NOTHING, region_of
from . import speck_odds
from .appearance import grey_of
from .options import SHADES, Shade
from .speck_odds import Candidates

# A level of the pyramid shows specks up to _WIDEST pixels wide, against medians of _MEDIAN_RADIUS.
# At the full size, medians of _FINE_RADIUS also show the hairs that lie on texture.
_WIDEST, _MEDIAN_RADIUS, _FINE_RADIUS = 12, 8, 2
# By default a speck is at most this share of the picture's longer side wide.
_USUAL_SIZE = 1 / 128
# A speck has these log odds at the usual sensitivity, whose whole range moves them by so much.
_LEAST_ODDS, _ODDS_RANGE = -0.2, 8
# A large false find does more harm, so odds fall by _CAUTION * log(area / _SMALL_AREA) above that
# area.
_CAUTION, _SMALL_AREA = 0.7, 30
# A hair breaks up where it crosses texture. So a fine candidate gains _CONTINUATION_ODDS within
# _CONTINUATION_REACH pixels of what has been found, and that is tried _CONTINUATIONS times.
_CONTINUATION_ODDS, _CONTINUATION_REACH, _CONTINUATIONS = 2, 8, 2
# Lettering has strokes within _STROKE_RADIUS pixels that stand out by _INK grey steps. A row of it
# has _FEWEST_SIGNS within _SIGN_HEIGHTS pixels, and is less than _RAGGED times as high as they are.
_STROKE_RADIUS, _INK, _FEWEST_SIGNS, _SIGN_HEIGHTS, _RAGGED = 3, 50, 6, (5, 80), 1.8
# Its strokes fill at least this share of the box around it.
_DENSE = 0.17
# The mask reaches this many pixels of its level beyond a speck's visible edge.
_MARGIN = 1


def usual_size(pixels: Array) -> float:
    return float(max(_WIDEST, _USUAL_SIZE * max(pixels.shape[:2])))


def _levels_for(size: float, pixels: Array) -> int:
    """How many are needed to see specks that are so wide."""
    return 1 + max(0, round(math.log2(min(size, max(pixels.shape[:2])) / _WIDEST)))


def candidates(context: Context, rgb: Array, size: float, shade: Shade) -> Iterator[Candidates]:
    for level in range(_levels_for(size, rgb)):
        rgb = _core.reduced(context, rgb, 1) if level else rgb
        grey = grey_of(rgb)
        for radius in [_MEDIAN_RADIUS] + [_FINE_RADIUS] * (level == 0):
            ground = _core.medians(context, grey, radius)
            for dark in SHADES[shade]:
                found = _core.SpeckCandidates(context, rgb, grey, ground, dark)
                yield Candidates(found, grey.shape, level, dark, radius == _FINE_RADIUS)


def _lettering(context: Context, grey: Array, dark: bool) -> Region:
    """Rows of small signs, which are spared whatever each of them looks like."""
    grey = ~grey if dark else grey
    strokes = region_of(grey - _core.opened(context, grey, _STROKE_RADIUS) > _INK)
    rows = []
    for line in _core.lines_of_lettering(context, strokes, *_SIGN_HEIGHTS):
        top, left, bottom, right = box = line.strokes.box
        is_dense = line.strokes.area > _DENSE * (bottom - top) * (right - left)
        if line.signs >= _FEWEST_SIGNS and bottom - top < _RAGGED * line.height and is_dense:
            rows.append(Region(box).dilated(round(line.height / 2)))
    return Region.union(rows)


def _beside(it: Candidates, found: Region) -> Array:
    peaks = np.column_stack(it.measures()[:2]).astype(np.int32)
    return found.dilated(_CONTINUATION_REACH).contains(peaks)


def _chosen(context: Context, it: Candidates, odds: Array, needed: float) -> Region:
    odds = odds - _CAUTION * np.log(np.maximum(it.measures().area / _SMALL_AREA, 1)) * (not it.fine)
    found = it.found.grown(context, np.flatnonzero(odds > needed).astype(np.int32))
    return _core.enlarged_region(context, _core.within_reach(found, _MARGIN), it.level)


def _joined(shades: list[Region]) -> Region:
    """A speck makes a detail of the other shade beside it look sharp. So the rarer shade yields."""
    if len(shades) < 2:
        return Region.union(shades)
    rare, usual = sorted((it.parts() for it in shades), key=len)
    dirt = Region.union(usual)
    return Region.union([dirt, *(it for it in rare if not (it & dirt.within(it.box)).area)])


def _solid(dirt: Region, size: float) -> Region:
    """The middle of a wide speck is its own median, and so stands out from nothing."""
    gaps = (Region(box := dirt.dilated(1).box) - dirt).parts()
    return Region.union([dirt, *(it for it in gaps if it.box != box and it.area < size**2 / 2)])


def _narrow(dirt: Region, size: float) -> Region:
    """Without the parts that are wider than that."""
    radius = int(size / 2) + _MARGIN
    cores = dirt.eroded(radius, dirt.dilated(1).box)
    return Region.union([it for it in dirt.parts() if not (it & cores.within(it.box)).area])


def specks(context: Context, rgb: Array, size: float, shade: Shade, sensitivity: float) -> Region:
    needed, found = (
        _LEAST_ODDS + _ODDS_RANGE * (0.5 - sensitivity),
        dict.fromkeys(SHADES[shade], NOTHING),
    )
    for it, odds in speck_odds.judged(candidates(context, rgb, size, shade)):
        for _ in range(_CONTINUATIONS if it.fine else 1):
            bonus = _CONTINUATION_ODDS * _beside(it, found[it.dark]) if it.fine else 0
            found[it.dark] |= _chosen(context, it, odds + bonus, needed)
    grey = grey_of(rgb)
    shades = [it - _lettering(context, grey, dark) for dark, it in found.items() if it.area]
    return _narrow(_solid(_joined(shades), size), size)
