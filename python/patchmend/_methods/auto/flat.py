"""`auto` on flat ground: one colour or one smooth shading goes on, with its grain."""

from ... import _core
from ..._problem.fill import CopiedPixels, Fill
from ..._problem.problem import Problem


def fill(context: _core.Context, problem: Problem, scales: list[float]) -> Fill:
    """Of those parts of the hole that lie in flat ground."""
    pixels, known, source = _core.Raster(problem.pixels), problem.known, problem.source
    region, copied = _core.fill_flat(
        context, pixels, problem.hole, known, source, scales, problem.seed
    )
    return Fill(region, (CopiedPixels(*copied),)) if region.area else Fill()
