"""Splits a hole into what is thin and what is wide, and fills each in its own way."""

from itertools import accumulate, pairwise

from ... import _core
from ..._engine.job import Job
from ..._engine.threads import parallel_map
from . import flat, thin, wide
from .plan import PLANS

# A part of the mask is wide all over if this share of it is. Then an object's limbs get texture
# like its body, while a long scratch that touches a blot is still restored as a scratch.
_WIDE_SHARE = 0.25


def _wide_zones(job: Job, hole: _core.Region) -> _core.Region:
    """A hole is wide around any square without a source pixel, which keeps its tips with it."""
    unusable = _core.Region(job.frame) - job.source
    zones = unusable.eroded(_core.THIN_DEPTH, job.frame).dilated(2 * _core.THIN_DEPTH)
    parts = hole.parts() if zones.area else []
    whole = [p for p in parts if (zones.within(p.box) & p).area > _WIDE_SHARE * p.area]
    return _core.Region.union([zones, *whole])


def fill(job: Job, hole: _core.Region, quality: str, *, photo: bool) -> None:
    zones = _wide_zones(job, hole)
    narrow, total = hole - zones, hole.area
    done = narrow.area / total
    if narrow.area:
        job.context.stage(0, done)
        thin.fill(job, narrow, quality, textured=photo)
    hole &= zones
    if hole.area and not photo:  # a photo's flat ground is filled already
        hole -= flat.fill(job, hole, job.levels(from_black=False))
    parts = [part for zone in zones.parts() if (part := hole.within(zone.box) & zone).area]
    parts.sort(key=lambda part: -part.area)  # so that no thread is left with a large one at the end
    spans = pairwise(accumulate((part.area / total for part in parts), initial=done))
    jobs = list(zip(parts, spans, strict=True))
    for pieces in parallel_map(
        job.context, lambda one: wide.fill(job, one[0], PLANS[quality], one[1]), jobs
    ):
        job.pieces += pieces
