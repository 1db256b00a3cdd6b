"""Pillow images as arrays of colours, and back in their own mode."""

import numpy as np
from PIL import Image

from .._checks import Array

_INDEXED = ("P", "PA")
_PIXELS_AT_ONCE = 2**17


def has_alpha(image: Image.Image) -> bool:
    return image.mode in ("LA", "La", "RGBA", "RGBa", "PA") or (
        image.mode == "P" and _palette(image).shape[1] == 4
    )


def _palette(image: Image.Image) -> Array:
    """The colour of each index, with alpha if some of them are transparent."""
    count = max(len(image.getpalette() or ()) // 3, int(np.asarray(image.getchannel(0)).max()) + 1)
    ramp = (
        image.getchannel(0).resize((count, 1)) if image.mode == "PA" else image.resize((count, 1))
    )
    if image.mode == "PA":
        ramp.putpalette(image.getpalette() or [])
    ramp.frombytes(bytes(range(count)))
    colours: Array = np.asarray(ramp.convert("RGBA"))[0]
    return colours if colours[:, 3].min() < 255 and image.mode == "P" else colours[:, :3]


def _in_strips(image: Image.Image) -> Array:
    """As `np.asarray`, which takes three times as long on a large image. Bits become bytes."""
    (width, height), pixels = image.size, None
    rows = 1 + _PIXELS_AT_ONCE // max(width, 1)
    for top in range(0, max(height, 1), rows):
        strip = Image.new(image.mode, (width, min(rows, height - top)), None)
        strip.paste(image, (0, -top))
        values = np.asarray(strip.convert("L") if image.mode == "1" else strip)
        if pixels is None:
            pixels = np.empty((height, *values.shape[1:]), values.dtype)
        pixels[top : top + rows] = values
    return np.asarray(pixels)


def to_array(image: Image.Image) -> Array:
    if image.mode not in _INDEXED:
        return _in_strips(image)
    colours: Array = _palette(image)[np.asarray(image.getchannel(0))]
    return colours if image.mode == "P" else np.dstack([colours, np.asarray(image)[..., 1]])


def _nearest_entries(colours: Array, palette: Array) -> Array:
    distinct, back = np.unique(colours, axis=0, return_inverse=True)
    entries = palette.astype(np.int32)
    nearest = [
        ((part[:, None] - entries) ** 2).sum(axis=2).argmin(axis=1)
        for part in np.array_split(distinct, 1 + len(distinct) // 4096)
    ]
    indices: Array = np.concatenate(nearest)[back.ravel()]
    return indices


def like(original: Image.Image, pixels: Array, points: Array) -> Image.Image:
    """A copy of `original`, with its mode, palette and metadata, that shows `pixels`.

    They differ from the original's at the (n, 2) `points` only. Those take only entries of a
    palette that other pixels use.
    """
    if original.mode == "1":
        pixels = np.packbits(pixels > 127, axis=1)
    elif original.mode in _INDEXED:
        where, palette = tuple(points.T), _palette(original)
        stored = np.array(original).reshape(*pixels.shape[:2], -1)
        if len(points):
            counts = np.array(original.getchannel(0).histogram())
            used = np.flatnonzero(counts > np.bincount(stored[(*where, 0)], minlength=256))
            colours = pixels[where][:, : palette.shape[1]]
            stored[(*where, 0)] = used[_nearest_entries(colours, palette[used])]
        if original.mode == "PA":
            stored[..., 1] = pixels[..., 3]
        pixels = stored
    result = original.copy()
    result.frombytes(pixels.tobytes())
    return result
