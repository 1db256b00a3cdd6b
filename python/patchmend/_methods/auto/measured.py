"""`auto` on what is not looked at but read: measurements, classes and depths."""

import numpy as np

from ... import _core
from ..._engine.job import Job, Piece, Window
from . import zones

_MARGIN = 8  # of source around the hole, which the planes of a depth map need


def _window(job: Job) -> Window:
    return job.window(job.around(job.hole, _MARGIN), "rgb", 4)


def fill_data(job: Job, quality: str) -> None:
    zones.fill(job, job.hole, quality, photo=False)


def fill_labels(job: Job, quality: str) -> None:
    window = _window(job)
    job.record(window, _core.vote_labels(job.context, window.pixels, window.guide))


def fill_depth(job: Job, quality: str) -> None:
    """The first channel is the depth. Any others come with it."""
    window = _window(job)
    points, origins, depths = _core.continue_farther(job.context, window.pixels, window.guide)
    known = job.canvas[(*(job.source & job.hole.dilated(_MARGIN)).points().T, 0)]
    if len(points) < job.hole.area:
        fill_data(job, quality)
    if len(points):
        corner = np.array(window.box[:2], np.int32)
        piece = Piece(points + corner, origins + corner, blended=True)
        values = job.canvas[tuple(piece.origins.T)]
        depths = depths.clip(known.min(), known.max())
        values[:, 0] = depths if values.dtype.kind == "f" else np.rint(depths)
        job.canvas[tuple(piece.points.T)] = values
        job.pieces.append(piece)
