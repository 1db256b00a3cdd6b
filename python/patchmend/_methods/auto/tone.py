"""Puts linear light of a wide range on a scale on which shadows count as much as the sky."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..._checks import Array
from ..._engine.job import RANGE_SAMPLE, Job

# The range is wide if these percentiles of the brightness lie so many times apart. Less also bends
# pictures that have a gamma already.
_SHADOW, _LIGHT, _WIDE = 15, 99, 40
_KNEE = 0.5  # of the shadow's brightness; below it the scale is linear. Less magnifies dark noise
_LARGEST = 1e30  # in knees, so that nothing overflows
_PIXELS_AT_ONCE = 2**20


def _knee(job: Job, colours: int) -> float | None:
    if job.canvas.dtype.itemsize == 1:
        return None
    sample = job.canvas[tuple(job.source.sample(RANGE_SAMPLE).T)]
    brightness = sample[:, :colours].max(axis=1).astype(np.float64)
    if np.mean(brightness < 0) > _SHADOW / 100 or not (brightness > 0).any():
        return None
    shadow, light = np.percentile(brightness[brightness > 0], [_SHADOW, _LIGHT], method="lower")
    return _KNEE * float(shadow) if 1 / _LARGEST < shadow < light / _WIDE else None


def _source_range(job: Job, points: Array) -> tuple[Array, Array]:
    """By channel, over the source around some pixels."""
    near = job.source.within(job.around(job.hole, 16))
    values = job.canvas[tuple(np.concatenate([near.sample(16 * RANGE_SAMPLE), points]).T)]
    return values.min(axis=0), values.max(axis=0)


@contextmanager
def perceptual(job: Job) -> Iterator[None]:
    """Meanwhile the canvas holds asinh(value / knee), if the picture needs that."""
    linear, source, colours = job.canvas, job.source, job.canvas.shape[2] - job.alpha
    if (knee := _knee(job, colours)) is None:
        yield
        return
    job.canvas = curved = np.empty(linear.shape, np.promote_types(linear.dtype, np.float32))
    job.outliers = False  # the curve has drawn them in
    rows = 1 + _PIXELS_AT_ONCE // linear.shape[1]
    with np.errstate(all="ignore"):
        for top in range(0, len(linear), rows):
            job.context.poll()
            curved[top : top + rows] = linear[top : top + rows]
            band = curved[top : top + rows, :, :colours]
            np.arcsinh((band / knee).clip(-_LARGEST, _LARGEST), out=band)
    yield
    job.canvas, job.source = linear, source
    for piece in job.pieces:
        points, origins = tuple(piece.points.T), tuple(piece.origins.T)
        values, exact = curved[points].astype(np.float64), curved[points] == curved[origins]
        with np.errstate(over="ignore"):
            values[:, :colours] = knee * np.sinh(values[:, :colours])
        values = values.clip(*_source_range(job, piece.origins))
        rounded = values if linear.dtype.kind == "f" else np.rint(values)
        linear[points] = np.where(exact, linear[origins], rounded)
