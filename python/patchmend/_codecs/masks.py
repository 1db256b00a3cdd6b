"""The hole that the author of a mask meant."""

from functools import reduce

import numpy as np
from PIL import Image

from .picture import Array, Picture
from .pillow import to_picture

_AROUND = (0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)
# A value is a class if _SOLID_SHARE of its pixels are solid, or _LINE_SHARE of them lie on a line
# with nothing higher beside it. Smaller shares let noise pass for a class.
_SOLID_SHARE, _LINE_SHARE = 0.25, 0.6
# At most about this many pixels are judged. Fewer are quicker, and may miss a tiny class.
_MOST_JUDGED = 2**20


def _faintest_class(values: Array, low: int, high: int) -> int:
    """The lowest value that is a class of a label map, and no part of a soft edge or of noise.

    A class is mostly solid, or mostly a line with nothing higher beside it.
    """
    rows, columns = np.nonzero((values > low) & (values < high))
    step = 1 + len(rows) // _MOST_JUDGED
    rows, columns, (height, width) = rows[::step], columns[::step], values.shape
    own = values[rows, columns]
    around = np.array(
        [
            values[(rows + y).clip(0, height - 1), (columns + x).clip(0, width - 1)]
            for y, x in _AROUND
        ]
    )
    solid = (around[:4] == own).all(axis=0)
    line = (around[:4] <= own).all(axis=0) & ((around == own).sum(axis=0) >= 2)
    distinct, which, counts = np.unique(own, return_inverse=True, return_counts=True)
    classes = np.bincount(which, solid) > _SOLID_SHARE * counts
    classes |= np.bincount(which, line) > _LINE_SHARE * counts
    # A wide feather has solid steps too, but among many values that are not.
    return int(distinct[classes].min()) if 2 * classes.sum() >= max(len(distinct), 1) else high


def _marked(values: Array, lossless: bool) -> Array:
    """Where values are nearer to the faintest solid mark than to the background.

    Soft edges and JPEG's ringing are not solid, so they set no threshold of their own.
    """
    low, high = float(values.min()), float(values.max())
    if low == high:
        return np.full(values.shape, high > 0)
    if lossless and values.dtype.kind != "f" and high - low < 32:  # 0 and 1, or class numbers
        return values > low
    marked: Array = values > low
    if np.count_nonzero(marked) == np.count_nonzero(values == high):  # it has only two values
        return marked
    inner = values[1:-1, 1:-1]
    beside = values[:-2, 1:-1], values[2:, 1:-1], values[1:-1, :-2], values[1:-1, 2:]
    solid = inner[np.logical_and.reduce([inner == other for other in beside])]
    marks = solid[solid > low + (high - low) / (8 if lossless else 4)]
    faintest = float(marks.min(initial=high))
    if lossless and values.dtype.kind != "f":
        faintest = min(faintest, _faintest_class(values, int(low), int(high)))
    return values > (low + faintest) / 2


def meant_hole(mask: Picture) -> Array:
    colours = np.nan_to_num(mask.colours) if mask.pixels.dtype.kind == "f" else mask.colours
    if mask.pixels.shape[2] == 1:
        if mask.nodata is not None and (counted := colours * (mask.stored != mask.nodata)).any():
            colours = counted  # or else its nodata value is its only mark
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


def marks_of_image(mask: Image.Image) -> Array:
    """A lossless mask of one channel on black marks all that is not zero, as an array does."""
    if mask.mode in ("1", "L", "RGB") and "transparency" in mask.info:
        mask = mask.convert("RGBA")
    picture = to_picture(mask)
    if picture.lossless and not picture.alpha and len(mask.getbands()) == 1:
        values = np.asarray(mask.convert("L") if mask.mode == "P" else mask)
        if not values.all():
            return values
    return meant_hole(picture)
