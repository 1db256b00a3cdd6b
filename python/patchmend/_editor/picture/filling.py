"""Computes a repair from what lies beneath it, in a window around its hole."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..._codecs.picture import Picture
from ..._core import Region
from ..._methods import Auto
from ..._problem.checks import Array
from ..._problem.geometry import (
    NOTHING,
    Box,
    box_with_source,
    frame_of,
    mask_of,
    overlaps,
    region_of,
    widened,
)
from ..._problem.options import Progress
from ..._problem.sphere import is_near_a_pole
from ..._problem.wrapping import axes_of, folded
from ..._result import Result
from ..._solving import solve_variations
from ..._workflows.settings import Settings
from . import cloning
from .repair import Repair, composed
from .sheet import Sheet
from .work import Work

# A fill sees _LEAST_MARGIN pixels around its hole, plus _MARGIN times the root of the hole's area.
_LEAST_MARGIN, _MARGIN = 256, 3
# That window is widened until it holds this many pixels of source.
_LEAST_SOURCE = 4096
# A variation is none if it has more than this share of its pixels in common with another.
_SAME_SHARE = 0.5


def _are_alike(first: Repair, second: Repair) -> bool:
    same = (first.values["pixels"] == second.values["pixels"]).all(axis=1)
    return bool(same.mean() > _SAME_SHARE)


def _sources_of(result: Result[Any], box: Box) -> Region:
    copied = np.zeros((box[2] - box[0], box[3] - box[1]), bool)
    for _, origins, picture in result._copies:
        if not picture:
            copied[tuple(origins.T)] = True
    return region_of(copied, *box[:2])


def has_a_known_end(line: Array, hole: Region, frame: Box) -> bool:
    return bool((Region(frame) - hole).contains(np.rint(line[[0, -1]]).astype(np.int32)).any())


@dataclass(frozen=True)
class Filler:
    sheet: Sheet
    settings: Settings
    progress: Progress

    @cached_property
    def _wrap(self) -> Any:
        return self.settings.wrap_for(self.sheet.picture)

    def touched(self, repairs: Iterable[Repair], region: Region) -> dict[int, Region]:
        """By the repairs' numbers, the parts of their holes that the region overlaps or borders."""
        near, found = folded(region.dilated(1), self.sheet.frame, axes_of(self._wrap)), {}
        for repair in repairs:
            parts = repair.hole.parts() if (met := near & repair.hole).area else []
            found[repair.number] = Region.union([it for it in parts if overlaps(it, met)])
        return found

    def _usable(self, work: Work, hole: Region) -> Region:
        unusable = work.avoided | work.pending.region | (self.sheet.absent - work.painted)
        return Region(self.sheet.frame) - hole - unusable

    def _window(self, repair: Repair, hole: Region, source: Region) -> tuple[Box, str]:
        """The part of the picture that a fill works on, and the edges of it that meet."""
        frame = self.sheet.frame
        if repair.reference:  # it is matched to the whole picture
            return frame, self._wrap or "none"
        if not source.area:
            raise ValueError("nothing is left to copy from")
        margin = _LEAST_MARGIN + int(_MARGIN * math.sqrt(hole.area))
        seen = [Region((y, x, y + 1, x + 1)) for it in repair.lines for y, x in it.astype(int)]
        box = box_with_source(Region.union([hole, *seen]), margin, source, _LEAST_SOURCE, frame)
        (top, left, bottom, right), wrap = box, ""
        if self._wrap == "sphere" and is_near_a_pole(hole, frame):
            return frame, "sphere"
        if 1 in axes_of(self._wrap) and (left == 0 or right == frame[3]):
            left, right, wrap = 0, frame[3], "x"
        if 0 in axes_of(self._wrap) and (top == 0 or bottom == frame[2]):
            top, bottom, wrap = 0, frame[2], wrap + "y"
        return (top, left, bottom, right), wrap or "none"

    def _holds_classes(self, repair: Repair) -> bool:
        """Or depths: values that are not to be mixed."""
        classes = self.sheet.picture.classes
        content = replace(self.settings, method=repair.method).content(classes)
        return classes or content in ("labels", "depth")

    def _steering(self, repair: Repair, hole: Region, box: Box) -> dict[str, Any]:
        """The options that say it. Lines are left out if the method cannot take them."""
        options: dict[str, Any] = {}
        if other := repair.reference:
            options["reference"] = [(other.pixels, mask_of(other.unusable, frame_of(other.pixels)))]
        if isinstance(repair.method, Auto):
            lines = (it for it in repair.lines if has_a_known_end(it, hole, self.sheet.frame))
            options["lines"] = [(it - box[:2])[:, ::-1] for it in lines]
        return options

    def _both_places(
        self, work: Work, hole: Region, offset: cloning.Offset
    ) -> tuple[Box, Picture, Region, Region]:
        """A box around the hole and the chosen place, and in it the hole and what is usable."""
        box = widened((hole | hole.moved(*offset)).box, cloning.margin_for(hole), self.sheet.frame)
        inner, usable = (
            it.within(box).moved(-box[0], -box[1]) for it in (hole, self._usable(work, hole))
        )
        return box, composed(self.sheet.picture, work.repairs, box), inner, usable

    def _cloned(self, work: Work, repair: Repair, hole: Region, offset: cloning.Offset) -> Repair:
        """What the chosen place has nothing for is filled as usual."""
        box, part, inner, usable = self._both_places(work, hole, offset)
        offset = cloning.aligned(part.colours, inner, usable, offset)
        if not (copied := inner & usable.moved(-offset[0], -offset[1])).area:
            raise ValueError("that place has nothing to copy from")
        part = cloning.cloned(part, copied, usable, offset, blends=not self._holds_classes(repair))
        copied = copied.moved(*box[:2])
        new = repair.taking(hole, part, box)
        if copied.area < hole.area:
            (new,) = self._solved(work.with_repair(new), new, hole - copied)
        return replace(new, sources=copied.moved(*offset))

    def _filled(self, work: Work, repair: Repair, hole: Region) -> Repair:
        if repair.offset:
            return self._cloned(work, repair, hole, repair.offset)
        return self._solved(work, repair, hole)[0]

    def _solved(self, work: Work, repair: Repair, hole: Region, count: int = 1) -> list[Repair]:
        """The repair with some of its parts, the `hole`, filled in so many ways."""
        source = self._usable(work, hole) - repair.tried
        box, wrap = self._window(repair, hole, source)
        part = composed(self.sheet.picture, work.repairs, box)
        settings = replace(self.settings, method=repair.method, seed=repair.seed, wrap=wrap)
        steering = self._steering(repair, hole, box)
        options = settings.options_for(
            part, source=mask_of(source, box), progress=self.progress, **steering
        )
        kept = NOTHING if hole.area == repair.hole.area else repair.sources
        return [
            replace(
                repair.taking(hole, result.image, box),
                sources=kept | (_sources_of(result, box) - hole),
            )
            for result, _ in solve_variations(part, mask_of(hole, box), options, count)
        ]

    def settled(self, work: Work, due: dict[int, Region]) -> Work:
        """With the regions filled that are `due`, by the repairs' numbers, and what lies on them.

        What is under a hole has no effect on its fill, so the repair itself and those above it
        can stay in the picture meanwhile.
        """
        due = dict(due)
        for repair in work.repairs:
            if (hole := repair.hole & due.get(repair.number, NOTHING)).area:
                new = self._filled(work, replace(repair, tried=NOTHING), hole)
                work = work.with_repair(new)
                for number, parts in self.touched(work.above(new), hole).items():
                    due[number] = due.get(number, NOTHING) | parts
        return work

    def _elsewhere(self, work: Work, repair: Repair, used: Region) -> Repair:
        """Barred from those sources, unless that would leave it too few."""
        tried = repair.tried | used
        enough = (self._usable(work, repair.hole) - tried).area >= _LEAST_SOURCE
        return replace(repair, tried=tried if enough else NOTHING)

    def variations(self, work: Work, repair: Repair, count: int, *, afresh: bool) -> list[Repair]:
        """So many other fills of its hole. They are made `afresh` from another seed."""
        hole, found, made = repair.hole, [repair], []
        if repair.offset:
            _, part, inner, usable = self._both_places(work, hole, repair.offset)
            places = cloning.others(part.colours, inner, usable, repair.offset, count, repair.seed)
            return [
                self._filled(work, replace(repair.reseeded(), offset=it), hole) for it in places
            ]
        if isinstance(repair.method, Auto):  # whose first is the usual fill, at any seed
            made = self._solved(work, repair.reseeded() if afresh else repair, hole, count + 1)[1:]
        while len(found) <= count:
            last = found[-1]
            new = made.pop(0) if made else self._solved(work, last.reseeded(), hole)[0]
            if any(_are_alike(new, it) for it in found):
                moved_on = self._elsewhere(work, last.reseeded(), last.sources)
                (new,) = self._solved(work, moved_on, hole)
            found.append(new)
        return found[1:]
