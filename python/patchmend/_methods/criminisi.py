"""Criminisi, Pérez and Toyama, "Region Filling and Object Removal by Exemplar-Based Image
Inpainting" (2004)."""

from dataclasses import dataclass
from typing import Literal

from .. import _core
from .._core import Context
from .._guide.window import Window, window_of
from .._problem.atlas import on_one_picture
from .._problem.checks import LONGEST_SIDE, Array
from .._problem.fill import Fill
from .._problem.geometry import Box
from .._problem.problem import Problem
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

    def _origins(
        self, context: Context, guide: _core.GuideLevel, radius: int
    ) -> tuple[Array, list[float]]:
        """Those of the hole's pixels, and the energy after each step."""
        raise NotImplementedError

    def _fill(self, context: Context, problem: Problem) -> Fill:
        def fill(whole: Problem) -> Fill:
            window = self._window(context, whole, problem.frame)
            if radius := window.fitting_radius(self.patch_size // 2):
                return window.fill(*self._origins(context, window.guide, radius))
            return window.nearest_fill(context)

        return on_one_picture(problem, fill)

    def _window(self, context: Context, problem: Problem, own: Box) -> Window:
        """The Lab guide, with the source cut down to the band if that leaves enough.

        The band applies in the box `own`. What lies beyond that belongs to references.
        """
        hole, source = problem.hole, problem.source
        radius, given = self.patch_size // 2, self.band is not None
        band = hole.depth(problem.frame) + 8 * radius if self.band is None else self.band
        if band:
            near = source.within(own) & hole.dilated(min(band, max(own)))
            if near.area >= min(hole.area, band * band) or (given and near.area):
                problem = problem.changed(source=near | (source - _core.Region(own)))
        box = problem.around(hole | problem.source, radius + 2)
        return window_of(context, problem, box, "lab", 4)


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

    def _origins(
        self, context: Context, guide: _core.GuideLevel, radius: int
    ) -> tuple[Array, list[float]]:
        return _core.criminisi(context, guide, radius, getattr(_core.Order, self.order)), []
