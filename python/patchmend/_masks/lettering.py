"""Lines of light lettering that stand still."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import frame_of, region_of, widened

# A stroke is lighter than what lies within this share of the frame's shorter side.
_STROKE_RADIUS = 0.011
# Strokes are taken at each of these least contrasts and least brightnesses, in grey steps. The
# first suits bare letters on a light scene, and the last parts outlined ones from a busy scene.
_INKS = (30, 200), (60, 165), (125, 150)
# Ink that stands still changes by less than this many grey steps.
_FLICKER = 48
# A sign is between these shares of the frame's shorter side high.
_LOWEST, _HIGHEST = 0.012, 0.13
# A line's signs are on average _LOWEST_LINE of that side high, and it has _LEAST_AREA pixels.
_LOWEST_LINE, _LEAST_AREA = 0.018, 60
# A line is new if more than this share of it is not masked yet.
NEW = 0.05
# A line is at least this many times as wide as its signs are high.
_NARROWEST = 1.2
# An edge of a stroke is judged by a pixel in it and one that lies so many pixels away.
_STEP = 2
# At most so many pixels of a line are looked at.
_SAMPLES = 600


def ink_of(rgb: Array) -> Array:
    """The green channel, in which white, yellow, cyan and green ink are all light."""
    return np.ascontiguousarray(rgb[..., 1])


class Frame(NamedTuple):
    rgb: Array
    grey: Array
    contrast: Array  # how much lighter each pixel is than the ground on both sides of it

    @classmethod
    def of(cls, context: Context, rgb: Array) -> "Frame":
        grey = ink_of(rgb)
        radius = math.ceil(_STROKE_RADIUS * min(grey.shape))
        return cls(rgb, grey, grey - _core.opened(context, grey, radius))

    @classmethod
    def lasting(cls, frames: Sequence["Frame"]) -> "Frame":
        """With only what is light and steady in all of them."""
        _, greys, contrasts = zip(*frames, strict=True)
        grey = np.minimum.reduce(greys)
        steady = np.maximum.reduce(greys) - grey < _FLICKER
        return cls(frames[-1].rgb, grey, np.minimum.reduce(contrasts) * steady)


def values_in(plane: Array, region: Region) -> Array:
    """Of a sample of its pixels."""
    return np.asarray(plane[tuple(region.sample(_SAMPLES).T)], np.float32)


class Edges(NamedTuple):
    """Pairs of pixels across the edges of some strokes, as flat indices."""

    inner: Array
    outer: Array
    upright: float  # the share of them that lie side by side

    @classmethod
    def of(cls, strokes: Region, grey: Array) -> "Edges":
        inner, outer, width = [], [], grey.shape[1]
        beyond = Region(widened(strokes.box, _STEP, frame_of(grey))) - strokes
        for down, across in (0, _STEP), (0, -_STEP), (_STEP, 0), (-_STEP, 0):
            points = (strokes & beyond.moved(-down, -across)).points()
            inner.append(points[:, 0] * width + points[:, 1])
            outer.append(inner[-1] + down * width + across)
        count = sum(map(len, inner))
        some = slice(None, None, 1 + count // (2 * _SAMPLES))
        upright = (len(inner[0]) + len(inner[1])) / max(count, 1)
        return cls(np.concatenate(inner)[some], np.concatenate(outer)[some], upright)

    def steps(self, grey: Array) -> Array:
        return np.asarray(grey.take(self.inner).astype(np.float32) - grey.take(self.outer))


def lines_in(
    context: Context, lasting: Frame, within: Region | None, known: Region
) -> Iterator[tuple[_core.Lettering, Region]]:
    """Each with all the strokes among which it was found. Those in `known` are left out."""
    side = min(lasting.grey.shape)
    for contrast, brightness in _INKS:
        strokes = region_of((lasting.contrast > contrast) & (lasting.grey > brightness))
        strokes = strokes & within if within else strokes
        heights = max(3, round(_LOWEST * side)), round(_HIGHEST * side)
        for line in _core.lines_of_lettering(context, strokes, *heights):
            (_, left, _, right), area = line.strokes.box, line.strokes.area
            is_large = line.height > _LOWEST_LINE * side and area > _LEAST_AREA
            is_wide = right - left > _NARROWEST * line.height
            if is_large and is_wide and (line.strokes - known).area > NEW * area:
                yield line, strokes
