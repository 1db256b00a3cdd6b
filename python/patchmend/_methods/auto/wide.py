"""`auto` on a wide hole: guess, lay out whole pieces, refine their seams, and blend."""

from dataclasses import replace
from itertools import pairwise

from ... import _core
from ..._engine.job import Job
from ..._engine.pyramid import pyramid
from . import blend, guess, pieces, tiles
from .plan import Hole, Plan, level_for

Span = tuple[float, float]  # of the call's progress

_PATCH_RADIUS = 2  # of the guess: larger patches keep more structure, and blur more
_TEXTURE_RADIUS, _TEXTURE_GAIN = 2, 2.6  # more gain puts texture before colour
_LEAST_MARGIN = 16  # of source around a small hole
_PROGRESS = 0, 0.3, 0.6, 0.8, 1  # before the guess, the layout, the refining and the blend


def fill(job: Job, region: _core.Region, plan: Plan, span: Span) -> None:
    """Fill one wide hole. If it is cut up, each part may copy from those before it."""
    job = replace(job)
    pending, start = [region], span[0]
    while pending:
        part = pending.pop()
        end = start + (span[1] - span[0]) * part.area / region.area
        if not _fill_at_once(job, part, plan, (start, end)):
            pending += reversed(tiles.halves(job, part))
        elif pending:
            job.adopt(part)
            start = end


def _fill_at_once(job: Job, region: _core.Region, plan: Plan, span: Span) -> bool:
    """Returns False, with nothing done, if the hole is too large for that."""
    hole = Hole.measure(region, job.frame)
    plan = plan.for_share(region.area / (job.frame[2] * job.frame[3]))
    level = level_for(hole.scale, plan.layout_radius)
    if tiles.too_large(region, level, plan.layout_radius):
        return False
    box = job.around(region, int(plan.margin * hole.size) + _LEAST_MARGIN)
    window = job.window(box, "opponent", 8, region)
    if not (patch_radius := window.fitting_radius(_PATCH_RADIUS)):
        job.copy_nearest(window)
        piece = job.pieces[-1]
        job.canvas[tuple(piece.points.T)] = job.canvas[tuple(piece.origins.T)]
        return True
    window.guide.paint_texture(job.context, _TEXTURE_RADIUS, _TEXTURE_GAIN)
    guides = pyramid(job.context, window.guide, 1 + level, patch_radius)
    if tiles.too_large(region, len(guides) - 1, plan.layout_radius):
        return False
    stages = pairwise(span[0] + share * (span[1] - span[0]) for share in _PROGRESS)

    job.context.stage(*next(stages))
    sources = _core.SourceSet(job.context, guides)
    prior = guess.offset_prior(job, guides, hole, plan)
    margin = max(hole.radius, *(abs(a - b) for a, b in zip(box, region.box, strict=True)))
    fields = guess.vote(job, guides, hole, plan, prior, patch_radius, margin)
    rough = _core.Guess(job.context, sources, hole.scale, fields)

    job.context.stage(*next(stages))
    layout = pieces.lay_out(job, sources, hole, plan, rough, prior)
    job.context.stage(*next(stages))
    source_map = pieces.refine(job, layout, plan)
    job.context.stage(*next(stages))
    blend.render(job, window, hole, source_map)
    return True
