"""`auto` on flat ground: one colour or one smooth shading goes on, with its grain."""

from ... import _core
from ..._engine.job import Job, Piece


def fill(job: Job, hole: _core.Region, levels: list[float]) -> _core.Region:
    """Fill the parts of the hole that lie in flat ground, and return them. They become source."""
    pixels = _core.Raster(job.canvas)
    done = _core.fill_flat(job.context, pixels, hole, job.known, job.source, levels, job.seed)
    if done.filled.area:
        job.pieces.append(Piece(done.points, done.origins, blended=True))
        job.adopt(done.filled)
    return done.filled
