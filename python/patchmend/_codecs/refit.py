"""Filled pixels, put back into the form that their file had."""

from dataclasses import replace

import numpy as np

from . import pillow, validity
from .picture import Array, Picture


def with_pixels(
    picture: Picture, pixels: Array, hole: Array, indices: Array | None = None
) -> Picture:
    """`pixels` may be changed. Unless `indices` are given, the hole takes the nearest in use."""
    filled, palette = replace(picture, pixels=pixels), picture.palette
    if picture.bits:
        pixels[hole] = np.minimum(pixels[hole], picture.white)
    if picture.indices is not None and palette is not None and hole.any():
        if indices is None:
            counts = np.ones(2) if picture.one_bit else np.bincount(picture.indices[~hole])
            indices = picture.indices.copy()
            indices[hole] = pillow.nearest_entries(pixels[hole], palette, counts)
        filled.indices, pixels[hole] = indices, palette[indices[hole]]
    validity.make_valid(filled, hole)
    return filled
