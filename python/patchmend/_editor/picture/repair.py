"""A fill as an object: its mask, its settings, and the values that it lays on the picture."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..._codecs.picture import Picture
from ..._core import Region
from ..._methods import Method
from ..._problem.checks import LONGEST_SIDE, Array
from ..._problem.geometry import NOTHING, Box, crop


@dataclass(frozen=True, eq=False)
class Reference:
    """A second picture to copy from, with the values of the first's kind."""

    name: str
    pixels: Array
    unusable: Region


@dataclass(frozen=True, eq=False)
class Repair:
    number: int  # it keeps this through its changes
    hole: Region
    method: Method
    seed: int
    lines: tuple[Array, ...] = ()  # each of (n, 2) rows and columns
    offset: tuple[int, int] | None = None  # the rows and the columns to where it is to copy from
    reference: Reference | None = None
    values: dict[str, Array] = field(default_factory=dict)  # of each layer, row by row
    sources: Region = NOTHING  # what it copied
    tried: Region = NOTHING  # sources that earlier tries have used up

    @property
    def size(self) -> int:
        """In bytes."""
        return sum(values.nbytes for values in self.values.values())

    def reseeded(self) -> "Repair":
        return replace(self, seed=(self.seed + 1) % 2**64)

    def with_hole(self, hole: Region) -> "Repair":
        """The pixels that stay keep their values, and new ones are zero."""
        stay, had = hole.contains(self.hole.points()), self.hole.contains(hole.points())
        values = {}
        for name, old in self.values.items():
            values[name] = np.zeros((hole.area, *old.shape[1:]), old.dtype)
            values[name][had] = old[stay]
        return replace(self, hole=hole, values=values)

    def taking(self, region: Region, part: Picture, box: Box) -> "Repair":
        """With the values that a box of the picture has in a region, which lies in the hole."""
        places = tuple((region.points() - box[:2]).T)
        values = {name: layer[places] for name, layer in layers_of(part).items()}
        if region.area < self.hole.area:
            inside, new = region.contains(self.hole.points()), values
            values = {name: old.copy() for name, old in self.values.items()}
            for name, merged in values.items():
                merged[inside] = new[name]
        return replace(self, values=values)

    def paste(self, part: Picture, box: Box) -> None:
        """Onto that box of the picture."""
        if not self.values or not self.hole.within(box).area:
            return
        first = self.hole.within((0, 0, box[0], LONGEST_SIDE)).area
        points = self.hole.within((box[0], 0, box[2], LONGEST_SIDE)).points()
        inside = np.flatnonzero((points[:, 1] >= box[1]) & (points[:, 1] < box[3]))
        places = tuple((points[inside] - box[:2]).T)
        for name, layer in layers_of(part).items():
            layer[places] = self.values[name][first + inside]


def layers_of(picture: Picture) -> dict[str, Array]:
    """All that a fill changes."""
    layers = {"pixels": picture.pixels, "indices": picture.indices, "valid": picture.valid}
    return {name: layer for name, layer in layers.items() if layer is not None}


def composed(beneath: Picture, repairs: Iterable[Repair], box: Box) -> Picture:
    """A copy of a box of the picture, with the repairs laid on it in their order."""
    layers: dict[str, Any] = {name: crop(it, box).copy() for name, it in layers_of(beneath).items()}
    part = replace(beneath, **layers)
    for repair in repairs:
        repair.paste(part, box)
    return part


def holes_of(repairs: Iterable[Repair]) -> Region:
    return Region.union([repair.hole for repair in repairs])
