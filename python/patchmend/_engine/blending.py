"""Blending the pieces of a hole into the picture."""

import math

from .. import _core
from .._checks import Array
from .._core import BlendOptions, Region
from .atlas import frame_of

# At a hole's radius of up to _SHARP_RADIUS. Larger steps hide more seams, and smear real edges.
_EDGE_STEP, _INNER_STEP, _SHARP_RADIUS = 32, 27, 64
_SCREENING = 6e-5  # more keeps a piece's own colours, and shows its outline in smooth ground
_MOST_CELLS = 20_000  # of the membrane: more spreads the steps at a seam further, in more time


def blend_options(radius: int, area: int) -> BlendOptions:
    # A large picture's own edges are soft, so there a hard step is a seam, and is spread wider.
    scale = max(1, radius / _SHARP_RADIUS)
    return BlendOptions(
        edge_step=_EDGE_STEP * scale**0.5,
        inner_step=_INNER_STEP * scale**2,
        screening=_SCREENING / scale,
        level=max(0, math.ceil(math.log(area / _MOST_CELLS, 4))),
    )


def render(
    context: _core.Context,
    canvas: Array,
    source: Region,
    pieces: list[Region],
    transforms: list[_core.Transform],
    levels: Array,
    radius: int,
) -> None:
    """Pieces that no search has laid out, and that have no guide. `levels` scale the channels."""
    frame, hole, count = frame_of(canvas), Region.union(pieces), len(levels)
    state = _core.GuideLevel(frame, 4, source, source, hole)
    encoding = _core.GuideEncoding([0] * count, levels.tolist(), [0] * 4 * (count + 1), False)
    original = _core.Original(_core.Raster(canvas), encoding, frame, source, source, hole, state, 0)
    sources = _core.SourceMap(pieces, transforms)
    _core.render_pieces(context, original, sources, blend_options(radius, hole.area), 0, 0)
