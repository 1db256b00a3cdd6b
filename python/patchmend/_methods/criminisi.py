"""Criminisi, Pérez and Toyama, "Region Filling and Object Removal by Exemplar-Based Image
Inpainting" (2004)."""

from dataclasses import dataclass, replace
from typing import Literal

from .. import _core
from .._checks import LONGEST_SIDE, Array
from .._engine.job import Job, Window
from .base import Method, documented, option


@dataclass(frozen=True, kw_only=True)
class BestFirst(Method):
    """Copy whole patches, one at a time, from a band around the hole."""

    patch_size: int = option(9, "side of a patch", 3, 101, odd=True)
    band: int | None = option(
        None,
        "width of the source band around the hole: 0 for the whole image; by default from the hole",
        0,
        LONGEST_SIDE,
    )

    def _origins(self, job: Job, guide: _core.GuideLevel, radius: int) -> Array:
        raise NotImplementedError

    def _fill(self, job: Job) -> None:
        window = self._window(job)
        if radius := window.fitting_radius(self.patch_size // 2):
            job.record(window, self._origins(job, window.guide, radius))
        else:
            job.copy_nearest(window)

    def _window(self, job: Job) -> Window:
        """The Lab guide, with the source cut down to the band if that leaves enough."""
        radius, given = self.patch_size // 2, self.band is not None
        band = job.hole.depth(job.frame) + 8 * radius if self.band is None else self.band
        if band:
            near = job.source.within(job.picture) & job.hole.dilated(min(band, max(job.frame)))
            if near.area >= min(job.hole.area, band * band) or (given and near.area):
                job = replace(job, source=near | job.source - _core.Region(job.picture))
        return job.window(job.around(job.hole | job.source, radius + 2), "lab", 4)


@documented
@dataclass(frozen=True, kw_only=True)
class Criminisi(BestFirst):
    """Copy the best-matching patch, first where strong edges meet the hole.

    Examples
    --------
    >>> Criminisi(patch_size=11, band=0)
    Criminisi(patch_size=11, band=0, order='priority')
    """

    order: Literal["priority", "data", "onion", "raster"] = option(
        "priority", "which patch is filled next", choices=("priority", "data", "onion", "raster")
    )

    def _origins(self, job: Job, guide: _core.GuideLevel, radius: int) -> Array:
        return _core.criminisi(job.context, guide, radius, getattr(_core.Order, self.order))
