"""`auto` on wide holes: coarse-to-fine patch voting, led by offsets that fit the surroundings."""

import math
from dataclasses import dataclass

from ... import _core
from ..._core import NearestNeighbourField
from ..._engine.job import Job, Window
from ..._engine.pyramid import pyramid

_PATCH_RADIUS = 3  # larger patches keep more structure, and blur more
_COARSEST_RADIUS = 20  # of the hole at the first level: less is faster, and loses lines
_TEXTURE_RADIUS, _TEXTURE_GAIN = 2, 2.5  # more gain puts texture before colour
_DISTANCE_PENALTY = 0.8  # over one size of the hole: more keeps foreign things out, and repeats
_LEAST_MARGIN = 16  # of source around a small hole
_LARGE, _LARGE_ITERATIONS = 200_000, 3  # a level with more pixels of hole is refined briefly
_PRIOR_BUDGET = 1e7  # comparisons: more measures the prior at a finer level
_VOTE_SPREAD = 1.2  # less is sharper, and shows seams
# At a hole's radius of up to _SHARP_RADIUS. Larger steps hide more seams, and smear real edges.
_EDGE_STEP, _INNER_STEP, _SCREENING, _SHARP_RADIUS = 50, 8, 0.005, 64


@dataclass(frozen=True)
class _Search:
    falloff: float  # of a patch's weight with its depth: steeper keeps the votes sharp
    coherence_weight: float
    acceptance_ratio: float


# The first level searches far and freely. Later ones hold on to coherent pieces.
_FREE, _COHERENT = _Search(1.6, 0, 0.9), _Search(2.5, 0.25, 0.55)


@dataclass(frozen=True)
class _Step:
    """The work at one level."""

    hypotheses: int  # how many of the best fields so far are worked on
    iterations: int
    stride: int = 2


@dataclass(frozen=True)
class _Plan:
    margin: float  # how far sources may lie, over the hole's size
    prior_radius: int  # of the hole where the offset prior is measured
    steps: tuple[_Step, _Step, _Step, _Step]  # the coarsest, the next, those between, the finest


_PLANS = {
    "fast": _Plan(2.5, 8, (_Step(2, 4), _Step(1, 6), _Step(1, 2), _Step(1, 2, stride=3))),
    "balanced": _Plan(3.5, 10, (_Step(4, 6), _Step(2, 12), _Step(1, 4), _Step(1, 4))),
    "best": _Plan(4.5, 14, (_Step(24, 8), _Step(12, 16), _Step(4, 8), _Step(4, 8))),
}


@dataclass(frozen=True)
class _Hole:
    region: _core.Region
    radius: int  # the largest distance from a pixel to the outside
    size: float  # the radius, or up to three times that for a long hole

    def level_for(self, radius: int) -> int:
        """The level of the pyramid at which the hole has about this radius."""
        return max(0, round(math.log2(self.radius / radius)))


def fill(job: Job, region: _core.Region, quality: str, span: tuple[float, float]) -> None:
    """Fill one wide hole, which takes the call's progress across `span`."""
    plan, radius = _PLANS[quality], region.depth(job.frame)
    hole = _Hole(region, radius, max(radius, min(math.sqrt(region.area) / 2, 3 * radius)))
    box = job.around(region, int(plan.margin * hole.size) + _LEAST_MARGIN)
    window = job.window(box, "opponent", 8, region)
    if patch_radius := window.fitting_radius(_PATCH_RADIUS):
        window.guide.paint_texture(job.context, _TEXTURE_RADIUS, _TEXTURE_GAIN)
        _render(job, window, hole, _coarse_to_fine(job, window, hole, patch_radius, plan, span))
    else:
        job.copy_nearest(window)


def _offset_prior(
    job: Job, guides: list[_core.GuideLevel], hole: _Hole, plan: _Plan
) -> _core.OffsetPrior:
    def reach(level: int) -> int:
        return (4 * hole.radius >> level) + 5

    def comparisons(level: int) -> float:
        """Blocks of 9 pixels in a ring about as large as the hole, times the offsets."""
        return hole.region.area / 4.0**level / 9 * (2 * reach(level) + 1) ** 2

    level = max(hole.level_for(plan.prior_radius), 1 if hole.radius < 16 else 2)
    while comparisons(level) > _PRIOR_BUDGET:
        level += 1
    guide = guides[min(level, len(guides) - 1)]
    for _ in range(level + 1 - len(guides)):
        guide = guide.halved(job.context)
    return _core.OffsetPrior(job.context, guide, level, hole.radius / 2**level, reach(level))


def _step(plan: _Plan, hole: _Hole, number: int, level: int) -> _Step:
    step = plan.steps[0 if number == 0 else 3 if level == 0 else min(number, 2)]
    if hole.region.area >> 2 * level > _LARGE:
        return _Step(1, min(step.iterations, _LARGE_ITERATIONS), step.stride)
    return step


def _coarse_to_fine(
    job: Job, window: Window, hole: _Hole, radius: int, plan: _Plan, span: tuple[float, float]
) -> _core.SourceMap:
    guides = pyramid(job.context, window.guide, 1 + hole.level_for(_COARSEST_RADIUS), radius)
    prior = _offset_prior(job, guides, hole, plan)
    margin = max(
        hole.radius, *(abs(a - b) for a, b in zip(window.box, hole.region.box, strict=True))
    )
    fields: list[NearestNeighbourField] = []
    levels = [*reversed(range(len(guides)))] if len(guides) > 1 else [0, 0]
    for number, level in enumerate(levels):
        job.context.stage(
            *(span[0] + (span[1] - span[0]) * k / len(levels) for k in (number, number + 1))
        )
        first = number == 0
        step, search = _step(plan, hole, number, level), _FREE if first else _COHERENT
        stride = min(step.stride, radius + 1)
        grid = _core.PatchGrid(job.context, guides[level], radius, stride, search.falloff)
        cost = _core.MatchCost(
            distance_penalty=_DISTANCE_PENALTY * 2**level / hole.size,
            coherence_weight=search.coherence_weight,
            acceptance_ratio=search.acceptance_ratio,
            similarity_weighted=True,
            prior=prior,
            level=level,
        )
        coarser = fields[: step.hypotheses]
        fields = [
            NearestNeighbourField(grid, cost, job.seed, 100 * number + k)
            for k in range(len(coarser) or step.hypotheses)
        ]
        for field, parent in zip(fields, coarser, strict=False):
            field.upsample(job.context, parent, 2 ** (levels[number - 1] - level))
        search_range = (margin >> level) + 5 if first else min(level + 1, 2)
        _core.em_iterate(job.context, fields, first, step.iterations, search_range)
        fields.sort(key=NearestNeighbourField.mean_root_cost)
    return fields[0].sources()


def _render(job: Job, window: Window, hole: _Hole, sources: _core.SourceMap) -> None:
    picture = window.guide, window.pixels, window.encoding
    voted = _core.vote(job.context, sources, *picture, spread=_VOTE_SPREAD, gradients=True)
    # A large picture's own edges are soft, so there a hard step is a seam, and is spread wider.
    scale = max(1, hole.radius / _SHARP_RADIUS)
    _core.poisson_blend(
        job.context,
        voted,
        *picture,
        edge_step=_EDGE_STEP * scale,
        inner_step=_INNER_STEP * scale**2,
        screening=_SCREENING / scale,
    )
    job.record(window, voted.write(job.context, window.pixels), blended=True)
