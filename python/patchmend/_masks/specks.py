"""Dust, hairs and scratches on a scan.

Each small light or dark detail gets the odds of being dirt, from how it differs from the picture
around it. Dirt is sharper than the picture, has no colour, and lies alone. Where sure specks of one
shade lie all over the picture, doubtful ones that look like them are taken too.
"""

import math
from collections.abc import Iterator

import numpy as np
from PIL import Image

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import NOTHING, enclosed_by, overlaps, region_of
from . import speck_odds
from .appearance import grey_of
from .options import SHADES, Shade
from .speck_odds import Candidates

# A level of the pyramid shows specks up to _WIDEST pixels wide, against medians of _MEDIAN_RADIUS.
# At the main level, medians of _FINE_RADIUS also show the hairs that lie on texture.
_WIDEST, _MEDIAN_RADIUS, _FINE_RADIUS = 12, 8, 2
# A soft scan is judged at a main level, whose longer side has about _MAIN_SIDE pixels or more. A
# level is sharp enough for that if its edges have _SHARP of the next one's steepness.
_MAIN_SIDE, _SHARP = 1700, 0.645
# By default a speck is at most this share of the picture's longer side wide.
_USUAL_SIZE = 1 / 160
# A speck has these log odds at the usual sensitivity, whose whole range moves them by so much.
_LEAST_ODDS, _ODDS_RANGE = -0.2, 8
# A large false find does more harm, so odds fall by _CAUTION * log(area * (1 + it.reduced) /
# _SMALL_AREA) above that area.
_CAUTION, _SMALL_AREA = 0.7, 30
# Dirt falls evenly, while glints on water or pebbles on sand swarm. So the picture is cut into
# _AREAS by _AREAS. The usual count is the _USUAL_QUANTILE of those areas that lie _ROOM grey steps
# from the dirt's shade. Odds fall by _SWARM_ODDS * log((count + _FEW) / (_UNEVEN * usual + 2 *
# _FEW)).
_AREAS, _USUAL_QUANTILE, _ROOM, _SWARM_ODDS, _UNEVEN, _FEW = 5, 0.3, 45, 3, 3, 2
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


def _level_for(ratio: float) -> int:
    return max(0, round(math.log2(ratio)))


def _steepness(context: Context, rgb: Array, level: int) -> float:
    """The step to the next pixel but one at the level's steepest edges, less that of its grain."""
    rows = _core.reduced(context, grey_of(rgb), level)[::8].astype(np.int16)
    steps = np.abs(rows[:, 2:] - rows[:, :-2])
    grain, edges = np.quantile(steps, (0.5, 0.998)) if steps.size else (0, 0)
    return float(edges - grain)


def _main_level(context: Context, rgb: Array, most: int) -> int:
    """The finest, up to `most`, whose edges are nearly as steep as those of the next."""
    steps = [_steepness(context, rgb, level) for level in range(most + 1)] if most else []
    return next((k for k in range(most) if steps[k] > _SHARP * steps[k + 1]), most)


def candidates(context: Context, rgb: Array, size: float, shade: Shade) -> Iterator[Candidates]:
    """Those of the main level come first, and then those of the other levels that `size` needs."""
    side = max(rgb.shape[:2])
    coarsest = _level_for(min(size, side) / _WIDEST)
    main = _main_level(context, rgb, min(coarsest, _level_for(side / _MAIN_SIDE)))
    for level in sorted(range(coarsest + 1), key=lambda it: it != main):
        seen = _core.reduced(context, rgb, level) if level else rgb
        grey = grey_of(seen)
        for radius in [_MEDIAN_RADIUS] + [_FINE_RADIUS] * (level == main):
            ground, fine = _core.medians(context, grey, radius), radius == _FINE_RADIUS
            for dark in SHADES[shade]:
                found = _core.SpeckCandidates(context, seen, grey, ground, dark)
                yield Candidates(found, grey.shape, level, level > main, dark, fine)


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


def _swarming(it: Candidates, odds: Array, grey: Array) -> Array:
    """The logarithm of how much thicker the likely ones lie around each than dirt would."""
    measures, (height, width) = it.measures(), it.shape
    rows, columns = measures.row * _AREAS // height, measures.column * _AREAS // width
    areas = (rows * _AREAS + columns).astype(int)
    # One speck is a candidate at several thresholds, all with one peak.
    _, distinct = np.unique(np.column_stack(measures[:2])[odds > 0], axis=0, return_index=True)
    counts = np.bincount(areas[odds > 0][distinct], minlength=_AREAS**2)
    means = np.asarray(Image.fromarray(grey).resize((_AREAS, _AREAS), Image.Resampling.BOX)).ravel()
    can_show = (means if it.dark else 255 - means) > _ROOM
    usual = np.quantile(counts[can_show], _USUAL_QUANTILE) if can_show.any() else 0
    return np.asarray(np.log(np.maximum((counts[areas] + _FEW) / (_UNEVEN * usual + 2 * _FEW), 1)))


def _beside(it: Candidates, found: Region) -> Array:
    peaks = np.column_stack(it.measures()[:2]).astype(np.int32) << it.level
    return found.dilated(_CONTINUATION_REACH << it.level).contains(peaks)


def _chosen(context: Context, it: Candidates, odds: Array, needed: float) -> Region:
    odds = odds - _CAUTION * np.log(
        np.maximum(it.measures().area * (1 + it.reduced) / _SMALL_AREA, 1)
    ) * (not it.fine)
    found = it.found.grown(context, np.flatnonzero(odds > needed).astype(np.int32))
    return _core.enlarged_region(context, _core.within_reach(found, _MARGIN), it.level)


def _joined(shades: list[Region]) -> Region:
    """A speck makes a detail of the other shade beside it look sharp. So the rarer shade yields."""
    if len(shades) < 2:
        return Region.union(shades)
    rare, usual = sorted((it.parts() for it in shades), key=len)
    dirt = Region.union(usual)
    return Region.union([dirt, *(it for it in rare if not overlaps(it, dirt))])


def _solid(dirt: Region, size: float) -> Region:
    """The middle of a wide speck is its own median, and so stands out from nothing."""
    return Region.union([dirt, *(it for it in enclosed_by(dirt) if it.area < size**2 / 2)])


def _narrow(dirt: Region, size: float) -> Region:
    """Without the parts that are wider than that."""
    radius = int(size / 2) + _MARGIN
    cores = dirt.eroded(radius, dirt.dilated(1).box)
    return Region.union([it for it in dirt.parts() if not overlaps(it, cores)])


def specks(context: Context, rgb: Array, size: float, shade: Shade, sensitivity: float) -> Region:
    needed, found = (
        _LEAST_ODDS + _ODDS_RANGE * (0.5 - sensitivity),
        dict.fromkeys(SHADES[shade], NOTHING),
    )
    grey = grey_of(rgb)
    for it, odds in speck_odds.judged(candidates(context, rgb, size, shade)):
        odds -= _SWARM_ODDS * _swarming(it, odds, grey)
        for _ in range(_CONTINUATIONS if it.fine else 1):
            bonus = _CONTINUATION_ODDS * _beside(it, found[it.dark]) if it.fine else 0
            found[it.dark] |= _chosen(context, it, odds + bonus, needed)
    shades = [it - _lettering(context, grey, dark) for dark, it in found.items() if it.area]
    return _narrow(_solid(_joined(shades), size), size)
