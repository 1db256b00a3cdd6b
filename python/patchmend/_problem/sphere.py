"""Equirectangular pictures, in which the top row and the bottom row are each one point.

Near a pole everything is stretched along the rows, so a piece that is shifted there makes a star. A
hole near a pole is filled in a view that is turned towards it, and the fill is turned back.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from .. import _core
from .._core import Context, PlaceMap, Region
from .checks import Array
from .fill import CopiedPixels, Fill
from .geometry import NOTHING, Box, frame_of, region_of
from .pixels import PixelStore, copy_of, paint, values_at
from .problem import Problem, Stage, in_stages
from .steering import in_steps
from .wrapping import Reach, first_origins, in_passes

# A part of the hole is near a pole if it comes within this share of the picture's height, which is
# 36 degrees. Further away, a shift stretches what it copies too little to show.
_NEAR = 0.2
# It is filled there up to the share _FARTHEST from the pole, where the view enlarges 1.5 times.
_FARTHEST = 0.4
# The view reaches _MARGIN of the hole's radii around it, and at least _LEAST_MARGIN pixels. A wider
# one has more to copy from, and takes longer.
_MARGIN, _LEAST_MARGIN = 1.6, 48
# It ends where it is this many times the picture's height from the pole, a little past the equator.
_WIDEST = 0.8


def is_near_a_pole(hole: Region, frame: Box) -> bool:
    rows = int(_NEAR * frame[2])
    return hole.box[0] < rows or hole.box[2] > frame[2] - rows


class _PolarView:
    def __init__(self, problem: Problem, is_nadir: bool, hole: Region) -> None:
        height, width = problem.frame[2:]
        pole = math.ceil(_WIDEST * height)
        polar = partial(PlaceMap.polar, height=height, width=width, is_nadir=is_nadir, pole=pole)
        self.to_view, self.to_picture = polar(to_view=True), polar(to_view=False)
        places = self.to_view(
            (hole - hole.eroded(1, (-1, -1, height + 1, width + 1))).points() * 1.0
        )
        low, high = places.min(axis=0), places.max(axis=0)
        margin = max(_LEAST_MARGIN, _MARGIN * (high - low).min() / 2)
        first, last = (np.int64(it).clip(0, 2 * pole) for it in (low - margin, high + margin + 1))
        self.corner: Array = np.array(first)
        self.box: Box = *self.corner.tolist(), *np.array(last).tolist()


def _original(pixels: Array, known: Region, source: Region, hole: Region) -> _core.Original:
    return _core.Original(_core.Raster(pixels), frame_of(pixels), known, source, hole, 0)


def _seen(context: Context, problem: Problem, view: _PolarView, blends: bool) -> Problem:
    original = _original(problem.pixels, problem.known, problem.source, problem.hole)
    values, states = _core.remap(context, original, view.box, view.to_picture, blends)
    size = view.box[2] - view.box[0], view.box[3] - view.box[1]
    known, source, hole = (
        region_of(states.reshape(size) & bit) for bit in (_core.KNOWN, _core.SOURCE, _core.HOLE)
    )
    store = PixelStore(values.reshape(*size, -1), hole)
    near = [
        in_steps(it, 4).clip((0, -np.inf), (problem.frame[2] - 1, np.inf))
        for it in problem.steering.lines
    ]
    lines = [(view.to_view(it) - view.corner).clip(-max(size), 2 * max(size)) for it in near]
    steering = problem.steering.seen(
        lines, lambda places: view.to_picture(places + 1.0 * view.corner)
    )
    seen = problem.changed(hole=hole, known=known, source=source, store=store)
    return replace(seen, wrap=(), is_sphere=False, steering=steering)


def _nearest(places: Array) -> Array:
    return np.asarray(np.floor(places + 0.5), np.int32)


def _turned_back(
    context: Context, seen: Problem, fill: Fill, view: _PolarView, hole: Region, blends: bool
) -> Fill:
    """Of the hole's pixels that the view has filled, or that lie nearest to its source."""
    canvas, usable = copy_of(context, seen.pixels), seen.source | fill.region
    paint(context, canvas, fill, [picture.pixels for picture in seen.references])
    points = hole.points()
    nearest = _nearest(view.to_view(points * 1.0) - view.corner)
    shown = usable.contains(nearest)
    points, origins, ids = points[shown], nearest[shown], np.zeros(shown.sum(), np.int32)
    if (filled := fill.region.contains(origins)).any():
        origins[filled], ids[filled] = first_origins(fill, origins[filled], seen.frame)
    origins[ids == 0] = _nearest(view.to_picture(origins[ids == 0] + 1.0 * view.corner))
    top, left, bottom, right = hole.box
    original = _original(canvas, usable, usable, NOTHING)
    to_canvas = view.to_view.then(_core.Transform.shift(*(-view.corner).tolist()))
    values, _ = _core.remap(context, original, hole.box, to_canvas, blends)
    done = np.zeros((bottom - top, right - left), bool)
    done[tuple((within := points - (top, left)).T)] = True
    copied = CopiedPixels(points, origins, values_at(values.reshape(*done.shape, -1), within))
    return Fill(
        region_of(done, top, left),
        tuple(copied.by_picture(ids)),
        fill.energy,
        tight_mask=fill.tight_mask,
    )


def _at_pole(
    context: Context, problem: Problem, stage: Stage, is_nadir: bool, blends: bool
) -> Fill:
    height, width = problem.frame[2:]

    def cap(share: float) -> Box:
        rows = int(share * height)
        return (height - rows, 0, height, width) if is_nadir else (0, 0, rows, width)

    parts = [it for it in problem.hole.within(cap(_FARTHEST)).parts() if it.within(cap(_NEAR)).area]
    if not parts:
        return Fill()
    view = _PolarView(problem, is_nadir, hole := Region.union(parts))
    seen = _seen(context, problem, view, blends)
    if not seen.source.area:
        return Fill()
    seen = replace(seen, variation=problem.variation.within("nadir" if is_nadir else "zenith"))
    return _turned_back(
        context, seen, stage(seen) if seen.hole.area else Fill(), view, hole, blends
    )


def on_sphere(context: Context, problem: Problem, stage: Stage, reach: Reach, blends: bool) -> Fill:
    """Run a stage that knows nothing of spheres. Unless it `blends`, no value is interpolated."""
    poles = (
        partial(_at_pole, context, stage=stage, is_nadir=it, blends=blends) for it in (True, False)
    )
    return in_stages(
        context, problem, *poles, partial(in_passes, context, stage=stage, reach=reach)
    )
