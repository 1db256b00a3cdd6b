"""Turning and extending a picture, with all that refers to its pixels' places."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from .metadata import exif, geo, xmp
from .metadata.ledger import RESOLUTION
from .picture import Array, Picture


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
    transposed, flips = orientation >= 5, ((), (1,), (0, 1), (0,))[(orientation - 1) % 4]

    def turn(layer: Array) -> Array:
        return np.flip(layer.swapaxes(0, 1) if transposed else layer, flips)

    picture = _mapped(picture, np.asarray if decoder_turned else turn)
    metadata = picture.metadata
    if transposed and (old := metadata.get(RESOLUTION)):
        metadata.replace(RESOLUTION, old._replace(x=old.y, y=old.x))
    exif.move(metadata, transposed)
    xmp.move(metadata, picture.pixels.shape)
    return picture


def padded(array: Array, margins: Sequence[int], value: int = 0) -> Array:
    left, top, right, bottom = margins
    widths = [(top, bottom), (left, right), (0, 0)][: array.ndim]
    return np.pad(array, widths, constant_values=value)


def extended(picture: Picture, margins: Sequence[int]) -> Picture:
    """On a canvas that is larger by left, top, right and bottom."""
    picture = _mapped(picture, lambda layer: padded(layer, margins))
    exif.move(picture.metadata, False)
    xmp.move(picture.metadata, picture.pixels.shape, margins)
    geo.extend(picture.metadata, margins[0], margins[1])
    return picture
