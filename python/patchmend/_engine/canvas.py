"""From the user's array to a job, and from a finished job to an array like the user's."""

import numpy as np

from .. import _core
from .._checks import Array
from .._core import Region
from .job import RANGE_SAMPLE, Job
from .threads import parallel_map

_NATIVE = {np.dtype(code) for code in ("u1", "i1", "u2", "i2", "u4", "i4", "f4", "f8")}
_PIXELS_AT_ONCE = 2**20


def working_copy(image: Array, context: _core.Context) -> Array:
    dtype = np.dtype(f"{image.dtype.kind}{image.dtype.itemsize}")
    if dtype not in _NATIVE:
        dtype = np.dtype(np.float32 if dtype.itemsize == 2 else np.float64)
    canvas = np.empty(image.shape, dtype)
    rows = 1 + _PIXELS_AT_ONCE // image.shape[1]

    def copy(top: int) -> None:
        with np.errstate(over="ignore", invalid="ignore"):
            canvas[top : top + rows] = image[top : top + rows]

    parallel_map(context, copy, range(0, len(image), rows))
    return canvas


def not_finite(canvas: Array, context: _core.Context) -> Region:
    finite = np.isfinite(canvas[..., 0])
    for channel in range(1, canvas.shape[2]):
        context.poll()
        finite &= np.isfinite(canvas[..., channel])
    return Region(context, (~finite).view(np.uint8))


def could_be_alpha(canvas: Array, known: Region) -> bool:
    if canvas.shape[2] not in (2, 4):
        return False
    rows, columns = known.sample(RANGE_SAMPLE).T
    return bool(canvas[rows, columns, -1].min() >= 0)


class Canvas:
    """The working copy of an (H, W, C) image."""

    def __init__(self, image: Array, context: _core.Context) -> None:
        self._image = image
        self._context = context
        self._pixels = working_copy(image, context)
        self._repainted: tuple[Array, Array] | None = None

    def job(
        self,
        hole: Region,
        allowed: Region | None,
        alpha: bool | None,
        seed: int,
        missing: Region | None = None,
    ) -> Job:
        known = Region((0, 0, self._pixels.shape[0], self._pixels.shape[1])) - hole
        if not known.area:
            raise ValueError("mask covers the whole image, so there is nothing to fill it from")
        if self._pixels.dtype.kind == "f":
            known -= not_finite(self._pixels, self._context)
            if not known.area:
                raise ValueError("image has no finite pixel outside the mask to fill it from")
        if missing is not None:
            known -= missing
            if not known.area:
                raise ValueError("every pixel outside the mask is nodata or invalid")
        source = known if allowed is None else known & allowed
        if not source.area:
            raise ValueError("source is empty: it must allow a finite pixel outside the mask")
        if alpha is None:
            alpha = could_be_alpha(self._pixels, known)
        job = Job(self._pixels, hole, known, source, alpha, self._context, seed)
        if alpha:
            self._repaint_transparent(job)
        return job

    def _repaint_transparent(self, job: Job) -> None:
        """Give invisible pixels the nearest visible colour, so that their own cannot bleed in."""
        clear = Region(self._context, (self._pixels[..., -1] == 0).view(np.uint8)) & job.known
        visible = job.source - clear
        if not clear.area or not visible.area:
            return
        rows, columns = self._repainted = tuple(clear.points().T)
        self._pixels[rows, columns, :-1] = self._pixels[tuple(visible.sample(1)[0])][:-1]
        fringe = clear & visible.dilated(_core.THIN_DEPTH)
        if fringe.area:
            box = (fringe.dilated(_core.THIN_DEPTH) & job.known).box
            guide = _core.GuideLevel(box, 4, visible, visible, fringe)
            origins = guide.nearest_sources(self._context) + box[:2]
            rows, columns = fringe.points().T
            self._pixels[rows, columns, :-1] = self._pixels[origins[:, 0], origins[:, 1], :-1]

    def finished(self, job: Job) -> Array:
        """The filled image. Copies and untouched pixels have the image's own bits."""
        image = self._image
        same_type = self._pixels.dtype == image.dtype
        filled = self._pixels.view(image.dtype) if same_type else image.copy()
        if same_type and self._repainted:
            filled[self._repainted] = image[self._repainted]
        for piece in job.pieces:
            if piece.blended and same_type:
                continue
            self._context.poll()
            points, origins = tuple(piece.points.T), tuple(piece.origins.T)
            values = filled[origins]
            if piece.blended:
                changed = self._pixels[points] != self._pixels[origins]
                if job.alpha:  # a transparent origin's own colour was not what was blended
                    changed |= values[:, -1:] == 0
                values[changed] = narrowed(self._pixels[points][changed], image.dtype)
            filled[points] = values
        filled[tuple(job.rim.T)] = image[tuple(job.rim.T)]
        return filled


def narrowed(values: Array, dtype: np.dtype[np.generic]) -> Array:
    if dtype.kind == "f" and dtype.itemsize < values.itemsize:
        values = values.clip(np.finfo(dtype.str).min, np.finfo(dtype.str).max)
    if dtype.kind == "f" or values.dtype.kind != "f":
        return values.astype(dtype)
    limits = np.iinfo(dtype.str)
    whole: Array = np.rint(values).clip(limits.min, np.nextafter(float(limits.max), 0))
    return whole.astype(dtype)
