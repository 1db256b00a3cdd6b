"""Straightens a picture and enlarges its canvas, with the hole and all else that lies on it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import _core
from .._codecs import geometry, validity
from .._codecs.picture import Picture
from .._core import Context, PlaceMap, Region, Transform
from .._problem.checks import Array, thread_count
from .._problem.geometry import NOTHING, frame_of, region_of
from .._problem.pixels import working_type
from .._problem.prepare import not_finite
from .settings import Settings

# A margin is taken for a slip of the hand if it is over _WIDEST_MARGIN pixels, and also over
# _MOST_SIDES times the picture's own side.
_WIDEST_MARGIN, _MOST_SIDES = 100_000, 10


class Canvas(NamedTuple):
    picture: Picture
    hole: Array
    source: Array | None
    lines: list[Array]  # each of (n, 2) rows and columns


def _check_extension(image: Path, shape: Sequence[int], margins: list[int], limit: int) -> None:
    height, width = shape[0] + sum(margins[1::2]), shape[1] + sum(margins[::2])
    if height * width > limit:
        raise ValueError(
            f"extending {image} to {width} x {height} passes the limit of "
            f"{limit:,} pixels; raise it with --max-pixels (max_pixels in Python)"
        )
    for margin, side in zip(margins, [shape[1], shape[0]] * 2, strict=True):
        if margin > (most := max(_WIDEST_MARGIN, _MOST_SIDES * side)):
            raise ValueError(
                f"cannot extend {image}, which is {shape[1]} x {shape[0]}, by {margin:,} pixels: "
                f"the limit for that side is {most:,}"
            )


def extended(canvas: Canvas, image: Path, settings: Settings) -> Canvas:
    picture, hole, source, lines = canvas
    if not any(margins := settings.margins(picture)):
        return canvas
    _check_extension(image, hole.shape, margins, settings.max_pixels)
    return Canvas(
        geometry.extended(picture, margins),
        geometry.padded(hole, margins, True),
        None if source is None else geometry.padded(source, margins),
        [np.add(line, margins[1::-1]) for line in lines],
    )


def turn_of(degrees: float, shape: Sequence[int]) -> Transform:
    """From the old picture's places to the new one's."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    middle = Transform.shift((shape[0] - 1) / 2, (shape[1] - 1) / 2)
    return (
        middle @ Transform(np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])) @ middle.inverse()
    )


def _remapped(
    context: Context, layer: Array, back: PlaceMap, known: Region, smooth: Region
) -> tuple[Array, Array]:
    """The new (H, W, C) values, and their states. They are interpolated only within `smooth`."""
    original = _core.Original(_core.Raster(layer), frame_of(layer), known, smooth, NOTHING, 0)
    values, states = _core.remap(context, original, frame_of(layer), back, bool(smooth.area))
    return values.reshape(layer.shape), states.reshape(layer.shape[:2])


def _nearest(context: Context, layer: Array, back: PlaceMap) -> Array:
    """Of any type. Its bytes are moved four at a time at most, which the core can do for any."""
    whole, plain = Region(frame_of(layer)), np.ascontiguousarray(np.atleast_3d(layer))
    words = plain.view(f"u{min(4, plain.itemsize)}")
    parts = np.array_split(words, -(-words.shape[2] // 32), axis=2)
    moved = [_remapped(context, np.ascontiguousarray(it), back, whole, NOTHING)[0] for it in parts]
    return np.concatenate(moved, axis=2).view(plain.dtype).reshape(layer.shape)


def _interpolated(context: Context, picture: Picture, hole: Array, back: PlaceMap) -> Array:
    """Nothing spreads from the hole, or from pixels that are missing or invisible."""
    pixels = np.ascontiguousarray(picture.pixels, working_type(picture.pixels.dtype))
    smooth = (known := region_of(~hole)) - not_finite(context, pixels)
    for unusable in validity.missing(picture), pixels[..., -1] == 0 if picture.alpha else None:
        smooth -= NOTHING if unusable is None else region_of(unusable)
    values, states = _remapped(context, pixels, back, known, smooth)
    if picture.bits or picture.alpha:  # the cubic swings beyond the range
        limited = values if picture.bits else values[..., -1]
        np.clip(
            limited, 0, values.dtype.type(picture.white), out=limited, where=np.isfinite(limited)
        )
    turned = replace(picture, pixels=values.astype(picture.pixels.dtype, copy=False), valid=None)
    validity.make_valid(turned, states & _core.SOURCE > 0)
    return turned.pixels


def straightened(canvas: Canvas, settings: Settings) -> Canvas:
    """Turned about its middle, on a canvas of the same size. The corners join the hole."""
    picture, hole, source, lines = canvas
    if not settings.rotate:
        return canvas
    turn = turn_of(settings.rotate, hole.shape)
    there, back = PlaceMap(turn), PlaceMap(turn.inverse())
    is_exact = picture.pixels.dtype.kind != "f" and picture.pixels.itemsize > 4
    blends = (
        picture.indices is None
        and not is_exact
        and settings.content(picture.classes) not in ("labels", "depth")
    )
    with Context(thread_count(settings.threads)) as context:

        def move(layer: Array) -> Array:
            if layer is picture.pixels and blends:
                return _interpolated(context, picture, hole, back)
            return _nearest(context, layer, back)

        def point(x: float, y: float) -> tuple[float, float]:
            row, column = there(np.array([[y - 0.5, x - 0.5]]))[0].tolist()
            return column + 0.5, row + 0.5

        allowed = None if source is None else move(source)
        return Canvas(
            geometry.rotated(picture, move, point), ~move(~hole), allowed, list(map(there, lines))
        )
