"""What a method is given: the pixels, the regions, and windows cut from them to match on."""

from dataclasses import dataclass, field

import numpy as np

from .. import _core
from .._checks import Array
from .._core import Region
from .encoding import Space, level_scales, make_encoding

Box = tuple[int, int, int, int]  # top, left, bottom, right

# Patches shrink until there is one for so many source pixels, or enough. More choice costs size.
_PIXELS_PER_PATCH, _ENOUGH_PATCHES = 100, 1000
_LEAST_SOURCE = 1024  # pixels in a window: more makes a speck's window larger and slower
RANGE_SAMPLE = 4096  # pixels that a range is judged by: more miss fewer extremes
_CHROMA_SAMPLE = 1024  # the same for the chroma of bytes, whose own range is known


def widened(box: Box, by: int, within: Box) -> Box:
    return (
        max(box[0] - by, within[0]),
        max(box[1] - by, within[1]),
        min(box[2] + by, within[2]),
        min(box[3] + by, within[3]),
    )


@dataclass(frozen=True)
class Piece:
    """Filled pixels and where they came from, both (n, 2). Blended ones are on the canvas."""

    points: Array
    origins: Array
    blended: bool


@dataclass(frozen=True)
class Window:
    """A part of the picture with its guide. Its own coordinates start at zero."""

    box: Box
    guide: _core.GuideLevel
    pixels: _core.Raster
    encoding: _core.GuideEncoding
    source_area: int  # in pixels of the guide
    halvings: int  # from the picture to the guide

    def fitting_radius(self, wanted: int) -> int:
        """The largest patch radius, up to `wanted`, at which there are enough source patches."""
        radius = min(wanted, (min(self.guide.state.shape[:2]) - 1) // 2)
        enough = min(self.source_area // _PIXELS_PER_PATCH, _ENOUGH_PATCHES)
        while radius and self.guide.count_squares(radius) <= enough:
            radius -= 1 + radius // 8
        return radius


@dataclass
class Job:
    """One call's work. `canvas` is an (H, W, C) copy that methods may write the hole of."""

    canvas: Array
    hole: Region
    known: Region
    source: Region
    alpha: bool
    context: _core.Context
    seed: int
    pieces: list[Piece] = field(default_factory=list)
    energy: list[float] = field(default_factory=list)
    outliers: bool = True  # whether rare, far values are to be left out of the range
    tight_mask: bool = False  # whether the object was seen to reach beyond it
    # Pixels, (n, 2), that are filled with the hole and then get their own values back.
    rim: Array = field(default_factory=lambda: np.zeros((0, 2), np.int32))
    # With references, the canvas holds the picture and then each of them.
    picture: Box = (0, 0, 0, 0)
    references: list[Box] = field(default_factory=list)
    bounds: Box | None = None  # of the work, if that is not all of the canvas

    @property
    def frame(self) -> Box:
        return self.bounds or (0, 0, self.canvas.shape[0], self.canvas.shape[1])

    def adopt(self, filled: Region) -> None:
        """Let later steps match and copy pixels that are now on the canvas."""
        self.known |= filled
        self.source |= filled

    def levels(self, *, from_black: bool) -> list[float]:
        """For each channel, the factor that takes its range to 255 levels."""
        sample = self.source.sample(1 if self.canvas.dtype == np.uint8 else RANGE_SAMPLE)
        return level_scales(self.canvas[tuple(sample.T)], self.alpha, from_black, self.outliers)

    def around(self, region: Region, margin: int) -> Box:
        """The region's box and a margin, which is widened until it has a fair share of source."""
        enough = min(self.source.area, max(region.area, _LEAST_SOURCE))
        while True:
            box = widened(region.box, margin, self.frame)
            if self.source.within(box).area >= enough:
                return box
            margin = 2 * margin + 1

    def window(
        self,
        box: Box,
        space: Space,
        bytes_per_pixel: int,
        hole: Region | None = None,
        halvings: int = 0,
    ) -> Window:
        """Paint a guide of `bytes_per_pixel`, in which `hole`, or all of it, is to fill."""
        source = self.source.within(box)
        guide = _core.GuideLevel(
            box, bytes_per_pixel, self.known, source, self.hole if hole is None else hole, halvings
        )
        for_bytes = _CHROMA_SAMPLE if space == "opponent" else 1
        rows, columns = source.sample(
            for_bytes if self.canvas.dtype == np.uint8 else RANGE_SAMPLE
        ).T
        encoding = make_encoding(self.canvas[rows, columns], self.alpha, space, self.outliers)
        pixels = _core.Raster(self.canvas).shifted(box[0], box[1])
        guide.paint(self.context, pixels, encoding, halvings)
        return Window(box, guide, pixels, encoding, source.area >> 2 * halvings, halvings)

    def original(self, window: Window, hole: Region) -> _core.Original:
        """The window at its full size."""
        return _core.Original(
            window.pixels,
            window.encoding,
            window.box,
            self.known,
            self.source,
            hole,
            window.guide,
            window.halvings,
        )

    def record(self, window: Window, origins: Array, *, blended: bool = False) -> None:
        """Note where the pixels of the window's hole came from, row by row."""
        corner = np.array(window.box[:2], np.int32)
        self.pieces.append(Piece(window.guide.hole() + corner, origins + corner, blended))

    def copy_nearest(self, window: Window) -> None:
        """What every method comes down to when patches are single pixels."""
        self.record(window, window.guide.nearest_sources(self.context))
