"""`auto` on the edges that run along a thin hole, which a prediction from all around would blur."""

from ... import _core
from ..._core import Context
from ..._problem.fill import CopiedPixels, Fill
from ..._problem.geometry import Box, widened
from ..._problem.problem import Problem
from ..._problem.threads import parallel_map
from . import edges

# An edge gets a strip where it is hidden for this many pixels. Kriging carries it over less.
_LEAST_HIDDEN = 32
# It must have this confidence, since nothing tests it afterwards.
_LEAST_CONFIDENCE = 0.55
# It may vary along itself by this share of its rise. A strip would blur a rougher one, as in a
# pattern.
_MOST_ROUGHNESS = 0.3
# Edges are looked for in squares of _SQUARE pixels and a margin, which bounds the memory.
_SQUARE, _MARGIN = 512, 64


def fill(context: Context, problem: Problem) -> Fill:
    """Of a part of the hole."""
    long = problem.hole.long_parts(_LEAST_HIDDEN)
    bounds = edges.Bounds(_LEAST_HIDDEN, _LEAST_CONFIDENCE, _MOST_ROUGHNESS)

    def lines_in(box: Box) -> list[edges.Line]:
        near = long.within(widened(box, _MARGIN, problem.frame))
        return edges.found(context, problem.changed(hole=near), 0, bounds)

    found = (it for some in parallel_map(context, lines_in, long.squares(_SQUARE)) for it in some)
    lines = edges.drawn(problem) + list(found)
    if not lines:
        return Fill()
    pixels, held = _core.Raster(problem.pixels), [it.from_corner(0, 0) for it in lines]
    region, copied = _core.fill_strips(
        context, pixels, problem.hole, problem.source, held, _LEAST_HIDDEN
    )
    return Fill(region, (CopiedPixels(*copied),)) if region.area else Fill()
