"""Reference files, brought to the depth and the channels of the picture."""

from pathlib import Path

import numpy as np

from .._codecs import validity
from .._codecs.picture import Picture, rescaled
from .._codecs.read import read
from .._problem.checks import Array
from .._problem.given import fills_by_index
from . import holes
from .settings import Settings


def _like(other: Picture, picture: Picture, path: Path, by_index: bool) -> Array:
    if by_index and other.indices is None:
        raise ValueError(f"reference {path} must have a palette, as the picture has")
    if by_index:
        return other.stored
    pixels, (ours, theirs) = other.colours, (it.colours.shape[2] for it in (picture, other))
    if ours != theirs:
        raise ValueError(
            f"reference {path} must have the picture's {ours} colour channels, not {theirs}"
        )
    depths = [it.bits or 8 * it.pixels.itemsize for it in (other, picture)]
    if {pixels.dtype.str[1:], picture.pixels.dtype.str[1:]} <= {"u1", "u2"} and len(
        set(depths)
    ) > 1:
        pixels = (rescaled(pixels, depths[0], 16) >> 16 - depths[1]).astype(picture.pixels.dtype)
    if pixels.dtype != picture.pixels.dtype:
        raise ValueError(
            f"reference {path} must have {picture.pixels.dtype} values, not {pixels.dtype}"
        )
    if not picture.alpha:
        return pixels
    return np.dstack([pixels, np.full(pixels.shape[:2], picture.white, pixels.dtype)])


def fitted(other: Picture, path: Path, picture: Picture, settings: Settings) -> tuple[Array, Array]:
    """Its values as the picture has them, and what is transparent or missing in it."""
    unusable = np.zeros(other.pixels.shape[:2], bool)
    if other.alpha:
        unusable |= other.pixels[..., -1] < other.white
    if (missing := validity.missing(other)) is not None:
        unusable |= missing
    by_index = fills_by_index(picture, settings.content(picture.classes))
    return _like(other, picture, path, by_index), unusable


def load(settings: Settings, picture: Picture) -> list[tuple[Array, Array]]:
    """Each with what is not to be copied from it: what is masked, transparent or missing."""
    found = []
    for path, mask in settings.references():
        settings.check_takes_references()
        other = read(path, settings.max_pixels)
        pixels, unusable = fitted(other, path, picture, settings)
        if mask is not None:
            unusable |= holes.fit_mask(
                "mask", mask, holes.load(mask, settings.max_pixels), other, path
            )
        found.append((pixels, unusable))
    return found
