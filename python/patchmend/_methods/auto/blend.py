"""From the pieces of a wide hole to its pixels."""

import math

from ... import _core
from ..._engine.job import Box, Job, Piece
from .plan import Hole

# At a hole's radius of up to _SHARP_RADIUS. Larger steps hide more seams, and smear real edges.
_EDGE_STEP, _INNER_STEP, _SHARP_RADIUS = 32, 27, 64
_SCREENING = 6e-5  # more keeps a piece's own colours, and shows its outline in smooth ground
_MOST_CELLS = 20_000  # of the membrane: more spreads the steps at a seam further, in more time


def render(
    job: Job, original: _core.Original, window: Box, hole: Hole, sources: _core.SourceMap
) -> None:
    # A large picture's own edges are soft, so there a hard step is a seam, and is spread wider.
    scale = max(1, hole.radius / _SHARP_RADIUS)
    options = _core.BlendOptions(
        edge_step=_EDGE_STEP * scale**0.5,
        inner_step=_INNER_STEP * scale**2,
        screening=_SCREENING / scale,
        level=max(0, math.ceil(math.log(hole.region.area / _MOST_CELLS, 4))),
    )
    points, origins = _core.render_pieces(job.context, original, sources, options, *window[:2])
    job.pieces.append(Piece(points, origins, blended=True))
