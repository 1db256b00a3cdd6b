"""`auto` on a photograph, a scan or a drawing: the fill has to look right."""

from ..._engine.job import Job
from . import flat, rim, tone, zones


def fill(job: Job, quality: str) -> None:
    with tone.perceptual(job):
        levels = job.levels(from_black=True)
        # First, since an even margin may well be unlike what lies behind it.
        hole = job.hole - flat.fill(job, job.hole, levels)
        if not hole.area:
            return
        wider = rim.set_aside(job, hole, levels)
        if wider.area > hole.area:
            wider -= flat.fill(job, wider, levels)
        if wider.area:
            zones.fill(job, wider, quality, photo=True)
