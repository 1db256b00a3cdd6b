"""`auto` on a wide hole: prepare, propose whole pieces with good seams, and render them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import accumulate, pairwise

from ... import _core
from ..._core import Candidate, Context, Guess, Montage, Region
from ..._problem.blending import blend_options
from ..._problem.fill import CopiedPixels, Fill
from ..._problem.problem import Problem
from ..._problem.threads import parallel_map, side_by_side
from ..._problem.variation import ONLY, seed_of
from . import guess, judge, pieces, tiles
from .plan import Plan
from .preparation import Preparation, prepare_layout
from .tint import tinted

Span = tuple[float, float]  # a part of the call's progress

# These shares of a hole's time have passed when its layout, its refining and its blend begin.
_LAYOUT_STARTS, _REFINING_STARTS, _BLEND_STARTS = 0.3, 0.6, 0.8


def _part_of(span: Span, start: float, end: float) -> Span:
    return span[0] + start * (span[1] - span[0]), span[0] + end * (span[1] - span[0])


def propose(
    context: Context, prepared: Preparation, seed: int, count: int = 1, span: Span = (0, 1)
) -> list[Montage]:
    """The first is the best of the plan's tries, and each later one avoids those before it."""
    plan, sources, tries = prepared.plan, prepared.sources, prepared.plan.tries

    def start(number: int) -> tuple[Guess, list[Candidate]]:
        own = seed_of(seed, number)
        # A variation rests on a single vote, which is quicker and differs more than a mean of two.
        voting = plan.guess if number < tries else replace(plan.guess, hypotheses=1)
        fields = guess.vote(context, prepared.search, voting, own, prepared.sketch)
        rough = Guess(context, sources, prepared.hole.scale, fields)
        return rough, pieces.find_candidates(context, prepared, rough, own)

    def refined(layouts: list[Montage], first: int) -> list[Montage]:
        def refine(k: int) -> Montage:
            return pieces.refine(
                context, layouts[k], sources.finest, plan.refining, seed_of(seed, first + k)
            )

        return parallel_map(context, refine, range(len(layouts)))

    def varied(layouts: list[Montage]) -> list[Montage]:
        for rough, candidates in starts[tries:]:
            layouts.append(pieces.lay_out(context, prepared, rough, candidates, layouts))
        return refined(layouts[1:], tries)

    context.stage(*_part_of(span, 0, _LAYOUT_STARTS))
    starts = parallel_map(context, start, range(tries + count - 1))
    context.stage(*_part_of(span, _LAYOUT_STARTS, _REFINING_STARTS))
    tried = parallel_map(
        context, lambda it: pieces.lay_out(context, prepared, *it, []), starts[:tries]
    )
    context.stage(*_part_of(span, _REFINING_STARTS, _BLEND_STARTS))
    if tries == 1 < count:
        first, later = side_by_side(context, lambda: refined(tried, 0), lambda: varied(tried[:]))
        return first + later
    montages = refined(tried, 0)
    best = judge.ranking(context, montages)[0] if tries > 1 else 0
    return [montages[best], *varied([tried[best]])]


def render(context: Context, problem: Problem, prepared: Preparation, montage: Montage) -> Fill:
    """The montage's pixels at their full size and precision, blended."""
    hole, proposal = prepared.hole, pieces.at_full_size(context, montage)
    scales, steps = prepared.window.encoding.channel_scales, prepared.plan.blended_steps
    options = blend_options(hole.radius, hole.region.area, scales, steps)
    copied = _core.render_pieces(context, prepared.original, proposal, options)
    return Fill(hole.region, (tinted(problem, CopiedPixels(*copied)),))


def _variations(
    context: Context, problem: Problem, plan: Plan, span: Span
) -> Sequence[Fill | None]:
    prepared = prepare_layout(context, problem, plan)
    if not isinstance(prepared, Preparation):
        return [prepared]
    montages = propose(context, prepared, problem.seed, problem.variation.count, span)
    context.stage(*_part_of(span, _BLEND_STARTS, 1))
    return parallel_map(context, partial(render, context, problem, prepared), montages)


def _fill_at_once(context: Context, problem: Problem, plan: Plan, span: Span) -> Fill | None:
    """None if the hole is too large for one layout."""
    return problem.variation.pick(
        "wide", problem.hole, partial(_variations, context, problem, plan, span)
    )


def _fill_in_tiles(
    context: Context, problem: Problem, region: Region, plan: Plan, span: Span
) -> Fill:
    """The tiles are filled in rounds. Each may copy from those of the rounds before."""
    pending, fills, done = tiles.cut(problem, region, plan.layout.radius), [], 0.0

    def fill_tile(work: tuple[Region, Span]) -> Fill | None:
        tile, share = work
        return _fill_at_once(context, problem.changed(hole=tile), plan, _part_of(span, *share))

    while pending:
        chosen = tiles.next_round(problem, pending)
        shares = pairwise(accumulate((it.area / region.area for it in chosen), initial=done))
        found = parallel_map(context, fill_tile, list(zip(chosen, shares, strict=True)))
        for tile, filled in zip(chosen, found, strict=True):
            place = pending.index(tile)
            pending[place : place + 1] = [] if filled else tiles.halves(problem, tile)
        if made := [it for it in found if it]:
            fills.append(Fill.joined(made))
            done += fills[-1].region.area / region.area
            problem = problem.after(context, fills[-1]) if pending else problem
    return Fill.joined(fills)


def fill(
    context: Context, problem: Problem, parts: Sequence[Region], plan: Plan, span: Span
) -> Fill:
    """Fill the parts of the hole side by side. None of them sees another's fill."""
    # The largest come first, so that no thread is left with a large one at the end.
    parts = sorted(parts, key=lambda part: -part.area)
    shares = pairwise(accumulate((part.area / problem.hole.area for part in parts), initial=0))
    # All parts that are cut into tiles paint them on the same copy of the picture.
    paintable = cache(lambda: replace(problem.with_room(context), variation=ONLY))

    def fill_part(work: tuple[Region, Span]) -> Fill:
        part, own_span = work[0], _part_of(span, *work[1])
        filled = _fill_at_once(context, problem.changed(hole=part), plan, own_span)
        return filled or _fill_in_tiles(
            context, paintable(), part, tiles.plan_for(problem, part, plan), own_span
        )

    return Fill.joined(parallel_map(context, fill_part, list(zip(parts, shares, strict=True))))
