"""What a stage returns: pixels for a hole, which are not yet painted anywhere."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._core import Region
from .checks import Array
from .geometry import NOTHING


class CopiedPixels(NamedTuple):
    """Some filled pixels, all of which come from one picture."""

    points: Array  # (n, 2) int32 rows and columns
    origins: Array  # (n, 2): where each came from, or for a blend its best match
    values: Array | None = None  # (n, C), unless they are plain copies of their origins
    picture: int = 0  # the id of the picture in which the origins lie

    def chosen(self, which: Array) -> "CopiedPixels":
        """Those that a boolean array selects."""
        points, origins = (it.compress(which, axis=0) for it in (self.points, self.origins))
        values = None if self.values is None else self.values.compress(which, axis=0)
        return CopiedPixels(points, origins, values, self.picture)

    def by_picture(self, ids: Array) -> list["CopiedPixels"]:
        """Split by `ids`, which names the picture of each origin."""
        found = np.flatnonzero(np.bincount(ids)).tolist()
        return [self.chosen(ids == number)._replace(picture=number) for number in found]

    def moved(self, down: int, right: int) -> "CopiedPixels":
        step = np.array([down, right], np.int32)
        return self._replace(points=self.points + step, origins=self.origins + step)


@dataclass(frozen=True, eq=False)
class Fill:
    region: Region = NOTHING  # the part of the hole that is filled
    copies: tuple[CopiedPixels, ...] = ()  # in order: an origin may be a pixel of an earlier one
    energy: tuple[float, ...] = ()  # its score after each step, if the method has one
    # What was noticed on the way.
    halo: Region = NOTHING  # known pixels that the copies fill too, but that are to stay
    tight_mask: bool = False  # whether the object was seen to reach beyond the mask

    @staticmethod
    def joined(fills: Sequence["Fill"]) -> "Fill":
        """One after the other."""
        if len(fills) == 1:
            return fills[0]
        return Fill(
            Region.union([fill.region for fill in fills]),
            tuple(copied for fill in fills for copied in fill.copies),
            tuple(score for fill in fills for score in fill.energy),
            Region.union([fill.halo for fill in fills]),
            any(fill.tight_mask for fill in fills),
        )

    def unblended(self) -> "Fill":
        """With every pixel a plain copy of its origin."""
        return replace(self, copies=tuple(it._replace(values=None) for it in self.copies))
