"""The last step: a fill is painted on a copy of the picture, in the caller's own number type."""

import numpy as np

from .. import _core
from .._core import Context
from .checks import Array
from .fill import Fill
from .pixels import copy_of, paint, values_at
from .problem import Problem


def _narrowed(values: Array, dtype: np.dtype[np.generic]) -> Array:
    if dtype.kind == "f" and dtype.itemsize < values.itemsize:
        values = values.clip(np.finfo(dtype.str).min, np.finfo(dtype.str).max)
    if dtype.kind == "f" or values.dtype.kind != "f":
        return values.astype(dtype)
    limits = np.iinfo(dtype.str)
    whole: Array = np.rint(values).clip(limits.min, np.nextafter(float(limits.max), 0))
    return whole.astype(dtype)


def _paint_exactly(context: Context, canvas: Array, fill: Fill, references: list[Array]) -> None:
    """For a type that the core cannot read. A value that no blend has changed keeps its bits."""
    own = values_at(canvas, halo := fill.halo.points())
    for copied in fill.copies:
        origins = [canvas, *references][copied.picture][tuple(copied.origins.T)]
        values = np.ascontiguousarray(origins, canvas.dtype)
        if copied.values is not None:
            with np.errstate(over="ignore"):
                changed = copied.values != values.astype(copied.values.dtype)
            values[changed] = _narrowed(copied.values[changed], canvas.dtype)
        _core.scatter(context, canvas, copied.points, values)
    _core.scatter(context, canvas, halo, own)


def painted(context: Context, problem: Problem, fill: Fill, *, last: bool = False) -> Array:
    """An (H, W, C) array for the caller. `problem` is the one that `prepare` made.

    If this is its `last` use, a copy of the picture that was made on the way becomes the result.
    """
    own = problem.pictures[0]
    if own.exact is None:
        canvas = (
            own.store.surrender(context, problem.hole) if last else copy_of(context, own.pixels)
        )
        paint(context, canvas, fill, [picture.pixels for picture in problem.references])
    else:
        others = [it.pixels if it.exact is None else it.exact for it in problem.references]
        _paint_exactly(context, canvas := copy_of(context, own.exact), fill, others)
    return canvas


def in_callers_type(context: Context, problem: Problem, canvas: Array) -> Array:
    """From a canvas of the problem's own type, on which the hole has been painted."""
    if (exact := problem.pictures[0].exact) is None:
        return canvas
    result, points = copy_of(context, exact), problem.hole.points()
    _core.scatter(context, result, points, _narrowed(values_at(canvas, points), result.dtype))
    return result
