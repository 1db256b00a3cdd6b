"""Copies a hole from the place that the user has chosen.

The place is first moved a little to where it fits best. A membrane then draws the copy's light to
that around the hole, as in Pérez et al., Poisson Image Editing (2003).
"""

import math
from collections.abc import Callable

import numpy as np
from PIL import Image

from ... import _core
from ..._codecs.picture import Picture
from ..._codecs.refit import with_pixels
from ..._core import Context, Region
from ..._problem.checks import Array
from ..._problem.geometry import crop, frame_of, mask_of, widened
from ..._problem.pixels import enlarged_at, in_type
from .repair import layers_of

Offset = tuple[int, int]

# A place is moved by at most _REACH_PIXELS and _REACH_SHARE of the root of the hole's area. More
# lines up edges after a careless drag, and follows a careful one less closely.
_REACH_PIXELS, _REACH_SHARE = 4, 0.04
# The fit is measured at _SAMPLES pixels within _RING of the hole, at up to _STEPS moves each way.
_SAMPLES, _RING, _STEPS = 1500, 6, 6
# A move must lower the misfit to this share, or it would only follow the grain.
_CLEAR_GAIN = 0.9
# A place's roughness is the variance of five pixels, which lie this far from its middle.
_GRAIN = 2
_CROSS = _GRAIN * np.array([(0, 0), (0, 1), (1, 0), (0, -1), (-1, 0)])
# A variation lies _NUDGE times the reach away, and is the best of _CHOICE such places.
_NUDGE, _CHOICE = 3, 4
# The membrane has about this many cells at most, and is solved in so many cycles.
_MOST_CELLS, _CYCLES = 40_000, 4
# Where the two places differ by over this many times the usual difference, they show different
# things and not different light. The membrane is held to that.
_MOST_DEVIATIONS = 4
# So weak a pull towards the usual step only settles a part that has no surroundings.
_SCREENING = 1e-6


def _reach_of(hole: Region) -> int:
    return _REACH_PIXELS + int(_REACH_SHARE * math.sqrt(hole.area))


def margin_for(hole: Region) -> int:
    """How far around the hole and the chosen place the picture is looked at."""
    return _NUDGE * _reach_of(hole) + _GRAIN + _RING + 2 * _cell_side(hole)


def _cell_side(hole: Region) -> int:
    return 1 + int(math.sqrt(Region(hole.box).area / _MOST_CELLS))


def _misfit_near(
    colours: Array, hole: Region, usable: Region, offset: Offset, reach: int
) -> Callable[[Array], float]:
    """How ill the surroundings agree, whatever their light, after a move of up to `reach`.

    Calm places count most, since a step in a horizon shows and one in the waves does not.
    """
    frame = frame_of(colours)
    here, there = (
        usable.eroded(it, Region(frame).dilated(it).box) for it in (_GRAIN, _GRAIN + reach)
    )
    if not (ring := hole.dilated(_RING) & here & there.moved(-offset[0], -offset[1])).area:
        return lambda _: 0
    points = ring.sample(_SAMPLES)

    def seen(places: Array) -> tuple[Array, Array]:
        values = colours[tuple(np.moveaxis(places + _CROSS[:, None], 2, 0))].astype(float)
        return values[0], values.var(axis=0).sum(axis=1)

    own, roughness = seen(points)
    usual = np.median(roughness) + 1e-12

    def misfit(move: Array) -> float:
        other, other_roughness = seen(points + offset + move)
        steps, weights = own - other, 1 / (np.minimum(roughness, other_roughness) + usual)
        steps -= weights @ steps / weights.sum()
        return float(weights @ (steps**2).sum(axis=1))

    return misfit


def others(
    colours: Array, hole: Region, usable: Region, offset: Offset, count: int, seed: int
) -> list[Offset]:
    """Places further off than `aligned` could undo: the best of some that lie all around."""
    distance, ways = _NUDGE * _reach_of(hole), _CHOICE * count
    angles = 2 * np.pi * (np.random.default_rng(seed).random() + np.arange(ways) / ways)
    moves = np.rint(distance * np.column_stack([np.sin(angles), np.cos(angles)])).astype(int)
    best = sorted(moves, key=_misfit_near(colours, hole, usable, offset, distance))[:count]
    return [(offset[0] + int(down), offset[1] + int(right)) for down, right in best]


def aligned(colours: Array, hole: Region, usable: Region, offset: Offset) -> Offset:
    """The offset nearby at which the surroundings agree best."""
    reach = _reach_of(hole)
    misfit = _misfit_near(colours, hole, usable, offset, reach)
    best, span = np.zeros(2, int), reach
    while span:  # from a coarse grid of moves to finer ones
        step = -(-span // _STEPS)
        grid = np.mgrid[-span : span + 1 : step, -span : span + 1 : step].reshape(2, -1).T
        best, span = min([best, *(best + grid).clip(-reach, reach)], key=misfit), step - 1
    down, right = (best * (misfit(best) < _CLEAR_GAIN * misfit(0 * best))).tolist()
    return offset[0] + down, offset[1] + right


def _membrane(inside: Array, rim: Array, steps: Array) -> Array:
    """Values that are as smooth as can be `inside`, and equal to the (H, W, C) steps on its rim."""
    usual = np.median(steps[rim], axis=0)
    spread = _MOST_DEVIATIONS * np.median(np.abs(steps[rim] - usual), axis=0)
    membrane = np.where(rim[..., None], (steps - usual).clip(-spread, spread), 0)

    def beside(values: Array) -> Array:
        wide = np.pad(values, [(1, 1), (1, 1), (0, 0)][: values.ndim])
        return np.asarray(wide[:-2, 1:-1] + wide[2:, 1:-1] + wide[1:-1, :-2] + wide[1:-1, 2:])

    points, anchors = np.argwhere(inside).astype(np.int32), beside(rim * 1.0)[inside].tolist()
    pulls = np.pad(beside(membrane)[inside], [(0, 0), (0, -steps.shape[2] % 4)]).astype(np.float32)
    solved = [  # the core takes four channels at once
        _core.solve_poisson(Context(1), points, anchors, _SCREENING, it.copy(), _CYCLES)
        for it in np.split(pulls, pulls.shape[1] // 4, axis=1)
    ]
    membrane[inside] = np.hstack(solved)[:, : steps.shape[2]]
    return np.asarray(membrane + usual)


def _lighting(colours: Array, hole: Region, usable: Region, offset: Offset) -> Array:
    """The (n, C) values to add to the copy of the hole."""
    side, frame = _cell_side(hole), frame_of(colours)
    box, cells = widened(hole.box, 2 * side, frame), np.s_[side // 2 :: side, side // 2 :: side]
    around = hole.dilated(2 * side) & usable & usable.moved(-offset[0], -offset[1])
    inside, rim = (mask_of(it, box)[cells] for it in (hole, around))
    if not rim.any():
        return np.zeros((hole.area, colours.shape[2]))
    steps, places = np.zeros((*rim.shape, colours.shape[2])), side * np.argwhere(rim) + side // 2
    there = colours[tuple((places + box[:2] + offset).T)]
    steps[rim] = crop(colours, box)[tuple(places.T)].astype(float) - there
    if not inside.any():
        return np.tile(np.median(steps[rim], axis=0), (hole.area, 1))
    membrane = np.pad(_membrane(inside, rim, steps), ((0, 1), (0, 1), (0, 0)), "edge")
    return enlarged_at(membrane, side, hole.points() - box[:2], Image.Resampling.BILINEAR)


def cloned(part: Picture, hole: Region, usable: Region, offset: Offset, *, blends: bool) -> Picture:
    """The picture is changed. All that the hole is copied from must be `usable`."""
    here, there = tuple(hole.points().T), tuple(hole.moved(*offset).points().T)
    for layer in layers_of(part).values():
        layer[here] = layer[there]
    if blends and part.indices is None:
        lit = part.colours[here] + _lighting(part.colours, hole, usable, offset).astype(float)
        part.colours[here] = in_type(lit, part.pixels.dtype)
    return with_pixels(part, part.pixels, mask_of(hole, frame_of(part.pixels)), part.indices)
