"""A fill in a clip: the mask that covers one thing in each of a stretch of frames."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from ..._core import Region
from ..._problem.geometry import NOTHING

Kind = Literal["still", "tracked", "captions"]

# Frames in a row show one caption while their masks have this share of their union in common.
_SAME_CAPTION = 0.7


@dataclass(frozen=True, eq=False)
class Cover:
    number: int
    kind: Kind
    first: int
    last: int  # which it still covers
    # What the user has marked, by the frames' numbers. A still mask has one, for all its frames.
    keys: Mapping[int, Region] = field(default_factory=dict)
    found: Mapping[int, Region] = field(default_factory=dict)  # by tracking, or as captions
    stale: bool = False  # whether it has been changed since it was tracked

    def at(self, frame: int) -> Region:
        if not self.first <= frame <= self.last:
            return NOTHING
        if self.kind == "still":
            return next(iter(self.keys.values()))
        return self.keys.get(frame, self.found.get(frame, NOTHING))

    @property
    def is_empty(self) -> bool:
        return not any(it.area for masks in (self.keys, self.found) for it in masks.values())

    def _same_caption(self, frame: int) -> list[int]:
        own, frames = self.at(frame), [frame]
        for step in (-1, 1):
            number = frame + step
            while (own & (other := self.at(number))).area > _SAME_CAPTION * (own | other).area:
                frames.append(number)
                number += step
        return frames

    def corrected(self, frame: int, added: Region, erased: Region) -> "Cover":
        """On that frame, and so on all of a still mask's and on all that show the same caption."""
        if self.kind == "captions":
            frames = self._same_caption(frame)
            new = {number: (self.at(number) | added) - erased for number in frames}
            return replace(self, found={**self.found, **new})
        grown = replace(self, first=min(self.first, frame), last=max(self.last, frame))
        mask = (grown.at(frame) | added) - erased
        if self.kind == "still":
            return replace(grown, keys=dict.fromkeys(self.keys, mask))
        return replace(grown, keys={**self.keys, frame: mask}, stale=True)

    def stretches(self) -> list[list[int]]:
        """The first and the last frame of each run in which it covers anything."""
        if self.kind == "still":
            return [[self.first, self.last]]
        runs: list[list[int]] = []
        for frame in (it for it in sorted({*self.keys, *self.found}) if self.at(it).area):
            if runs and runs[-1][1] == frame - 1:
                runs[-1][1] = frame
            else:
                runs.append([frame, frame])
        return runs


def hole_at(covers: Iterable[Cover], frame: int) -> Region:
    return Region.union([cover.at(frame) for cover in covers])
