"""Which view fills which part of a hole."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._core import Context, Region
from .._problem.checks import Array
from .view import View, W
from .warp import Warp

# How much of the hole a view shows is judged by this many of the hole's pixels.
_SAMPLES = 200
# A view that shows this share of what the best one shows counts as equally good.
_AS_MUCH = 0.9
# At most this many views are tried. More of them fill more of a hole from afar, and take longer.
_MOST_TRIED = 5


class ViewPiece(NamedTuple):
    region: Region
    view: View[Warp]  # as it was offered
    warp: Warp  # as it was aligned


class Selection:
    def __init__(self, context: Context, hole: Region) -> None:
        self._context = context
        self.pieces: list[ViewPiece] = []
        self.rest = hole

    def add(self, view: View[Warp], warp: Warp, least: float) -> bool:
        """Give the view what it shows of the rest, if that is more than `least` pixels."""
        region = warp.covered(self._context, self.rest, view.core)
        if region.area > least:
            self.pieces.append(ViewPiece(region, view, warp))
            self.rest -= region
        return region.area > least

    def _shares(self, views: Sequence[View[Warp]]) -> Array:
        """For each view, about what share of the rest it shows."""
        points = self.rest.sample(_SAMPLES)
        shown = [np.count_nonzero(it.core.contains(it.warp.nearest(points))) for it in views]
        return np.array(shown) / len(points)

    def add_best(
        self, views: Sequence[View[W]], align: Callable[[View[W]], Warp | None], least: float
    ) -> None:
        """Add few views that show the most, and more than `least` pixels each.

        Of equals, the earlier is taken. `align` gives None for a view that is not to be used.
        """
        shares, tried = None, list[int]()
        while views and self.rest.area and len(tried) < _MOST_TRIED:
            shares = self._shares(views) if shares is None else shares
            shares[tried] = 0
            if (best := shares.max()) * self.rest.area <= least:
                return
            tried.append(int(np.argmax(shares >= (1 if best == 1 else _AS_MUCH * best))))
            view = views[tried[-1]]
            if (warp := align(view)) and self.add(view, warp, least):
                shares = None
