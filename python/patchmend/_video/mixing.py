"""Changing some pixels of a canvas of any number type, without overflow."""

import numpy as np

from .. import _core
from .._core import Context
from .._problem.checks import Array
from .._problem.fill import CopiedPixels
from .._problem.pixels import values_at


def _write(context: Context, canvas: Array, points: Array, values: Array) -> None:
    whole = values if canvas.dtype.kind == "f" else np.rint(values)
    _core.scatter(context, canvas, points, whole.astype(canvas.dtype))


def mix_in(context: Context, canvas: Array, pixels: CopiedPixels, shares: Array | float) -> None:
    """Each pixel moves by its share of the way to the new value."""
    assert pixels.values is not None
    old, new = values_at(canvas, pixels.points).astype(float), pixels.values.astype(float)
    parts = np.asarray(shares, float)
    with np.errstate(all="ignore"):
        mixed = ((1 - parts) * old + parts * new).clip(np.minimum(old, new), np.maximum(old, new))
    _write(context, canvas, pixels.points, mixed)


def add_to(context: Context, canvas: Array, points: Array, changes: Array) -> None:
    limits = np.finfo(canvas.dtype) if canvas.dtype.kind == "f" else np.iinfo(canvas.dtype)
    with np.errstate(all="ignore"):
        _write(
            context,
            canvas,
            points,
            (values_at(canvas, points) + changes).clip(limits.min, limits.max),
        )
