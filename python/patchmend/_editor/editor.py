"""A picture under the brush: what each kind of stroke does to it."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from .._codecs import validity
from .._codecs.picture import Picture
from .._core import Context, Region
from .._methods import Method
from .._problem.checks import Array
from .._problem.geometry import (
    NOTHING,
    Box,
    box_with_source,
    crop,
    frame_of,
    mask_of,
    region_of,
)
from .._problem.options import Progress
from .._problem.prepare import not_finite
from .._problem.sphere import is_near_a_pole
from .._problem.wrapping import axes_of, folded
from .._solving import solve_picture
from .._workflows.settings import Settings
from .history import History

# A stroke is filled as one with an area that it touches, if it adds this share to that. Less lets
# a dab beside a good fill redo all of it, and more leaves the trace of an object's last piece.
_JOINING_SHARE = 0.05
# A fill sees _LEAST_MARGIN pixels around its hole, plus _MARGIN times the root of the hole's area.
_LEAST_MARGIN, _MARGIN = 256, 3
# That window is widened until it holds this many pixels of source.
_LEAST_SOURCE = 4096
# Another try is no other if it leaves more than this share of the hole's pixels as they were.
_SAME_SHARE = 0.5


class Effort(NamedTuple):
    method: Method
    progress: Progress


@dataclass(frozen=True)
class Attempt:
    hole: Region
    method: Method
    seed: int
    tried: Region = NOTHING  # sources that earlier tries have used up
    sources: Region = NOTHING  # what it copied


@dataclass(frozen=True, eq=False)
class Marks:
    painted: Region = NOTHING
    avoided: Region = NOTHING  # not to be copied from
    last: Attempt | None = None


def _layers(picture: Picture) -> dict[str, Array]:
    """All that a fill changes."""
    layers = {"pixels": picture.pixels, "indices": picture.indices, "valid": picture.valid}
    return {name: layer for name, layer in layers.items() if layer is not None}


def _cut(picture: Picture, box: Box) -> Picture:
    """With its own copy of the box."""
    layers: dict[str, Any] = {name: crop(it, box).copy() for name, it in _layers(picture).items()}
    return replace(picture, **layers)


def _absent(picture: Picture) -> Region:
    missing = validity.missing(picture)
    absent = NOTHING if missing is None else region_of(missing)
    return absent | not_finite(Context(1), picture.pixels)


class Editor:
    """Each method that edits returns the pixels that changed. If it raises, nothing has."""

    def __init__(self, picture: Picture, settings: Settings) -> None:
        self.original, self.frame = picture, frame_of(picture.pixels)
        self.picture = _cut(picture, self.frame)
        self.absent = _absent(picture)  # the pixels that have no value in the original
        self.history = History(list(_layers(self.picture).values()), Marks())
        self._settings, self._wrap = settings, settings.wrap_for(picture)

    @property
    def marks(self) -> Marks:
        return self.history.state

    def paint(self, stroke: Region, effort: Effort) -> Region:
        """Fill the stroke, and with it the earlier ones that it carries on."""
        added = (stroke - self.marks.painted).area
        joined = [it for it in self._touched(stroke) if added > _JOINING_SHARE * it.area]
        marks = replace(self.marks, painted=self.marks.painted | stroke)
        return self._fill(self._first_try(Region.union([stroke, *joined]), effort), marks, effort)

    def erase(self, stroke: Region, effort: Effort) -> Region:
        """Bring the original back, and fill what is left of the areas so that it fits that."""
        painted, avoided, last = self.marks.painted, self.marks.avoided, self.marks.last
        restored = painted & stroke
        if not restored.area and not (avoided & stroke).area:
            return NOTHING
        if last and (last.hole & stroke).area:
            last = None
        marks = Marks(painted - stroke, avoided - stroke, last)
        left = Region.union(self._touched(restored)) - stroke
        if left.area:
            return self._fill(self._first_try(left, effort), marks, effort, restored)
        return self._commit(restored, self.original, self.frame, marks)

    def avoid(self, stroke: Region, effort: Effort) -> Region:
        """Copy nothing from the stroke. The last fill is done again if it did."""
        marks, last = replace(self.marks, avoided=self.marks.avoided | stroke), self.marks.last
        if last and (last.sources & stroke).area:
            return self._fill(last, marks, effort)
        return self._commit(NOTHING, self.picture, self.frame, marks)

    def try_another(self, effort: Effort) -> Region:
        """Do the last fill with the next seed, and from other sources if little changes."""
        if (last := self.marks.last) is None:
            raise ValueError("there is no stroke to try again")
        if effort.method != last.method:
            return self._fill(self._first_try(last.hole, effort), self.marks, effort)
        fill = replace(last, seed=(last.seed + 1) % 2**64)
        part, box, done = self._solve(fill, self.marks, effort)
        hole = mask_of(fill.hole, box)
        same = (part.pixels[hole] == crop(self.picture.pixels, box)[hole]).all(axis=1)
        if same.mean() > _SAME_SHARE:
            tried = last.tried | last.sources
            if (self._usable(fill, self.marks) - tried).area < _LEAST_SOURCE:
                tried = NOTHING
            part, box, done = self._solve(replace(fill, tried=tried), self.marks, effort)
        return self._commit(fill.hole, part, box, replace(self.marks, last=done))

    def _first_try(self, hole: Region, effort: Effort) -> Attempt:
        return Attempt(hole, effort.method, self._settings.seed)

    def _touched(self, region: Region) -> list[Region]:
        """The painted areas that it overlaps or borders."""
        near = folded(region.dilated(1), self.frame, axes_of(self._wrap))
        return [part for part in self.marks.painted.parts() if (part & near).area]

    def _usable(self, fill: Attempt, marks: Marks) -> Region:
        return Region(self.frame) - fill.hole - marks.avoided - (self.absent - marks.painted)

    def _window(self, hole: Region, source: Region) -> tuple[Box, str]:
        """The part of the picture that a fill works on, and the edges of it that meet."""
        if not source.area:
            raise ValueError("nothing is left to copy from")
        margin = _LEAST_MARGIN + int(_MARGIN * math.sqrt(hole.area))
        box = box_with_source(hole, margin, source, _LEAST_SOURCE, self.frame)
        (top, left, bottom, right), wrap = box, ""
        if self._wrap == "sphere" and is_near_a_pole(hole, self.frame):
            return self.frame, "sphere"
        if 1 in axes_of(self._wrap) and (left == 0 or right == self.frame[3]):
            left, right, wrap = 0, self.frame[3], "x"
        if 0 in axes_of(self._wrap) and (top == 0 or bottom == self.frame[2]):
            top, bottom, wrap = 0, self.frame[2], wrap + "y"
        return (top, left, bottom, right), wrap or "none"

    def _solve(
        self, fill: Attempt, marks: Marks, effort: Effort, restored: Region = NOTHING
    ) -> tuple[Picture, Box, Attempt]:
        """A filled part of the picture, its box, and the fill with its sources."""
        source = self._usable(fill, marks) - fill.tried
        box, wrap = self._window(fill.hole | restored, source)
        part = _cut(self.picture, box)
        if restored.area:
            mask = mask_of(restored, box)
            for name, layer in _layers(part).items():
                layer[mask] = crop(_layers(self.original)[name], box)[mask]
        settings = replace(self._settings, method=fill.method, seed=fill.seed, wrap=wrap)
        options = settings.options_for(part, source=mask_of(source, box), progress=effort.progress)
        result = solve_picture(part, mask_of(fill.hole, box), options).result
        copied = np.zeros(part.pixels.shape[:2], bool)
        for _, origins, _ in result._copies:
            copied[tuple(origins.T)] = True
        return result.image, box, replace(fill, sources=region_of(copied, *box[:2]) - fill.hole)

    def _fill(
        self, fill: Attempt, marks: Marks, effort: Effort, restored: Region = NOTHING
    ) -> Region:
        part, box, done = self._solve(fill, marks, effort, restored)
        return self._commit(fill.hole | restored, part, box, replace(marks, last=done))

    def _commit(self, region: Region, part: Picture, box: Box, marks: Marks) -> Region:
        """Take the region from a part of the picture."""
        inner = region.moved(-box[0], -box[1]) if region.area else NOTHING
        mask = mask_of(inner, inner.box)
        self.history.commit(
            region, [crop(layer, inner.box)[mask] for layer in _layers(part).values()], marks
        )
        return region
