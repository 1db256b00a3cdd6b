"""The ways to name a hole in a file."""

import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from .. import _core
from .._codecs.geometry import turned, turned_back
from .._codecs.masks import meant_hole
from .._codecs.picture import Picture
from .._codecs.read import read
from .._problem.checks import Array, mask_array
from .._problem.prepare import hole_of, mask_bytes
from .._problem.wrapping import axes_of
from .settings import MaskLike, Settings


def load(mask: MaskLike | None, max_pixels: int) -> Array | Exception | None:
    """What a mask file marks, or the error to raise for it. None for what is no file."""
    if not isinstance(mask, (str, os.PathLike)):
        return None
    try:
        return meant_hole(read(Path(mask), max_pixels))
    except (OSError, ValueError, ImportError) as error:
        return error


def _sides(mask: Any) -> tuple[int, ...]:
    return mask.size[::-1] if isinstance(mask, Image.Image) else np.shape(mask)[:2]


def fit_mask(
    name: str, mask: MaskLike, loaded: Array | Exception | None, picture: Picture, path: Path
) -> Array:
    """A mask array, or a file with what `load` gave for it, as booleans for the picture.

    One that fits the picture only as it is stored is turned as the picture was. So one mask serves
    a camera's upright pictures too, since dust stays where it is on the sensor.
    """
    if isinstance(loaded, Exception):
        raise loaded
    shape, orientation = picture.pixels.shape[:2], picture.metadata.orientation
    stored = turned_back(picture.pixels, orientation).shape[:2]
    if stored != shape == _sides(mask if loaded is None else loaded)[::-1]:
        return turned(
            mask_bytes(name, mask, stored) > 0 if loaded is None else loaded, orientation
        ).copy()
    if loaded is None:
        return mask_bytes(name, mask, picture.pixels.shape) > 0
    if loaded.shape != shape:
        raise ValueError(
            f"{name} {mask} is {loaded.shape[1]} x {loaded.shape[0]} pixels, "
            f"but must match {path}, which is {shape[1]} x {shape[0]} as shown"
        )
    return loaded


def marked_by(
    mask: MaskLike | None, loaded: Array | Exception | None, picture: Picture, path: Path
) -> Array | None:
    """As `fit_mask`, for the hole's mask if there is one. The result is a new array."""
    return None if mask is None else fit_mask("mask", mask, loaded, picture, path).copy()


def _of_colour(picture: Picture, color: Any, tolerance: float) -> Array:
    channels = picture.colours.shape[2]
    if isinstance(color, str):
        swatch = Image.new("RGB", (1, 1), color)
        mode = {"grey": "L", "cmyk": "CMYK"}.get(picture.model, "RGB")
        color = np.asarray(swatch.convert(mode), float).ravel() * picture.white / 255
    if np.size(color) not in (1, channels):
        raise ValueError(f"color has {np.size(color)} values, but the picture has {channels}")
    if picture.pixels.dtype.kind == "f":
        color = np.asarray(color, picture.pixels.dtype)  # as the file would have stored it
    near = np.ones(picture.pixels.shape[:2], bool)
    for channel, value in enumerate(np.broadcast_to(np.ravel(color), channels).tolist()):
        values = picture.colours[..., channel]
        near &= (values >= value - float(tolerance)) & (values <= value + float(tolerance))
    return near


def _part(name: str, rect: Sequence[int], hole: Array, path: Path) -> Array:
    (x, y, width, height), (rows, columns) = rect, hole.shape
    part = hole[max(y, 0) : max(y + height, 0), max(x, 0) : max(x + width, 0)]
    if not part.size:
        raise ValueError(
            f"{name} {x},{y},{width},{height} lies outside {path}, which is {columns} x {rows}"
        )
    return part


def named_hole(picture: Picture, path: Path, marked: Array | None, settings: Settings) -> Array:
    """What a mask has `marked`, which is written to, and all else that is named."""
    hole: Array = np.zeros(picture.pixels.shape[:2], bool) if marked is None else marked
    for rect in settings.boxes():
        _part("rect", rect, hole, path)[:] = True
    if settings.color is not None:
        hole |= _of_colour(picture, settings.color, settings.tolerance)
    if settings.transparent:
        if not picture.alpha and picture.valid is None:
            raise ValueError(f"transparent pixels were to be filled, but {path} has no alpha")
        if picture.alpha:
            hole |= picture.pixels[..., -1] < picture.white
        if picture.valid is not None:
            hole |= ~picture.valid
    if settings.nodata is not None and math.isnan(settings.nodata):
        hole |= np.isnan(picture.pixels).any(axis=2)
    elif settings.nodata is not None and (picture.classes or picture.inverted):
        hole |= picture.stored[..., 0] == settings.nodata
    elif settings.nodata is not None:
        hole |= _of_colour(picture, settings.nodata, 0)
    return hole


def finished(hole: Array, picture: Picture, path: Path, settings: Settings) -> Array:
    """Inverted, then grown, then limited to `within`. The hole may be written to."""
    if settings.invert:
        hole = ~hole
    if settings.grow:
        mask = mask_array("mask", hole, hole.shape)
        region = hole_of(_core.Context(1), mask, settings.grow, axes_of(settings.wrap_for(picture)))
        hole[tuple(region.points().T)] = True
    if rect := settings.within_rect():
        whole, hole = hole, np.zeros_like(hole)
        _part("within", rect, hole, path)[:] = _part("within", rect, whole, path)
    return hole
