"""How strongly the pieces of a hole are blended."""

import math

from .._core import BlendOptions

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
