"""What the page sends for one stroke, checked and drawn, and the area that it means."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any, cast

import numpy as np
from PIL import Image, ImageDraw

from .. import masks
from .._codecs.picture import Picture
from .._core import Region
from .._problem.checks import LONGEST_SIDE, Array, numeric_array
from .._problem.geometry import (
    NOTHING,
    Box,
    crop,
    enclosed_by,
    frame_of,
    mask_of,
    region_of,
    widened,
)
from .._workflows.finding import with_margin

# A brush is at most this many pixels wide.
WIDEST_BRUSH = 2000
MOST_POINTS = 20_000
# A stroke is a loop if its ends, the first and the last _END_SHARE of it, pass each other within
# the brush's size and _GAP_SHARE of the loop's width. A larger share closes a horseshoe too.
_END_SHARE, _GAP_SHARE = 0.2, 0.25
# Each end is tried at this many places.
_END_POINTS = 100
# A thing is told from the picture within its area's own size, and this many pixels, around it.
_SNAPPING_MARGIN = 64


def checked_points(given: object) -> Array:
    points = numeric_array("points", given).astype(float)
    if points.ndim != 2 or points.shape[1] != 2 or len(points) > MOST_POINTS:
        raise ValueError(
            f"points must be 1 to {MOST_POINTS:,} pairs of x and y, got shape {points.shape}"
        )
    if not (np.abs(points) <= LONGEST_SIDE).all():
        raise ValueError(f"points must lie within {LONGEST_SIDE:,} pixels of the picture's corner")
    return points


def _blank(points: Array, radius: float, frame: Box) -> tuple[Image.Image, int, int]:
    """A mask for what lies that near the points in the frame, with its top and its left."""
    left, top = np.floor(points.min(axis=0) - radius).clip(0).astype(int).tolist()
    right, bottom = np.minimum(points.max(axis=0) + radius + 1, frame[:1:-1]).astype(int).tolist()
    return Image.new("L", (max(right - left, 0), max(bottom - top, 0))), top, left


def _path(points: Array, radius: float, frame: Box) -> Region:
    mask, top, left = _blank(points, radius, frame)
    if not all(mask.size):
        return NOTHING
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
    points, size = checked_points(stroke.get("points")), stroke.get("size")
    if size is None:
        corners = np.rint([points.min(axis=0), points.max(axis=0)]).clip(0, frame[:1:-1])
        left, top, right, bottom = corners.astype(int).ravel().tolist()
        return Region((top, left, bottom, right)) if right > left and bottom > top else NOTHING
    if not isinstance(size, (int, float)) or not 1 <= size <= WIDEST_BRUSH:
        raise ValueError(f"size must be between 1 and {WIDEST_BRUSH}, got {size!r:.60}")
    return _path(points, size / 2, frame)


def _lassoed(points: Array, frame: Box) -> Region:
    mask, top, left = _blank(points, 0, frame)
    if not all(mask.size) or len(points) < 3:
        return NOTHING
    ImageDraw.Draw(mask).polygon(np.floor(points - (left, top)).ravel().tolist(), 1)
    return region_of(np.asarray(mask), top, left)


def _gap(points: Array, size: float) -> Array | None:
    """The two points between which a stroke is nearly closed, if it is."""
    along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    first, last = (
        np.column_stack([np.interp(shares * along[-1], along, axis) for axis in points.T])
        for shares in np.linspace((0, 1), (_END_SHARE, 1 - _END_SHARE), _END_POINTS).T
    )
    distances = np.linalg.norm(first[:, None] - last, axis=2)
    if distances.min() > size + _GAP_SHARE * np.ptp(points, axis=0).min():
        return None
    start, end = np.unravel_index(distances.argmin(), distances.shape)
    return np.array([first[start], last[end]])


def _inside(points: Array, size: float, frame: Box) -> Region:
    """What the brush goes round, also by leaving the picture. It is empty for an open stroke."""
    # What lies beyond the picture is drawn on a narrow margin around it.
    margin = 3
    around = 0, 0, frame[2] + 2 * margin, frame[3] + 2 * margin
    held = points.clip(1 - margin, np.add(frame[:1:-1], margin - 1)) + margin
    drawn = _path(points + margin, size / 2, around) | _path(held, 1, around)
    if (gap := _gap(held, size)) is not None:
        drawn |= _path(gap, max(size / 2, 1), around)
    inner = enclosed_by(drawn)
    return Region.union([drawn, *inner]).moved(-margin, -margin).within(frame) if inner else NOTHING


def _snapped(area: Region, picture: Picture, threads: int | None) -> Region:
    box = widened(area.box, _SNAPPING_MARGIN + int(area.area**0.5), frame_of(picture.pixels))
    seen = replace(picture, pixels=crop(picture.pixels, box))
    found = masks.select(cast(Array, seen), mask_of(area, box), threads=threads)
    if not found.any():
        raise ValueError("nothing in that area stands out; draw closer to it, or turn snapping off")
    return with_margin(region_of(found, *box[:2]), tracked=False).within(frame_of(picture.pixels))


def meant(stroke: dict[str, Any], picture: Picture, threads: int | None = None) -> Region:
    """What is `covered`, or with `lasso` what the points go round.

    A brush's loop also means its inside, unless it erases or says `ring`. With `snap` the area
    shrinks to the thing in it, and a margin.
    """
    frame, points = frame_of(picture.pixels), checked_points(stroke.get("points"))
    area = _lassoed(points, frame) if stroke.get("lasso") else covered(stroke, frame)
    is_plain = stroke.get("ring") or stroke.get("lasso") or stroke.get("action") == "erase"
    if stroke.get("size") and len(points) > 2 and not is_plain:
        area |= _inside(points, stroke["size"], frame)
    return _snapped(area, picture, threads) if stroke.get("snap") and area.area else area
