"""Regions of a picture as masks of a box, and back."""

import numpy as np

from .._checks import Array
from .._core import Context, Region
from .job import Box

NOTHING = Region((0, 0, 0, 0))


def region_of(mask: Array, top: int = 0, left: int = 0) -> Region:
    """From booleans or bytes whose corner lies at that pixel."""
    return Region(Context(1), np.ascontiguousarray(mask).view(np.uint8)).moved(top, left)


def mask_of(region: Region, box: Box) -> Array:
    mask = np.zeros((box[2] - box[0], box[3] - box[1]), np.uint8)
    region.within(box).moved(-box[0], -box[1]).paint(mask)
    return mask.view(bool)
