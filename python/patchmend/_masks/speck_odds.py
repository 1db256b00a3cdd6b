"""The odds that a small detail is dirt, and no part of the picture.

A candidate is first judged alone, and then in the company of the others. Both times its odds are a
weighted sum of features and of some of their products. The numbers within the features only centre
them on a usual speck.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .._core import SpeckCandidates
from .._problem.checks import Array
from . import speck_weights

# A picture's own sharpness is that of its candidates of at least this threshold.
_CLEAR_THRESHOLD = 26

# A candidate with odds over _SURE is sure, and one over _LIKELY is likely.
_SURE, _LIKELY = 2, -1
# The spread of the sure ones is counted on a grid with so many cells along each side.
_SPREAD_CELLS = 10
# Likely ones form a cluster within _CLUSTER_REACH cells of _CLUSTER_CELL pixels.
_CLUSTER_REACH, _CLUSTER_CELL = 3, 16


class Measures(NamedTuple):
    """An array for each, as cpp/masks/specks.hpp explains them."""

    row: Array
    column: Array
    area: Array
    length: Array
    threshold: Array
    peak: Array
    mean_excess: Array
    brightness: Array
    ground: Array
    tint: Array
    rim_colour: Array
    bend: Array
    rim_excess: Array
    rim_spread: Array
    rim_peak: Array
    rim_trough: Array
    ground_slope: Array
    near_bend: Array
    near_peak_bend: Array
    near_excess: Array
    crowd: Array
    faint_crowd: Array
    as_bright: Array
    picture_bend: Array


class Candidates(NamedTuple):
    found: SpeckCandidates
    shape: tuple[int, ...]  # of their level
    level: int
    reduced: bool  # whether that is coarser than the main level
    dark: bool
    fine: bool  # whether they were found against the medians of small squares

    def measures(self) -> Measures:
        return Measures(*np.ascontiguousarray(self.found.measures().T))


def features(candidates: Candidates) -> dict[str, Array]:
    it, log = candidates.measures(), np.log
    clear, bend, ones = it.threshold >= _CLEAR_THRESHOLD, it.bend + 1, np.ones_like(it.area)
    usual_sharpness = np.median((it.bend / it.peak)[clear]) if clear.any() else 0.2
    return {
        "constant": ones,
        "dark": ones * candidates.dark,
        "fine": ones * candidates.fine,
        "reduced": ones * candidates.reduced,
        "area": log(it.area / 20),
        "width": np.minimum(it.area / it.length, 6) / 3 - 1,
        "elongation": log(it.length**2 / it.area),
        "peak": log(it.peak / 60),
        "lead": log(it.peak / it.threshold / 2.5),
        "fullness": 4 * it.mean_excess / it.peak - 2.5,
        "brightness": it.brightness / 128 - 1.5,
        "headroom": log((262 - it.ground - it.peak) / 40),
        "ground": it.ground / 128 - 1,
        "tint": log(8 * (it.tint + 2) / it.peak),
        "sharpness": log(4 * bend / it.peak),
        "rim_colour": log(it.rim_colour / 16 + 0.25),
        "rim_excess": 10 * it.rim_excess / it.peak,
        "rim_spread": log(8 * (it.rim_spread + 1) / it.peak),
        "rim_peak": np.tanh(it.rim_peak / it.threshold - 1),
        "rim_trough": log(5 * (it.rim_trough + 2) / it.peak),
        "ground_slope": log(it.ground_slope / 6 + 0.3),
        "near_bend": log(8 * (it.near_bend + 0.5) / bend),
        "near_peak_bend": log(2 * (it.near_peak_bend + 1) / bend),
        "near_excess": log(10 * (it.near_excess + 1) / it.peak),
        "crowd": log(100 * it.crowd + 0.1),
        "faint_crowd": log(15 * it.faint_crowd + 0.05),
        "as_bright": log(100 * it.as_bright + 0.1),
        "picture_bend": log(2 * (it.picture_bend + 1) / bend),
        "picture_sharpness": ones * math.log(5 * usual_sharpness + 0.01),
    }


def spread_of(candidates: Candidates, odds: Array) -> int:
    """In how many cells of the picture there is a sure one. Dirt lies all over it."""
    it, (height, width) = candidates.measures(), candidates.shape
    rows, columns = it.row * _SPREAD_CELLS // height, it.column * _SPREAD_CELLS // width
    return len(np.unique((rows * _SPREAD_CELLS + columns)[odds > _SURE]))


def _clustering(candidates: Candidates, odds: Array) -> Array:
    """The likely ones around each, over as many as an even spread would put there."""
    it, side = candidates.measures(), 2 * _CLUSTER_REACH + 1
    cells = tuple((place // _CLUSTER_CELL).astype(int) for place in (it.row, it.column))
    taken = np.zeros([1 + length // _CLUSTER_CELL for length in candidates.shape], np.int32)
    taken[tuple(place[odds > _LIKELY] for place in cells)] = 1
    windows = sliding_window_view(np.pad(taken, _CLUSTER_REACH), (side, side))
    others = windows[cells].sum(axis=(1, 2)) - taken[cells]
    return np.asarray(np.log((1 + others) / (1 + side**2 * taken.mean())))


def company(
    candidates: Candidates, own: dict[str, Array], odds: Array, spread: int
) -> dict[str, Array]:
    """The features that hold a candidate against the others, given its `own` and its odds."""

    def lack(name: str) -> Array:
        sure = own[name][odds > _SURE]
        return np.maximum(0, np.median(sure) - own[name]) if len(sure) else 0 * odds

    return {
        "constant": own["constant"],
        "area": own["area"],
        "odds": odds.clip(-8, 8) / 4,
        "spread": own["constant"] * math.log((1 + spread) / 10),
        "cluster": _clustering(candidates, odds),
        "softer": lack("sharpness"),
        "dimmer": lack("brightness"),
        "longer": np.maximum(0, own["elongation"] - 1),
    }


def weighed(found: dict[str, Array], weights: dict[str, float]) -> Array:
    terms = (math.prod([found[name] for name in key.split()]) * it for key, it in weights.items())
    return np.asarray(sum(terms))


def judged(sets: Iterable[Candidates]) -> Iterator[tuple[Candidates, Array]]:
    """Each with its odds. The first set of each shade tells how dirty the picture is."""
    spreads: dict[bool, int] = {}
    for candidates in sets:
        odds = weighed(own := features(candidates), speck_weights.ALONE)
        spread = spreads.setdefault(candidates.dark, spread_of(candidates, odds))
        yield candidates, weighed(company(candidates, own, odds, spread), speck_weights.IN_COMPANY)
