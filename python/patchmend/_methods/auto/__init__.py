"""The default method, which treats each part of the mask by its shape."""

from dataclasses import dataclass
from typing import Literal

from ... import _core
from ..._engine.job import Job
from ..base import Method, option
from . import thin, wide
from .plan import PLANS

# A part of the mask is wide all over if this share of it is. Then an object's limbs get texture
# like its body, while a long scratch that touches a blot is still restored as a scratch.
_WIDE_SHARE = 0.25


def _wide_zones(job: Job) -> _core.Region:
    """A hole is wide around any square without a source pixel, which keeps its tips with it."""
    unusable = _core.Region(job.frame) - job.source
    zones = unusable.eroded(_core.THIN_DEPTH, job.frame).dilated(2 * _core.THIN_DEPTH)
    for part in job.hole.parts() if zones.area else ():
        if (zones.within(part.box) & part).area > _WIDE_SHARE * part.area:
            zones |= part
    return zones


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """Restore thin damage as accurately as possible, and give wide holes plausible texture.

    Examples
    --------
    >>> Auto(quality="best")
    Auto(quality='best')
    """

    quality: Literal["fast", "balanced", "best"] = option(
        "balanced", "trades time for quality", choices=("fast", "balanced", "best")
    )

    def _fill(self, job: Job) -> None:
        zones = _wide_zones(job)
        narrow, total = job.hole - zones, job.hole.area
        done = narrow.area / total
        if narrow.area:
            job.context.stage(0, done)
            thin.fill(job, narrow, self.quality)
        for zone in zones.parts():
            if (part := job.hole.within(zone.box) & zone).area:
                span = (done, done := done + part.area / total)
                wide.fill(job, part, PLANS[self.quality], span)
