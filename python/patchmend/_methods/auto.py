"""The default method, which treats each part of the mask by its shape."""

from dataclasses import dataclass
from typing import Literal

from .. import _core
from .._job import Job, Piece
from .._options import Method, option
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
        unusable = _core.Region(job.frame) - job.source
        cores = unusable.eroded(_core.THIN_DEPTH, job.frame)
        broad = job.hole & cores.dilated(2 * _core.THIN_DEPTH)
        narrow = job.hole - broad
        share = narrow.area / job.hole.area
        if narrow.area:
            job.context.stage(0, share)
            pixels = _core.Raster(job.canvas)
            origins = _core.restore_thin(
                job.context, pixels, narrow, job.source, thin.PASSES[self.quality]
            )
            job.pieces.append(Piece(narrow.points(), origins, blended=True))
            job.known |= narrow
            job.source |= narrow
        for part in wide.groups(broad):
            job.context.stage(share, share := share + part.area / job.hole.area)
            wide.fill(job, part, wide.PLANS[self.quality])
