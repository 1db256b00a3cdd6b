"""Puts linear light of a wide range on a scale on which shadows count as much as the sky."""

from dataclasses import replace

import numpy as np

from ... import _core
from ..._core import Context
from ..._problem.checks import Array
from ..._problem.fill import Fill
from ..._problem.geometry import NOTHING
from ..._problem.pixels import PixelStore, copy_of, paint, values_at
from ..._problem.problem import RANGE_SAMPLE, Problem, Stage

# The range is wide if the brightness at the percentile _LIGHT is _WIDE times that at _SHADOW. A
# smaller ratio would also bend pictures that have a gamma already.
_SHADOW, _LIGHT, _WIDE = 15, 99, 40
# The scale is linear below this share of the shadow's brightness. Less magnifies dark noise.
_KNEE = 0.5
# Values are clipped to this many knees, so that nothing overflows.
_LARGEST = 1e30
# A fill stays within the range of the source that lies up to this many pixels around the hole.
_RANGE_MARGIN = 16
_PIXELS_AT_ONCE = 2**20


def _knee(problem: Problem) -> float | None:
    if problem.pixels.dtype.itemsize == 1:
        return None
    sample = problem.sample(problem.source, RANGE_SAMPLE)
    brightness = sample[:, : problem.colours].max(axis=1).astype(np.float64)
    if np.mean(brightness < 0) > _SHADOW / 100 or not (brightness > 0).any():
        return None
    shadow, light = np.percentile(brightness[brightness > 0], [_SHADOW, _LIGHT], method="lower")
    return _KNEE * float(shadow) if 1 / _LARGEST < shadow < light / _WIDE else None


def _curved(context: Context, problem: Problem, knee: float) -> Array:
    linear = problem.pixels
    curved = np.empty(linear.shape, np.promote_types(linear.dtype, np.float32))
    rows = 1 + _PIXELS_AT_ONCE // linear.shape[1]
    with np.errstate(all="ignore"):
        for top in range(0, len(linear), rows):
            context.poll()
            curved[top : top + rows] = linear[top : top + rows]
            band = curved[top : top + rows, :, : problem.colours]
            np.arcsinh((band / knee).clip(-_LARGEST, _LARGEST), out=band)
    return curved


def _straightened(
    context: Context, problem: Problem, fill: Fill, curved: Array, knee: float
) -> Fill:
    """`curved` shows all copies. A value that no blend has changed keeps its origin's bits."""
    linear, copies, colours = copy_of(context, problem.pixels), [], problem.colours
    near = problem.source.within(problem.around(problem.hole, _RANGE_MARGIN))
    for copied in fill.copies:
        bent, origins = values_at(curved, copied.points), values_at(linear, copied.origins)
        values = bent.astype(np.float64)
        with np.errstate(over="ignore"):
            values[:, :colours] = knee * np.sinh(values[:, :colours])
        seen = np.concatenate([values_at(linear, near.sample(16 * RANGE_SAMPLE)), origins])
        values = values.clip(seen.min(axis=0), seen.max(axis=0))
        rounded = values if linear.dtype.kind == "f" else np.rint(values)
        exact = bent == values_at(curved, copied.origins)
        values = np.where(exact, origins, rounded).astype(linear.dtype)
        _core.scatter(context, linear, copied.points, values)  # later origins may lie here
        copies.append(copied if copied.values is None else copied._replace(values=values))
    return replace(fill, copies=tuple(copies))


def on_perceptual_scale(context: Context, problem: Problem, stage: Stage) -> Fill:
    """Run the stage on asinh(value / knee), if the picture needs that."""
    if (knee := _knee(problem)) is None:
        return stage(problem)
    curved = _curved(context, problem, knee)
    bent = problem.changed(store=PixelStore(curved, blank=problem.hole))
    steering = replace(problem.steering, curve=lambda values: np.arcsinh(values / knee))
    fill = stage(replace(bent, has_outliers=False, steering=steering))  # the curve drew them in
    paint(context, curved, replace(fill, halo=NOTHING))
    return _straightened(context, problem, fill, curved, knee)
