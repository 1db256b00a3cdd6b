"""What the page sends for one stroke, checked and drawn."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from .._core import Region
from .._problem.checks import LONGEST_SIDE, Array, numeric_array
from .._problem.geometry import NOTHING, Box, region_of

# A brush is at most this many pixels wide.
WIDEST_BRUSH = 2000
MOST_POINTS = 20_000


def _points(given: object) -> Array:
    points = numeric_array("points", given).astype(float)
    if points.ndim != 2 or points.shape[1] != 2 or len(points) > MOST_POINTS:
        raise ValueError(
            f"points must be 1 to {MOST_POINTS:,} pairs of x and y, got shape {points.shape}"
        )
    if not (np.abs(points) <= LONGEST_SIDE).all():
        raise ValueError(f"points must lie within {LONGEST_SIDE:,} pixels of the picture's corner")
    return points


def _path(points: Array, radius: float, frame: Box) -> Region:
    left, top = np.floor(points.min(axis=0) - radius).clip(0).astype(int).tolist()
    right, bottom = np.minimum(points.max(axis=0) + radius + 1, frame[:1:-1]).astype(int).tolist()
    if right <= left or bottom <= top:
        return NOTHING
    mask = Image.new("L", (right - left, bottom - top))
    draw = ImageDraw.Draw(mask)
    # Pillow counts both ends of a shape in, and rounds down to the pixel that a place lies in.
    places, reach = (points - (left, top)).tolist(), radius - 0.5
    for x, y in places:
        corners = [math.floor(it) for it in (x - reach, y - reach, x + reach, y + reach)]
        draw.ellipse(corners, 1) if corners[:2] != corners[2:] else draw.point(corners[:2], 1)
    for (x, y), (to_x, to_y) in pairwise(places):
        if length := math.hypot(to_x - x, to_y - y):
            dx, dy = (to_y - y) * reach / length, (x - to_x) * reach / length
            band = x + dx, y + dy, to_x + dx, to_y + dy, to_x - dx, to_y - dy, x - dx, y - dy
            draw.polygon([math.floor(it) for it in band], 1)
    return region_of(np.asarray(mask), top, left)


def covered(stroke: dict[str, Any], frame: Box) -> Region:
    """The pixels under a round brush of `size` along `points`, or without a size in their box.

    A point is (x, y), and the first pixel lies between (0, 0) and (1, 1).
    """
    points, size = _points(stroke.get("points")), stroke.get("size")
    if size is None:
        corners = np.rint([points.min(axis=0), points.max(axis=0)]).clip(0, frame[:1:-1])
        left, top, right, bottom = corners.astype(int).ravel().tolist()
        return Region((top, left, bottom, right)) if right > left and bottom > top else NOTHING
    if not isinstance(size, (int, float)) or not 1 <= size <= WIDEST_BRUSH:
        raise ValueError(f"size must be between 1 and {WIDEST_BRUSH}, got {size!r:.60}")
    return _path(points, size / 2, frame)
