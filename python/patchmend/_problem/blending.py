"""How the pieces of a hole are blended into the picture."""

import math
from collections.abc import Sequence

from .._core import BlendOptions

# A step of up to this many grey steps is blended away, on the hole's boundary and between two
# pieces. Larger values hide more seams, and smear real edges.
_EDGE_STEP, _INNER_STEP = 32, 27
# The values above hold for a hole with a radius of up to this many pixels. A larger hole is in a
# larger picture, whose own edges are soft. There a hard step is a seam, so it is spread wider.
_SHARP_RADIUS = 64
# The correction fades over about 1 / sqrt(_SCREENING) pixels. A larger value keeps a piece's own
# colours, and shows its outline in smooth ground.
_SCREENING = 6e-5
# The membrane has at most this many cells. More of them follow a seam better, and take longer.
_MOST_CELLS = 20_000


def blend_options(
    radius: int, area: int, channel_scales: Sequence[float], steps: float = 1
) -> BlendOptions:
    """Steps that are `steps` times as high as usual are blended away."""
    scale = max(1, radius / _SHARP_RADIUS)
    return BlendOptions(
        channel_scales=channel_scales,
        edge_step=steps * _EDGE_STEP * scale**0.5,
        inner_step=steps * _INNER_STEP * scale**2,
        screening=_SCREENING / scale,
        level=max(0, math.ceil(math.log(area / _MOST_CELLS, 4))),
    )
