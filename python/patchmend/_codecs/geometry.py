"""Turning and extending a picture, with all that refers to its pixels' places."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from .metadata import exif, geo, xmp
from .metadata.ledger import RESOLUTION
from .metadata.regions import Move
from .picture import Array, Picture

# The axes that EXIF's orientations 1 to 4 flip. Those from 5 to 8 transpose first.
_FLIPS = (), (1,), (0, 1), (0,)


def orientation_of(transposed: bool, flips: tuple[int, ...]) -> int:
    return 1 + _FLIPS.index(flips) + 4 * transposed


def _turn(orientation: int) -> tuple[bool, tuple[int, ...]]:
    return (
        (orientation >= 5, _FLIPS[(orientation - 1) % 4]) if 2 <= orientation <= 8 else (False, ())
    )


def turned(layer: Array, orientation: int) -> Array:
    """A view: from how a picture of that orientation is stored to how it is shown."""
    transposed, flips = _turn(orientation)
    return np.flip(layer.swapaxes(0, int(transposed)), flips)


def turned_back(layer: Array, orientation: int) -> Array:
    transposed, flips = _turn(orientation)
    return np.flip(layer, flips).swapaxes(0, int(transposed))


def _mapped(picture: Picture, move: Callable[[Array], Array]) -> Picture:
    indices, valid = (None if it is None else move(it) for it in (picture.indices, picture.valid))
    metadata = picture.metadata.copy()
    metadata.drop_tied()
    pixels = move(picture.pixels)
    return replace(picture, pixels=pixels, indices=indices, valid=valid, metadata=metadata)


def upright(picture: Picture, *, decoder_turned: bool = False) -> Picture:
    """As its orientation says that it is shown."""
    orientation = picture.metadata.orientation
    if not 2 <= orientation <= 8:
        return picture
    transposed, flips = _turn(orientation)
    picture = _mapped(
        picture, lambda layer: layer if decoder_turned else turned(layer, orientation)
    )
    metadata = picture.metadata
    if transposed and (density := metadata.get(RESOLUTION)):
        metadata.replace(RESOLUTION, density._replace(x=density.y, y=density.x))
    exif.move(metadata, transposed)
    height, width = picture.pixels.shape[:2]

    def point(x: float, y: float) -> tuple[float, float]:
        x, y = (y, x) if transposed else (x, y)
        return width - x if 1 in flips else x, height - y if 0 in flips else y

    old = (height, width) if transposed else (width, height)
    xmp.move(metadata, Move(old, (width, height), transposed, point))
    return picture


def rotated(
    picture: Picture,
    move: Callable[[Array], Array],
    point: Callable[[float, float], tuple[float, float]],
) -> Picture:
    """By any angle, on the same canvas. `move` turns a layer, and `point` an x and a y."""
    picture = _mapped(picture, move)
    size = picture.pixels.shape[1], picture.pixels.shape[0]
    exif.move(picture.metadata, False)
    xmp.drop_panorama(picture.metadata)
    xmp.move(picture.metadata, Move(size, size, False, point))
    geo.drop_places(picture.metadata)
    return picture


def padded(array: Array, margins: Sequence[int], value: int = 0) -> Array:
    left, top, right, bottom = margins
    widths = [(top, bottom), (left, right), (0, 0)][: array.ndim]
    return np.pad(array, widths, constant_values=value)


def extended(picture: Picture, margins: Sequence[int]) -> Picture:
    """On a canvas that is larger by left, top, right and bottom."""
    (height, width), (left, top, right, bottom) = picture.pixels.shape[:2], margins
    picture = _mapped(picture, lambda layer: padded(layer, margins))
    exif.move(picture.metadata, False)
    new = width + left + right, height + top + bottom
    move = Move((width, height), new, False, lambda x, y: (x + left, y + top))
    xmp.move(picture.metadata, move, margins)
    geo.extend(picture.metadata, left, top)
    return picture
