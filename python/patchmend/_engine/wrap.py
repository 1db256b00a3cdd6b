"""Pictures whose opposite edges meet.

The picture is rolled so that its edges fall where the hole is not. If the hole goes all the way
round, a band along them is left for a second pass, in which they lie on the other side.
"""

from collections.abc import Iterator
from itertools import product

import numpy as np

from .._checks import Array
from .._core import Region
from .job import Box, Piece

_LEAST_GAP = 8  # rows or columns without a hole, in which the edges may lie
_BAND, _LEAST_BAND = 2, 16  # on each side of the edges, in the hole's radii and in pixels


def axes_of(wrap: object) -> tuple[int, ...]:
    if wrap is not None and not isinstance(wrap, str):
        raise TypeError(f'wrap must be "x", "y", "xy" or None, got {wrap!r}')
    if wrap not in (None, "x", "y", "xy"):
        raise ValueError(f'wrap must be "x", "y", "xy" or None, got {wrap!r}')
    return tuple(axis for axis, name in enumerate("yx") if name in (wrap or ""))


def folded(region: Region, frame: Box, axes: tuple[int, ...]) -> Region:
    """Into the frame, from up to its own size beyond it."""
    steps = [(-frame[2 + axis], 0, frame[2 + axis]) if axis in axes else (0,) for axis in (0, 1)]
    return Region.union([region.moved(*step).within(frame) for step in product(*steps)])


def _cuts(counts: Array, radius: int) -> list[tuple[int, int]]:
    """Where the edges lie in each pass, and how wide a band it leaves. `counts` are the hole's."""
    size, taken = len(counts), np.flatnonzero(counts)
    gaps = np.diff(taken, append=taken[0] + size) - 1
    if (widest := int(gaps.max())) >= _LEAST_GAP:
        return [((int(taken[gaps.argmax()]) + 1 + widest // 2) % size, 0)]
    first, band = int(counts.argmin()), min(size // 4, max(_LEAST_BAND, _BAND * radius))
    return [(first, band), ((first + size // 2) % size, band)]


def passes(
    hole: Array, radius: int, axes: tuple[int, ...]
) -> Iterator[tuple[tuple[int, int], Box]]:
    """For each: the pixel that is rolled to the corner, and the box whose fill is then kept."""
    cuts = [_cuts(hole.sum(axis=1 - axis), radius) if axis in axes else [(0, 0)] for axis in (0, 1)]
    for (row, rows), (column, columns) in product(*cuts):
        yield (row, column), (rows, columns, hole.shape[0] - rows, hole.shape[1] - columns)


def unrolled(points: Array, corner: tuple[int, int], shape: tuple[int, ...]) -> Array:
    """Places below the picture are in its references, which are not rolled."""
    back = (points + corner) % shape[:2]
    return np.where(points[:, :1] < shape[0], back, points).astype(np.int32)


def first_origins(pieces: list[Piece], points: Array, shape: tuple[int, ...]) -> Array:
    """Where the points came from in the end, since a piece may copy from an earlier one."""
    table = np.zeros((*shape[:2], 2), np.int32)  # one more than the origin, or zero
    for piece in pieces:
        earlier = np.zeros_like(piece.origins)
        inside = piece.origins[:, 0] < shape[0]
        earlier[inside] = table[tuple(piece.origins[inside].T)]
        table[tuple(piece.points.T)] = np.where(earlier, earlier, piece.origins + 1)
    return np.asarray(table[tuple(points.T)] - 1)
