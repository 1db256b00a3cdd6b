"""Keeps what a tight mask has missed of an object out of the fill."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ... import _core
from ..._checks import Array
from ..._core import Region
from ..._engine.job import Job, Piece

_ROUNDS = 2  # each takes two more pixels of a soft edge
_TAIL = 1  # pixels beyond those, where it is too faint to be found but would still tint
_TIGHT_SHARE = 0.3  # of the outline: a mask with a soft edge along more of it is called tight


def _find(job: Job, hole: Region, levels: list[float]) -> Region:
    pixels, rim = _core.Raster(job.canvas), hole - hole
    for number in range(_ROUNDS):
        found = _core.find_rim(job.context, pixels, hole | rim, job.known - rim, levels)
        soft = found.soft_edge.dilated(_TAIL) & job.known
        rim |= soft if number else soft | found.strays
        if not found.soft_edge.area:
            break
    outline = hole.dilated(1) & job.known
    job.tight_mask = (rim & outline).area > _TIGHT_SHARE * outline.area
    return rim


def _without(pieces: list[Piece], points: Array, width: int) -> list[Piece]:
    """The pieces less the `points`. What was copied from one of those takes that one's origin."""
    numbers, origins, kept = points @ np.array([width, 1]), points.copy(), []

    def among(places: Array) -> tuple[Array, Array]:
        wanted = places @ np.array([width, 1])
        rows = np.searchsorted(numbers, wanted).clip(max=len(numbers) - 1)
        return numbers[rows] == wanted, rows

    for piece in pieces:
        copied, rows = among(piece.origins)
        sources = np.where(copied[:, None], origins[rows], piece.origins)
        inside, rows = among(piece.points)
        origins[rows[inside]] = sources[inside]
        kept.append(Piece(piece.points[~inside], sources[~inside], piece.blended))
    return kept


@contextmanager
def set_aside(job: Job, hole: Region, levels: list[float]) -> Iterator[Region]:
    """Gives the hole with its doubtful rim, to be filled. Then the rim gets its own pixels back."""
    rim = _find(job, hole, levels) - job.hole
    if not rim.area or not (job.source - rim).area:
        yield hole
        return
    points, first = rim.points(), len(job.pieces)
    saved = job.canvas[tuple(points.T)]
    job.known -= rim
    job.source -= rim
    yield hole | rim
    job.canvas[tuple(points.T)] = saved
    job.pieces[first:] = _without(job.pieces[first:], points, job.canvas.shape[1])
