"""`auto` on a wide void in smooth data, such as heights: the surface goes on, with its own relief.

Pieces from elsewhere on a hill have other slopes, and would meet in creases. So a smooth surface is
fitted first, and pieces are copied only of what the data has on top of that.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ... import _core
from ..._core import Context, Region
from ..._problem.checks import Array
from ..._problem.fill import CopiedPixels, Fill
from ..._problem.geometry import Box, crop, mask_of, widened
from ..._problem.pixels import PixelStore, in_type, values_at
from ..._problem.problem import RANGE_SAMPLE, Problem

# The surface is fitted within this many of the void's radii around it.
_MARGIN = 1.5
# It has about _KNOTS knots, and they are at least _LEAST_SPACING pixels apart. More of them leave
# less to the pieces, and take longer.
_KNOTS, _LEAST_SPACING = 2000, 4
# It is not used if they would be over this share of the radius apart, as around a long, winding
# void.
_WIDEST_SPACING = 0.7
# Data is smooth if, but for its extreme hundredth, what the surface leaves is below this share of
# its range. A higher share takes steps and patterns for smooth, and blurs them.
_SMOOTH = 0.12
# At least this share of the pixels beside the void must be source, for the surface to meet them.
_LEAST_RING = 0.9
# The window has at most this many values, which bounds the memory.
_MOST_VALUES = 2**26


def _smooth_surface(context: Context, problem: Problem, box: Box, radius: int) -> Array | None:
    """Over the box, if the data there is smooth."""
    area, ring = Region(box).area, problem.hole.dilated(1) & problem.known
    spacing = max(_LEAST_SPACING, math.sqrt(area / _KNOTS))
    fits = spacing <= _WIDEST_SPACING * radius and area * problem.pixels.shape[2] <= _MOST_VALUES
    if not fits or not (ring & problem.source).area > _LEAST_RING * ring.area:
        return None
    data = problem.source.within(box)
    surface = _core.fit_surface(context, _core.Raster(problem.pixels), data, box, spacing)
    places = data.sample(RANGE_SAMPLE)
    values = values_at(problem.pixels, places).astype(np.float64)
    with np.errstate(all="ignore"):
        left = np.percentile(np.abs(values - values_at(surface, places - box[:2])), 99, axis=0)
        ranges = np.subtract(*np.percentile(values, [99, 1], axis=0))
        is_smooth = ranges.any() and (left <= _SMOOTH * ranges + 1e-9 * np.abs(values[0])).all()
    return surface if is_smooth and np.isfinite(surface).all() else None


def fill(context: Context, problem: Problem, with_pieces: Callable[[Problem], Fill]) -> Fill:
    """Of a hole that is one void, unless the data around it is not smooth."""
    radius = problem.hole.depth(problem.frame)
    box = widened(problem.hole.box, int(_MARGIN * radius) + 1, problem.frame)
    if (surface := _smooth_surface(context, problem, box, radius)) is None:
        return Fill()
    hole, source = (it.within(box).moved(-box[0], -box[1]) for it in (problem.hole, problem.source))
    relief = (
        np.where(mask_of(problem.source, box)[..., None], crop(problem.pixels, box), surface)
        - surface
    )
    level = problem.changed(hole=hole, known=source, source=source, store=PixelStore(relief, hole))
    pieces = with_pieces(replace(level, variation=problem.variation.within(f"relief {box}")))

    def raised(copied: CopiedPixels) -> CopiedPixels:
        own = values_at(relief, copied.origins) if copied.values is None else copied.values
        values = in_type(own + values_at(surface, copied.points), problem.pixels.dtype)
        return copied._replace(values=values).moved(*box[:2])

    return Fill(problem.hole, tuple(map(raised, pieces.copies)))
