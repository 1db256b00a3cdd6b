"""`auto` on a wide hole: prepare, propose whole pieces with good seams, and render them."""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise

from ... import _core
from ..._core import Context, Region, SourceMap
from ..._problem.blending import blend_options
from ..._problem.fill import CopiedPixels, Fill
from ..._problem.problem import Problem
from ..._problem.threads import parallel_map
from . import guess, pieces, tiles
from .plan import Plan
from .preparation import Preparation, prepare_layout

Span = tuple[float, float]  # a part of the call's progress

# These shares of a hole's time have passed when its layout, its refining and its blend begin.
_LAYOUT_STARTS, _REFINING_STARTS, _BLEND_STARTS = 0.3, 0.6, 0.8


def _part_of(span: Span, start: float, end: float) -> Span:
    return span[0] + start * (span[1] - span[0]), span[0] + end * (span[1] - span[0])


def propose(context: Context, prepared: Preparation, seed: int, span: Span = (0, 1)) -> SourceMap:
    """Where each pixel of the hole is to come from. Each seed makes a proposal of its own."""
    context.stage(*_part_of(span, 0, _LAYOUT_STARTS))
    fields = guess.vote(context, prepared.search, prepared.plan.guess, seed)
    rough = _core.Guess(context, prepared.sources, prepared.hole.scale, fields)
    context.stage(*_part_of(span, _LAYOUT_STARTS, _REFINING_STARTS))
    layout = pieces.lay_out(context, prepared, rough, seed)
    context.stage(*_part_of(span, _REFINING_STARTS, _BLEND_STARTS))
    return pieces.refine(context, layout, prepared.sources.finest, prepared.plan.refining, seed)


def render(context: Context, prepared: Preparation, proposal: SourceMap) -> Fill:
    """The proposal's pixels at their full precision, blended."""
    hole = prepared.hole
    options = blend_options(hole.radius, hole.region.area, prepared.window.encoding.channel_scales)
    copied = _core.render_pieces(context, prepared.original, proposal, options)
    return Fill(hole.region, (CopiedPixels(*copied),))


def _fill_at_once(context: Context, problem: Problem, plan: Plan, span: Span) -> Fill | None:
    """None if the hole is too large for one layout."""
    prepared = prepare_layout(context, problem, plan)
    if not isinstance(prepared, Preparation):
        return prepared
    proposal = propose(context, prepared, problem.seed, span)
    context.stage(*_part_of(span, _BLEND_STARTS, 1))
    return render(context, prepared, proposal)


def _fill_in_tiles(
    context: Context, problem: Problem, region: Region, plan: Plan, span: Span
) -> Fill:
    """The region is halved until each tile can be laid out. A tile may copy from earlier ones."""
    pending, fills, done = tiles.halves(problem, region)[::-1], [], 0.0
    while pending:
        tile = pending.pop()
        share = _part_of(span, done, done + tile.area / region.area)
        if not (filled := _fill_at_once(context, problem.changed(hole=tile), plan, share)):
            pending += reversed(tiles.halves(problem, tile))
            continue
        fills.append(filled)
        done += tile.area / region.area
        problem = problem.after(context, filled) if pending else problem
    return Fill.joined(fills)


def fill(
    context: Context, problem: Problem, parts: Sequence[Region], plan: Plan, span: Span
) -> Fill:
    """Fill the parts of the hole side by side. None of them sees another's fill."""
    # The largest come first, so that no thread is left with a large one at the end.
    parts = sorted(parts, key=lambda part: -part.area)
    shares = pairwise(accumulate((part.area / problem.hole.area for part in parts), initial=0))
    # All parts that are cut into tiles paint them on the same copy of the picture.
    paintable = cache(lambda: problem.with_room(context))

    def fill_part(work: tuple[Region, Span]) -> Fill:
        part, own_span = work[0], _part_of(span, *work[1])
        filled = _fill_at_once(context, problem.changed(hole=part), plan, own_span)
        return filled or _fill_in_tiles(context, paintable(), part, plan, own_span)

    return Fill.joined(parallel_map(context, fill_part, list(zip(parts, shares, strict=True))))
