"""Keeps what a tight mask has missed of an object out of the fill."""

from ... import _core
from ..._core import Region
from ..._engine.job import Job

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


def set_aside(job: Job, hole: Region, levels: list[float]) -> Region:
    """The hole with its doubtful rim, which is from now on neither known nor source."""
    rim = _find(job, hole, levels) - job.hole
    if not rim.area or not (job.source - rim).area:
        return hole
    job.rim = rim.points()
    job.known -= rim
    job.source -= rim
    return hole | rim
