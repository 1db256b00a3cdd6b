"""Pixels that a file declares to be missing. They are no source, and a fill never makes one."""

from typing import Any

import numpy as np

from .metadata import geo
from .picture import Array, Picture


def _is_extreme(nodata: float, dtype: np.dtype[Any]) -> bool:
    """The extremes of floats are often declared with too few digits, as -3.40282e+38."""
    return dtype.kind == "f" and bool(np.isclose(abs(nodata), float(np.finfo(dtype).max), 1e-5, 0))


def as_stored(nodata: float, dtype: np.dtype[Any]) -> Any:
    """The value of that type which a nodata value stands for. None if there is none."""
    if _is_extreme(nodata, dtype):
        return dtype.type(np.copysign(np.finfo(dtype).max, nodata))
    if dtype.kind == "f":
        with np.errstate(over="ignore"):
            return dtype.type(nodata)
    limits = np.iinfo(dtype)
    return (
        dtype.type(nodata) if limits.min <= nodata <= limits.max and nodata == int(nodata) else None
    )


def _equal(values: Array, nodata: float) -> Array:
    if (stored := as_stored(nodata, values.dtype)) is None:
        return np.zeros(values.shape, bool)
    same: Array = values == stored
    if _is_extreme(nodata, values.dtype):
        with np.errstate(over="ignore"):
            same |= values == values.dtype.type(nodata)
    return same


def _bands(picture: Picture) -> Array:
    stored = picture.stored
    return stored[..., :-1] if picture.alpha and picture.indices is None else stored


def missing(picture: Picture) -> Array | None:
    """(H, W): what the validity mask, the nodata value or a map's alpha leaves out."""
    found: list[Any] = [] if picture.valid is None else [~picture.valid]
    if picture.nodata is not None:
        same = _equal(_bands(picture), picture.nodata)
        if picture.model == "rgb" and same.shape[2] == 3 and picture.pixels.dtype == np.uint8:
            found.append(same.all(axis=2))  # in one channel alone, it is a saturated colour
        else:
            found.append(
                same[..., ~same.all(axis=(0, 1))].any(axis=2)
            )  # an empty band says nothing
    if picture.alpha and geo.is_placed(picture.metadata):
        found.append(picture.pixels[..., -1] == 0)
    return np.logical_or.reduce(found) if found else None


def make_valid(filled: Picture, hole: Array) -> None:
    """Mark the hole as valid, and move blends that hit the nodata value by chance off it."""
    if filled.valid is not None:
        filled.valid = filled.valid | hole
    if filled.nodata is None or filled.indices is not None:
        return
    same = _equal(_bands(filled), filled.nodata)
    outside = ~same[~hole].all(axis=0)  # an empty band stays empty
    hit = np.nonzero(same & hole[..., None] & outside)
    values = filled.pixels[hit]
    if values.dtype.kind == "f":
        filled.pixels[hit] = np.nextafter(values, np.where(values > 0, 0, 1).astype(values.dtype))
    else:
        filled.pixels[hit] = np.where(values < filled.white, values + 1, values - 1)
