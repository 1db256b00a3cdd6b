"""All that the user has done to a picture. It holds none of the picture's own pixels."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ..._core import Region
from ..._problem.geometry import NOTHING, overlaps
from .repair import Repair, holes_of


class Framing(NamedTuple):
    """The canvas is enlarged, and what it shows is then turned about its middle."""

    margins: tuple[int, ...]  # left, top, right and bottom
    degrees: float  # anticlockwise


class Search(NamedTuple):
    kind: str  # "specks" or "dust"
    sensitivity: float


@dataclass(frozen=True, eq=False)
class Pending:
    """What waits to be filled."""

    marked: Region = NOTHING  # by hand, or by a mask file
    search: Search | None = None
    found: Region = NOTHING
    dismissed: Region = NOTHING  # a find that touches this is left out, at any sensitivity

    @cached_property
    def finds(self) -> list[Region]:
        return [it for it in self.found.parts() if not overlaps(it, self.dismissed)]

    @cached_property
    def region(self) -> Region:
        return Region.union([self.marked, *self.finds])

    def without(self, stroke: Region) -> "Pending":
        """A find that the stroke touches goes whole."""
        touched = [it for it in self.finds if overlaps(it, stroke)]
        dismissed = Region.union([self.dismissed, *touched])
        return replace(self, marked=self.marked - stroke, dismissed=dismissed)


@dataclass(frozen=True, eq=False)
class Work:
    framings: tuple[Framing, ...] = ()
    repairs: tuple[Repair, ...] = ()  # from the lowest to the uppermost
    avoided: Region = NOTHING  # not to be copied from
    pending: Pending = field(default_factory=Pending)
    last: int | None = None  # the number of the repair that was made or changed last

    @cached_property
    def painted(self) -> Region:
        return holes_of(self.repairs)

    @property
    def mask(self) -> Region:
        """What is filled, and what waits to be."""
        return self.painted | self.pending.region

    def find(self, number: object) -> Repair | None:
        return next((it for it in self.repairs if it.number == number), None)

    def repair(self, number: object) -> Repair:
        if found := self.find(number):
            return found
        raise ValueError(f"fill must be the number of one of the fills, got {number!r:.60}")

    def below(self, repair: Repair) -> tuple[Repair, ...]:
        return self.repairs[: self.repairs.index(repair)]

    def above(self, repair: Repair) -> tuple[Repair, ...]:
        return self.repairs[self.repairs.index(repair) + 1 :]

    def with_repair(self, repair: Repair) -> "Work":
        """It takes the place of the one with its number, or else lies on top."""
        repairs = {it.number: it for it in (*self.repairs, repair)}
        return replace(self, repairs=tuple(it for it in repairs.values() if it.hole.area))
