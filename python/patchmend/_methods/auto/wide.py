"""`auto` on a wide hole: guess, lay out whole pieces, refine their seams, and blend."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from ... import _core
from ..._engine.blending import blend_options
from ..._engine.job import Box, Job, Piece, Window
from ..._engine.pyramid import pyramid
from ..._engine.threads import side_by_side
from . import guess, pieces, tiles
from .plan import Hole, Plan, level_for

Span = tuple[float, float]  # of the call's progress

_PATCH_RADIUS = 2  # of the guess: larger patches keep more structure, and blur more
_TEXTURE_RADIUS, _TEXTURE_GAIN = 2, 2.6  # more gain puts texture before colour
_LEAST_MARGIN = 16  # of source around a small hole
_PROGRESS = 0, 0.3, 0.6, 0.8, 1  # around the guess, the layout, the refining and the blend


def fill(job: Job, region: _core.Region, plan: Plan, span: Span) -> list[Piece]:
    """Fill one wide hole on the canvas. If it is cut up, each part may copy from earlier ones."""
    job = replace(job, pieces=[])
    pending, start = [region], span[0]
    while pending:
        part = pending.pop()
        end = start + (span[1] - span[0]) * part.area / region.area
        if not _fill_at_once(job, part, plan, (start, end)):
            pending += reversed(tiles.halves(job, part))
        elif pending:
            job.adopt(part)
            start = end
    return job.pieces


def _guides(
    job: Job, region: _core.Region, box: Box, level: int, plan: Plan
) -> tuple[Window, int, guess.Guides]:
    """The window, the radius of its patches, and its guides up to `level` if the source allows.

    They start as few levels below that as the plan says, or lower if they cannot get as far.
    """
    finest = min(max(0, level - plan.finer_levels), _core.MOST_HALVINGS)
    while True:
        window = job.window(box, "opponent", 8, region, finest)
        radius, _ = side_by_side(
            job.context,
            partial(window.fitting_radius, _PATCH_RADIUS),
            partial(window.guide.paint_texture, job.context, _TEXTURE_RADIUS, _TEXTURE_GAIN),
        )
        guides = pyramid(job.context, window.guide, 1 + level - finest if radius else 1, radius)
        if not finest or (radius == _PATCH_RADIUS and len(guides) > 1):
            return window, radius, dict(enumerate(guides, finest))
        finest -= 1


def _fill_at_once(job: Job, region: _core.Region, plan: Plan, span: Span) -> bool:
    """Returns False, with nothing done, if the hole is too large for that."""
    hole = Hole.measure(region, job.frame)
    plan = plan.for_share(region.area / (job.frame[2] * job.frame[3]))
    level = level_for(hole.scale, plan.layout_radius)
    if tiles.too_large(region, level, plan.layout_radius):
        return False
    box = job.around(region, int(plan.margin * hole.size) + _LEAST_MARGIN)
    window, patch_radius, guides = _guides(job, region, box, level, plan)
    if not patch_radius:
        job.copy_nearest(window)
        piece = job.pieces[-1]
        job.canvas[tuple(piece.points.T)] = job.canvas[tuple(piece.origins.T)]
        return True
    if tiles.too_large(region, max(guides), plan.layout_radius):
        return False
    stages = pairwise(span[0] + share * (span[1] - span[0]) for share in _PROGRESS)
    margin = max(hole.radius, *(abs(a - b) for a, b in zip(box, region.box, strict=True)))

    def patterns() -> tuple[_core.Original, _core.SourceSet, list[_core.Symmetry]]:
        original = job.original(window, region)
        sources = _core.SourceSet(job.context, list(guides.values()), original)
        return original, sources, pieces.symmetries(job, sources, hole, plan)

    job.context.stage(*next(stages))
    (fields, prior), (original, sources, symmetries) = side_by_side(
        job.context, lambda: guess.vote(job, guides, hole, plan, patch_radius, margin), patterns
    )
    rough = _core.Guess(job.context, sources, hole.scale, fields)

    job.context.stage(*next(stages))
    layout = pieces.lay_out(job, sources, plan, rough, prior, symmetries)
    job.context.stage(*next(stages))
    source_map = pieces.refine(job, layout, window.halvings, plan)
    job.context.stage(*next(stages))
    options = blend_options(hole.radius, region.area)
    points, origins = _core.render_pieces(job.context, original, source_map, options, *box[:2])
    job.pieces.append(Piece(points, origins, blended=True))
    return True
