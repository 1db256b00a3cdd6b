"""The picture beneath the fills, and how it and the work on it are extended and straightened."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from PIL import Image

from ..._codecs import validity
from ..._codecs.picture import Picture
from ..._core import Context, PlaceMap, Region, Transform
from ..._problem.geometry import NOTHING, Box, corners, frame_of, mask_of, region_of
from ..._problem.prepare import not_finite
from ..._workflows import canvas
from ..._workflows.settings import Settings
from .repair import Repair, composed, holes_of
from .work import Framing, Pending, Work

# Turning a picture spreads a pixel's value by up to this many pixels.
_SPREAD = 2


@dataclass(frozen=True, eq=False)
class Sheet:
    picture: Picture
    border: Region = NOTHING  # what framings have added. It always lies under a fill.

    @property
    def frame(self) -> Box:
        return frame_of(self.picture.pixels)

    @cached_property
    def absent(self) -> Region:
        """The pixels that have no value."""
        missing = validity.missing(self.picture)
        declared = NOTHING if missing is None else region_of(missing)
        return self.border | declared | not_finite(Context(1), self.picture.pixels)

    def framed(self, framing: Framing, settings: Settings) -> "Sheet":
        settings = replace(settings, extend=framing.margins, rotate=framing.degrees)
        given = canvas.Canvas(self.picture, mask_of(self.border, self.frame), None, [])
        larger = canvas.extended(given, Path("the picture"), settings)
        picture, border, _, _ = canvas.straightened(larger, settings)
        return Sheet(picture, region_of(border))


class Reframing:
    """Carries the work on one sheet over to the next."""

    def __init__(self, old: Sheet, framing: Framing, settings: Settings) -> None:
        self._old, self._framing, self._settings = old, framing, settings
        self.new = old.framed(framing, settings)
        turn = canvas.turn_of(framing.degrees, self.new.frame[2:])
        self._there = turn @ Transform.shift(framing.margins[1], framing.margins[0])

    def _region(self, region: Region) -> Region:
        if not region.area or not self._framing.degrees:
            return region.moved(self._framing.margins[1], self._framing.margins[0])
        ends = PlaceMap(self._there)(corners(region.box).astype(float))
        first, last = (it.astype(int) for it in (ends.min(axis=0) - 2, ends.max(axis=0) + 3))
        # Pillow counts x before y, and from a pixel's corner where we count from its middle.
        back = (
            Transform.shift(0.5 - region.box[0], 0.5 - region.box[1])
            @ self._there.inverse()
            @ Transform.shift(*(first - 0.5).tolist())
        )
        mask = Image.fromarray(mask_of(region, region.box).view(np.uint8)).transform(
            tuple((last - first)[::-1].tolist()),
            Image.Transform.AFFINE,
            back.matrix[np.ix_((1, 0), (1, 0, 2))].ravel().tolist(),
        )
        return region_of(np.asarray(mask), *first.tolist()).dilated(_SPREAD).within(self.new.frame)

    def _steered(self, repair: Repair) -> Repair:
        there, offset = PlaceMap(self._there), repair.offset
        if offset:
            down, right = np.rint(self._there.matrix[:2, :2] @ offset).astype(int).tolist()
            offset = down, right
        lines = tuple(map(there, repair.lines))
        return replace(repair, lines=lines, offset=offset, sources=NOTHING, tried=NOTHING)

    def _repairs(self, repairs: tuple[Repair, ...]) -> tuple[Repair, ...]:
        """They keep their looks. Those that lie on none are turned at once, and so on upwards."""
        if not self._framing.degrees:
            return tuple(replace(self._steered(it), hole=self._region(it.hole)) for it in repairs)
        depths: dict[Repair, int] = {}
        for repair in repairs:
            below = (depth for it, depth in depths.items() if (it.hole & repair.hole).area)
            depths[repair] = 1 + max(below, default=0)
        moved, old = {}, self._old
        for depth in range(max(depths.values(), default=0), 0, -1):
            laid = [it for it in repairs if depths[it] <= depth]
            filled = Sheet(composed(old.picture, laid, old.frame), old.border - holes_of(laid))
            turned = filled.framed(self._framing, self._settings)
            for repair in (it for it in laid if depths[it] == depth):
                hole = self._region(repair.hole) - turned.border
                bare = replace(self._steered(repair), hole=hole)
                moved[repair] = bare.taking(hole, turned.picture, turned.frame)
        return tuple(moved[it] for it in repairs if moved[it].hole.area)

    def carried(self, work: Work) -> Work:
        """What the framing adds to the border is not yet filled in it."""
        return Work(
            (*work.framings, self._framing),
            self._repairs(work.repairs),
            self._region(work.avoided),
            Pending(self._region(work.pending.region)),
        )
