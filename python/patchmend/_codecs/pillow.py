"""Pillow images as arrays of colours or as pictures, and back."""

import io
from typing import Any

import numpy as np
from PIL import Image

from .picture import Array, Model, Picture

_MODELS: dict[str, Model] = {"1": "grey", "L": "grey", "I": "grey", "F": "grey", "C": "cmyk"}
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


def nearest_entries(colours: Array, palette: Array, counts: Array) -> Array:
    """For each of (n, C) colours, the nearest of the palette's entries that have a count."""
    distinct, back = np.unique(colours, axis=0, return_inverse=True)
    used = np.flatnonzero(counts)
    entries = palette[used].astype(np.int32)
    nearest = [
        ((part[:, None] - entries) ** 2).sum(axis=2).argmin(axis=1)
        for part in np.array_split(distinct, 1 + len(distinct) * len(used) // 2**20)
    ]
    indices: Array = used[np.concatenate(nearest)][back.ravel()]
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
            counts -= np.bincount(stored[(*where, 0)], minlength=256)
            colours = pixels[where][:, : palette.shape[1]]
            stored[(*where, 0)] = nearest_entries(colours, palette, counts)
        if original.mode == "PA":
            stored[..., 1] = pixels[..., 3]
        pixels = stored
    result = original.copy()
    result.frombytes(pixels.tobytes())
    return result


def to_picture(image: Image.Image) -> Picture:
    """Its pixels alone."""
    image.load()
    shown = image.convert("RGB") if image.mode in ("YCbCr", "HSV", "RGBX") else image
    pixels = to_array(shown)
    pixels = pixels.astype(pixels.dtype.newbyteorder("="), copy=False)
    model = _MODELS.get(image.mode[0], "rgb")
    lossless = image.format not in ("JPEG", "MPO", "WEBP", "AVIF")
    picture = Picture(np.atleast_3d(pixels), model, has_alpha(shown), lossless)
    if image.mode == "P":
        picture.indices, picture.palette = np.asarray(image), _palette(image)
    elif image.mode == "1":
        picture.indices, picture.palette = pixels >> 7, np.array([[0], [255]], np.uint8)
    return picture


def from_pixels(pixels: Array, model: Model) -> Image.Image:
    """For 8-bit channels."""
    if model == "cmyk":
        return Image.frombytes("CMYK", pixels.shape[1::-1], pixels.tobytes())
    return Image.fromarray(pixels[..., 0] if pixels.shape[2] == 1 else pixels)


def from_picture(picture: Picture) -> Image.Image:
    """Of 8 bits or fewer, with its palette."""
    if picture.indices is None or picture.palette is None:
        return from_pixels(picture.pixels, picture.model)
    if picture.one_bit:
        return Image.fromarray(picture.pixels[..., 0] > 127)
    image = Image.fromarray(picture.indices)
    image.putpalette(picture.palette[:, :3].tobytes())
    if picture.alpha:
        image.info["transparency"] = picture.palette[:, 3].tobytes().rstrip(b"\xff")
    return image


def encoded(image: Image.Image, kind: str, **options: Any) -> bytes:
    """Options that are empty bytes are left out."""
    buffer = io.BytesIO()
    image.save(buffer, kind, **{name: value for name, value in options.items() if value != b""})
    return buffer.getvalue()
