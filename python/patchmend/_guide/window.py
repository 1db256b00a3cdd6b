"""The part of a picture that a method searches, with its guide."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.fill import CopiedPixels, Fill
from .._problem.geometry import Box
from .._problem.problem import RANGE_SAMPLE, Problem
from .encoding import Space, make_encoding

# Patches shrink until the source has one of them for this many of its pixels, or until it has
# enough of them. Asking for more choice gives smaller patches.
_PIXELS_PER_PATCH, _ENOUGH_PATCHES = 100, 1000
# The range of bytes is known, but that of their chroma is judged by this many pixels.
_CHROMA_SAMPLE = 1024


@dataclass(frozen=True)
class Window:
    """Its own coordinates start at zero in the corner of `box`."""

    box: Box
    hole: Region  # in the picture's coordinates
    guide: _core.GuideLevel
    pixels: _core.Raster
    encoding: _core.GuideEncoding
    source_area: int  # in pixels of the guide
    halvings: int  # from the picture to the guide

    def fitting_radius(self, wanted: int) -> int:
        """The largest patch radius, up to `wanted`, at which there are enough source patches."""
        radius = min(wanted, (min(self.guide.state.shape[:2]) - 1) // 2)
        enough = min(self.source_area // _PIXELS_PER_PATCH, _ENOUGH_PATCHES)
        while radius and self.guide.count_squares(radius, enough) <= enough:
            radius -= 1 + radius // 8
        return radius

    def fill(
        self, origins: Array, energy: Sequence[float] = (), values: Array | None = None
    ) -> Fill:
        """From the origins, in the window, of the hole's pixels, which are listed row by row."""
        corner = np.array(self.box[:2], np.int32)
        copied = CopiedPixels(self.hole.points(), origins + corner, values)
        return Fill(self.hole, (copied,), tuple(energy))

    def nearest_fill(self, context: Context) -> Fill:
        """What every method comes down to when patches are single pixels."""
        return self.fill(self.guide.nearest_sources(context))


def encoding_of(problem: Problem, source: Region, space: Space) -> _core.GuideEncoding:
    """The encoding that suits some of the problem's source."""
    for_bytes = _CHROMA_SAMPLE if space == "opponent" else 1
    sample = problem.sample(source, for_bytes if problem.pixels.dtype == np.uint8 else RANGE_SAMPLE)
    return make_encoding(sample, problem.alpha, space, problem.has_outliers, problem.ycbcr)


def window_of(
    context: Context,
    problem: Problem,
    box: Box,
    space: Space,
    bytes_per_pixel: int,
    halvings: int = 0,
) -> Window:
    """Paint the guide of a box that holds the hole."""
    source = problem.source.within(box)
    guide = _core.GuideLevel(box, bytes_per_pixel, problem.known, source, problem.hole, halvings)
    encoding = encoding_of(problem, source, space)
    pixels = _core.Raster(problem.pixels).shifted(box[0], box[1])
    guide.paint(context, pixels, encoding, halvings)
    source_area = source.area >> 2 * halvings
    return Window(box, problem.hole, guide, pixels, encoding, source_area, halvings)
