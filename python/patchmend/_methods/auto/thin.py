"""`auto` on scratches, text and lost blocks: kriging, and in a photo fine detail on top."""

from ... import _core
from ..._core import KrigingOptions as Pass
from ..._engine.job import Job, Piece

_FIRST = Pass(tile=8, spectrum=False)
_PASSES = {
    "fast": [_FIRST, Pass(tile=8), Pass(tile=8, neighbours=24, range=8)],
    "balanced": [_FIRST, Pass(tile=6), Pass(tile=6, neighbours=48)],
    "best": [
        _FIRST,
        Pass(tile=6),
        Pass(tile=8, neighbours=48),
        Pass(tile=6, neighbours=96),
        Pass(tile=3, neighbours=96),
    ],
}


def fill(job: Job, hole: _core.Region, quality: str, *, textured: bool) -> None:
    """Restore a hole within THIN_DEPTH of the source, and make it part of the source."""
    pixels = _core.Raster(job.canvas)
    level = 1 / job.levels(from_black=True)[0] if textured else 0
    origins = _core.restore_thin(
        job.context, pixels, hole, job.source, _PASSES[quality], level, job.seed
    )
    job.pieces.append(Piece(hole.points(), origins, blended=True))
    job.adopt(hole)
