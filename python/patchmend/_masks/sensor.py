"""A camera's dust, from the pictures of a shoot, however each of them was turned."""

from typing import NamedTuple

import numpy as np

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import frame_of, mask_of, region_of
from .._views.registration import level_within
from .appearance import grey_of
from .spots import Evidence, Spot, spots_in, visibility

# Pictures are reduced to at most this many pixels.
_PIXELS = 1_600_000
# At most so many upright pictures wait until the others tell which way they were turned.
_MOST_WAITING = 24


def _reduced(context: Context, rgb: Array) -> tuple[Array, int]:
    level = level_within(frame_of(rgb), _PIXELS)
    return _core.reduced(context, grey_of(rgb), level), level


class Dust(NamedTuple):
    """The spots on a sensor that lies on its longer side."""

    spots: list[Spot]

    def turns(self, context: Context, grey: Array) -> int:
        """The quarter turns that lay a picture as the sensor lies."""

        def agreement(turns: int) -> float:
            return sum(visibility(context, it, np.rot90(grey, turns)) for it in self.spots)

        return max((1, 3), key=agreement) if grey.shape[0] > grey.shape[1] else 0

    def region(self, context: Context, rgb: Array, *, only_visible: bool) -> Region:
        """In that picture."""
        grey, level = _reduced(context, rgb)
        lying = np.rot90(grey, turns := self.turns(context, grey))
        spots = [it for it in self.spots if not only_visible or visibility(context, it, lying)]
        found = mask_of(Region.union([it.region(frame_of(lying)) for it in spots]), frame_of(lying))
        return _core.enlarged_region(context, region_of(np.rot90(found, -turns)), level)


class Shoot:
    """Is given pictures of one size one by one. Those that are upright may be turned either way."""

    def __init__(self, sensitivity: float) -> None:
        self._sensitivity = sensitivity
        self._evidence: Evidence | None = None
        self._waiting: list[Array] = []

    def _count(self, context: Context, lying: Array) -> Evidence:
        more = Evidence.of(context, np.ascontiguousarray(lying))
        if self._evidence:
            self._evidence.add(more)
        self._evidence = self._evidence or more
        return self._evidence

    def _count_the_waiting(self, context: Context) -> None:
        evidence = self._evidence or self._count(context, np.rot90(self._waiting.pop(0)))
        if self._waiting:  # doubtful spots help to tell the way too
            dust = Dust(spots_in(context, evidence, self._sensitivity + 0.25))
            for grey in self._waiting:
                self._count(context, np.rot90(grey, dust.turns(context, grey)))
        self._waiting.clear()

    def add(self, context: Context, rgb: Array) -> None:
        grey, _ = _reduced(context, rgb)
        if grey.shape[0] <= grey.shape[1]:
            self._count(context, grey)
            return
        self._waiting.append(grey)
        if len(self._waiting) == _MOST_WAITING:
            self._count_the_waiting(context)

    def dust(self, context: Context, sensitivity: float | None = None) -> Dust:
        """It may be asked again, with another sensitivity than the shoot's."""
        if self._waiting:
            self._count_the_waiting(context)
        sensitivity = self._sensitivity if sensitivity is None else sensitivity
        return Dust(spots_in(context, self._evidence, sensitivity) if self._evidence else [])
