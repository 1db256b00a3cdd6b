"""Arrays of pixels: the number types that the core reads, copying, and painting."""

import threading
from collections.abc import Sequence

import numpy as np
from PIL import Image

from .. import _core
from .._core import Context, Region
from .checks import Array
from .fill import Fill
from .geometry import NOTHING
from .threads import parallel_map

_CORE_TYPES = {np.dtype(code) for code in ("u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8")}
_PIXELS_AT_ONCE = 2**20  # A picture is copied in strips of this size, which threads share.


def working_type(dtype: np.dtype[np.generic]) -> np.dtype[np.generic]:
    """The type in which the core is given such values."""
    native = np.dtype(f"{dtype.kind}{dtype.itemsize}")
    if native in _CORE_TYPES:
        return native
    return np.dtype(np.float32 if dtype.itemsize == 2 else np.float64)


def copy_of(context: Context, pixels: Array, dtype: np.dtype[np.generic] | None = None) -> Array:
    """A contiguous one."""
    copy = np.empty(pixels.shape, dtype or pixels.dtype)
    rows = 1 + _PIXELS_AT_ONCE // pixels.shape[1]

    def copy_strip(top: int) -> None:
        with np.errstate(over="ignore", invalid="ignore"):
            copy[top : top + rows] = pixels[top : top + rows]

    parallel_map(context, copy_strip, range(0, len(pixels), rows))
    return copy


def in_type(values: Array, dtype: np.dtype[np.generic]) -> Array:
    """Floats as one of the core's types: rounded if it is an integer, and held to its range."""
    limits = np.finfo(dtype.str) if dtype.kind == "f" else np.iinfo(dtype.str)
    return np.asarray(
        (values if dtype.kind == "f" else np.rint(values)).clip(limits.min, limits.max), dtype
    )


def enlarged_at(blocks: Array, side: int, places: Array, how: Image.Resampling) -> Array:
    """The (n, C) values at some pixels of a picture that has one value for each square block."""
    size = blocks.shape[1] * side, blocks.shape[0] * side
    planes = (Image.fromarray(np.float32(it)) for it in np.moveaxis(blocks, 2, 0))
    return np.column_stack([np.asarray(it.resize(size, how))[tuple(places.T)] for it in planes])


def values_at(pixels: Array, points: Array) -> Array:
    """The (n, C) values of a contiguous picture at (n, 2) points."""
    places = points[:, 0].astype(np.intp) * pixels.shape[1] + points[:, 1]
    return np.asarray(pixels.reshape(-1, pixels.shape[2]).take(places, axis=0))


def paint(context: Context, canvas: Array, fill: Fill, references: Sequence[Array] = ()) -> None:
    """Change a contiguous array in place. `references` are the pictures with the ids from 1 on."""
    own = values_at(canvas, halo := fill.halo.points())
    for points, origins, values, picture in fill.copies:
        if values is None:
            values = values_at([canvas, *references][picture], origins)
        _core.scatter(context, canvas, points, values)
    _core.scatter(context, canvas, halo, own)


class PixelStore:
    """An array of pixels in which no value changes once a problem may have read it.

    So that a fill in several stages need not copy the picture for each, an array of our own has a
    `blank` region. No problem knows those pixels yet, and each of them may be painted once. An
    array without such a region is the caller's, and is never written to.
    """

    def __init__(self, array: Array, blank: Region | None = None) -> None:
        self._array, self._blank, self._lock = array, blank, threading.Lock()
        self._painted = NOTHING
        self._heir: PixelStore | None = None  # the last copy that was made of the caller's array
        self.pixels = array.view()
        self.pixels.flags.writeable = False

    def _copy(self, context: Context, blank: Region) -> "PixelStore":
        store = PixelStore(copy_of(context, self._array), blank)
        if self._blank is None:
            self._heir = store
        return store

    def _claim(self, region: Region) -> bool:
        """Whether the region was blank. If so, it no longer is."""
        with self._lock:
            if self._blank is None or (region - self._blank).area:
                return False
            self._blank, self._painted = self._blank - region, self._painted | region
            return True

    def with_room_for(self, context: Context, hole: Region) -> "PixelStore":
        """This store if the hole is blank in it, and else a copy in which it is."""
        has_room = self._blank is not None and not (hole - self._blank).area
        return self if has_room else self._copy(context, hole)

    def painted(
        self, context: Context, fill: Fill, hole: Region, references: Sequence[Array]
    ) -> "PixelStore":
        """A store that shows the fill. If that has to be a copy, the rest of `hole` is blank."""
        store, touched = self, fill.region | fill.halo
        if not self._claim(touched):
            (store := self._copy(context, hole | touched))._claim(touched)
        paint(context, store._array, fill, references)
        return store

    def surrender(self, context: Context, hole: Region) -> Array:
        """A writable array with these pixels outside the hole, copied only if there is no copy yet.

        No problem that has come from this store may be used afterwards.
        """
        if self._blank is not None:
            return self._array
        if not (heir := self._heir):
            return copy_of(context, self._array)
        known = (heir._painted - hole).points()
        _core.scatter(context, heir._array, known, values_at(self._array, known))
        return heir._array
