"""The hole that the author of a mask meant."""

from functools import reduce

import numpy as np
from PIL import Image

from .._checks import Array, mask_array
from .picture import Picture
from .read import of_pillow


def _marked(values: Array, lossless: bool) -> Array:
    """Where values are nearer to the faintest solid mark than to the background.

    Soft edges and JPEG's ringing are not solid, so they set no level of their own.
    """
    low, high = float(values.min()), float(values.max())
    if low == high:
        return np.full(values.shape, high > 0)
    if lossless and values.dtype.kind != "f" and high - low < 32:  # 0 and 1, or class numbers
        return values > low
    marked: Array = values > low
    if np.count_nonzero(marked) == np.count_nonzero(values == high):  # it has only two levels
        return marked
    inner = values[1:-1, 1:-1]
    beside = values[:-2, 1:-1], values[2:, 1:-1], values[1:-1, :-2], values[1:-1, 2:]
    solid = inner[np.logical_and.reduce([inner == other for other in beside])]
    marks = solid[solid > low + (high - low) / (8 if lossless else 4)]
    return values > (low + float(marks.min(initial=high))) / 2


def meant_hole(mask: Picture) -> Array:
    colours = np.nan_to_num(mask.colours) if mask.pixels.dtype.kind == "f" else mask.colours
    if mask.pixels.shape[2] == 1:
        return _marked(colours[..., 0], mask.lossless)
    if mask.model == "cmyk":
        colours = np.minimum(mask.white - colours[..., :3], mask.white - colours[..., 3:])
    channels = np.moveaxis(colours, 2, 0)
    bright, dark = reduce(np.maximum, channels), reduce(np.minimum, channels)
    if mask.alpha and mask.pixels[..., -1].min() < mask.white / 8:
        painted = _marked(mask.pixels[..., -1], mask.lossless)
        paint = bright[painted]
        two_tone = paint.size and (paint == 0).mean() > 0.5 and (paint == mask.white).any()
        return painted & _marked(bright, mask.lossless) if two_tone else painted
    coloured = (bright - dark).max() > mask.white / 4
    if coloured and np.median(dark) > mask.white * 0.9:  # paint on white paper
        return _marked(mask.white - dark, mask.lossless)
    return _marked(bright, mask.lossless)


def _of_image(mask: Image.Image) -> Array:
    """A lossless mask of one channel on black marks all that is not zero, as an array does."""
    if mask.mode in ("1", "L", "RGB") and "transparency" in mask.info:
        mask = mask.convert("RGBA")
    picture = of_pillow(mask)
    if picture.lossless and not picture.alpha and len(mask.getbands()) == 1:
        values = np.asarray(mask.convert("L") if mask.mode == "P" else mask)
        if not values.all():
            return values
    return meant_hole(picture)


def mask_bytes(name: str, mask: object, shape: tuple[int, ...]) -> Array:
    """An array or a Pillow image as contiguous (H, W) bytes, non-zero where it marks."""
    return mask_array(name, _of_image(mask) if isinstance(mask, Image.Image) else mask, shape)
