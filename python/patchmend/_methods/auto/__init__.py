"""The default method, which treats each part of the mask by its shape."""

from dataclasses import dataclass
from typing import Literal

from ... import _core
from ..._engine.job import Job
from ..base import Method, option
from . import thin, wide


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
        # A hole is wide around any square without a source pixel, which keeps its tips with it.
        unusable = _core.Region(job.frame) - job.source
        zones = unusable.eroded(_core.THIN_DEPTH, job.frame).dilated(2 * _core.THIN_DEPTH)
        narrow, total = job.hole - zones, job.hole.area
        done = narrow.area / total
        if narrow.area:
            job.context.stage(0, done)
            thin.fill(job, narrow, self.quality)
        for zone in zones.parts():
            if (part := job.hole.within(zone.box) & zone).area:
                wide.fill(job, part, self.quality, (done, done := done + part.area / total))
