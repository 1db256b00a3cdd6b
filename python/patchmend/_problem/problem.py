"""What every method and every stage is given."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from .._core import Context, Region
from .checks import Array
from .fill import Fill
from .geometry import Box, box_with_source, frame_of
from .pixels import PixelStore, values_at
from .steering import Steering
from .variation import ONLY, Variation

Content = Literal["photo", "data", "labels", "depth"]

# A picture's range of values is judged by this many pixels. More of them miss fewer extremes.
RANGE_SAMPLE = 4096
# A window holds at least this many pixels of source. More make a speck's window larger and slower.
_LEAST_SOURCE = 1024


@dataclass(frozen=True, eq=False)
class SourcePicture:
    """The picture with the hole, or a reference. Its regions are in its own coordinates."""

    id: int  # 0 for the picture with the hole, and k for the k-th reference
    store: PixelStore
    known: Region  # what may be compared; no other pixel is ever read
    source: Region  # the part of that which may also be copied
    exact: Array | None = None  # the caller's values, if the core cannot read their type

    @property
    def pixels(self) -> Array:
        """Read-only and contiguous, of shape (H, W, C) and of a type that the core reads."""
        return self.store.pixels

    @property
    def frame(self) -> Box:
        return frame_of(self.pixels)


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """A hole, and all that its fill may depend on. A stage that changes it makes a new one."""

    pictures: tuple[SourcePicture, ...]  # in the order of their ids
    hole: Region  # in picture 0
    content: Content | None = None  # if the caller or the file has said what the values are
    alpha: bool = False  # whether the last channel is opacity
    ycbcr: bool = False  # whether the colours are a video's Y', Cb and Cr, over their type's range
    has_outliers: bool = True  # whether rare, far values are to be left out of the range
    allowed: Region | None = None  # the caller's `source`, which may reach into the hole
    wrap: tuple[int, ...] = ()  # the axes along which the picture's edges meet
    is_sphere: bool = False  # whether its top row and its bottom row are also poles
    seed: int = 0
    steering: Steering = field(default_factory=Steering)
    variation: Variation = ONLY

    @property
    def pixels(self) -> Array:
        return self.pictures[0].pixels

    @property
    def known(self) -> Region:
        return self.pictures[0].known

    @property
    def source(self) -> Region:
        return self.pictures[0].source

    @property
    def frame(self) -> Box:
        return self.pictures[0].frame

    @property
    def references(self) -> tuple[SourcePicture, ...]:
        return self.pictures[1:]

    @property
    def colours(self) -> int:
        """The number of channels that are not opacity."""
        return int(self.pixels.shape[2] - self.alpha)

    @property
    def likely_content(self) -> Content:
        is_photo = self.colours == 3 or (self.colours in (1, 4) and self.pixels.dtype == np.uint8)
        return self.content or ("photo" if is_photo else "data")

    def sample(self, region: Region, most: int) -> Array:
        """The (n, C) values of up to so many pixels, which are spread evenly over the region."""
        return values_at(self.pixels, region.sample(most))

    def around(self, region: Region, margin: int) -> Box:
        """The region's box and a margin, which is widened until it has a fair share of source."""
        return box_with_source(region, margin, self.source, _LEAST_SOURCE, self.frame)

    def changed(
        self,
        *,
        hole: Region | None = None,
        known: Region | None = None,
        source: Region | None = None,
        store: PixelStore | None = None,
    ) -> "Problem":
        """With other regions or pixels in the picture that has the hole."""
        own = self.pictures[0]
        new = SourcePicture(0, store or own.store, known or own.known, source or own.source)
        return replace(self, pictures=(new, *self.references), hole=hole or self.hole)

    def without(self, region: Region) -> "Problem":
        """With a region that is neither compared nor copied."""
        return self.changed(known=self.known - region, source=self.source - region)

    def with_room(self, context: Context) -> "Problem":
        """The same, on pixels where each part of the hole can be painted once without a copy."""
        return self.changed(store=self.pictures[0].store.with_room_for(context, self.hole))

    def after(self, context: Context, fill: Fill) -> "Problem":
        """The problem that a fill leaves. Its pixels are known in it, and may be copied."""
        if not fill.copies:
            return self
        references = [picture.pixels for picture in self.references]
        return self.changed(
            hole=self.hole - fill.region,
            known=self.known | fill.region,
            source=self.source | fill.region,
            store=self.pictures[0].store.painted(context, fill, self.hole, references),
        )


Stage = Callable[[Problem], Fill]


def in_stages(context: Context, problem: Problem, *stages: Stage) -> Fill:
    """Give each stage the problem that those before it have left, until the hole is filled."""
    fills = [stages[0](problem)]
    for stage in stages[1:]:
        if not (problem.hole - fills[-1].region).area:
            break
        problem = problem.after(context, fills[-1])
        fills.append(stage(problem))
    return Fill.joined([fill for fill in fills if fill.copies])
