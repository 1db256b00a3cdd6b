"""Draws the broad colours of a wide fill towards those of the user's rough picture.

No piece has just the shades that the rough picture asks for. What is left over is measured at that
picture's own resolution and added, so the pieces keep all their finer detail.
"""

import math

import numpy as np
from PIL import Image

from ..._guide.encoding import channel_scales
from ..._problem.fill import CopiedPixels
from ..._problem.pixels import enlarged_at, in_type
from ..._problem.problem import RANGE_SAMPLE, Problem
from .sketch import rough_values

# A colour moves by at most this many grey steps. More follows an exact picture closer, and takes on
# the made-up colours of a drawing.
_MOST_CHANGE = 40
# Blocks are as large as the rough picture's pixels, but at least this many pixels wide, and large
# enough that at most _MOST_BLOCKS cover the hole.
_LEAST_BLOCK, _MOST_BLOCKS = 6, 4000


def tinted(problem: Problem, copied: CopiedPixels) -> CopiedPixels:
    """`copied` fills the whole hole."""
    guess, hole, colours = problem.steering.guess, problem.hole, problem.colours
    if not guess or copied.values is None:
        return copied
    side = round(max(_LEAST_BLOCK, guess.pixel_size, math.sqrt(hole.area / _MOST_BLOCKS)))
    first = np.array(hole.box[:2]) // side - 1
    shape = (np.array(hole.box[2:]) - 1) // side + 2 - first
    places = copied.points - first * side
    numbers = places[:, 0] // side * shape[1] + places[:, 1] // side
    counts = np.bincount(numbers, minlength=shape.prod())[:, None]
    middles = (np.argwhere(np.ones(shape)) + first + 0.5) * side - 0.5
    wanted, opacity = rough_values(problem, middles, 0)
    scales = np.array(channel_scales(problem, from_black=True)[:colours])
    values = copied.values.astype(np.float64)
    with np.errstate(all="ignore"):
        means = np.column_stack(
            [np.bincount(numbers, it, len(counts)) for it in values.T[:colours]]
        ) / np.maximum(counts, 1)
        steps = np.nan_to_num(scales * (wanted[:, :colours] - means)).clip(
            -_MOST_CHANGE, _MOST_CHANGE
        )
        steps *= (
            opacity[:, None] * (counts / side**2) ** 4
        )  # a block that the outline cuts says little
        values[:, :colours] += (
            enlarged_at(steps.reshape(*shape, -1), side, places, Image.Resampling.BICUBIC) / scales
        )
    # No colour leaves the range of those that the source has.
    seen = np.concatenate([problem.sample(problem.source, RANGE_SAMPLE), copied.values])
    return copied._replace(
        values=in_type(values.clip(seen.min(axis=0), seen.max(axis=0)), copied.values.dtype)
    )
