"""Criminisi, Pérez and Toyama, "Region Filling and Object Removal by Exemplar-Based Image
Inpainting" (2004)."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from .. import _core
from .._checks import LONGEST_SIDE
from .._job import Job, Window
from .._options import Method, option


def band_option() -> Any:
    about = (
        "width of the source band around the hole: 0 for the whole image; by default from the hole"
    )
    return option(None, about, 0, LONGEST_SIDE)


def source_window(job: Job, band: int | None, radius: int) -> Window:
    """The Lab guide, with the source cut down to a band around the hole if that leaves enough."""
    given = band is not None
    if band is None:
        band = job.hole.depth(job.frame) + 8 * radius
    if band:
        near = job.source & job.hole.dilated(min(band, max(job.frame)))
        if near.area >= min(job.hole.area, band * band) or (given and near.area):
            job = replace(job, source=near)
    return job.window(job.around(job.hole | job.source, radius + 2), "lab", 4)


@dataclass(frozen=True, kw_only=True)
class Criminisi(Method):
    """Copy the best-matching patch, first where strong edges meet the hole.

    Examples
    --------
    >>> Criminisi(patch_size=11, band=0)
    Criminisi(patch_size=11, band=0, order='priority')
    """

    patch_size: int = option(9, "side of a patch", 3, 101, odd=True)
    band: int | None = band_option()
    order: Literal["priority", "onion", "raster"] = option(
        "priority", "which patch is filled next", choices=("priority", "onion", "raster")
    )

    def _fill(self, job: Job) -> None:
        window = source_window(job, self.band, self.patch_size // 2)
        radius = window.fitting_radius(self.patch_size // 2)
        if not radius:
            job.copy_nearest(window)
            return
        order = getattr(_core.Order, self.order)
        job.record(window, _core.criminisi(job.context, window.sheet, radius, order))
