"""`auto` on scratches, text and lost blocks: kriging, and in a photo fine detail on top."""

from ... import _core
from ..._core import KrigingOptions as Pass
from ..._guide.encoding import channel_scales
from ..._problem.fill import CopiedPixels, Fill
from ..._problem.problem import Problem
from .plan import Plan

_FIRST = Pass(tile=8, spectrum=False)
_PASSES = {
    "fast": [_FIRST, Pass(tile=8), Pass(tile=8, neighbours=24, range=8)],
    "balanced": [_FIRST, Pass(tile=8), Pass(tile=6, neighbours=24)],
    "best": [
        _FIRST,
        Pass(tile=6),
        Pass(tile=8, neighbours=48),
        Pass(tile=6, neighbours=96),
        Pass(tile=3, neighbours=96),
    ],
}


def fill(context: _core.Context, problem: Problem, plan: Plan, *, textured: bool) -> Fill:
    """For a hole that lies within THIN_DEPTH of the source."""
    pixels, hole = _core.Raster(problem.pixels), problem.hole
    grey_step = 1 / channel_scales(problem, from_black=True)[0] if textured else 0
    copied = _core.restore_thin(
        context, pixels, hole, problem.source, _PASSES[plan.quality], grey_step, problem.seed
    )
    return Fill(hole, (CopiedPixels(*copied),))
