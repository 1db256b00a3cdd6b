"""The rough guess at a wide hole: patch voting, led by the offsets that fit its surroundings."""

from ... import _core
from ..._core import GuideLevel, NearestNeighbourField, OffsetPrior
from ..._engine.job import Job
from ..._engine.threads import side_by_side
from .plan import Hole, Plan, level_for

Guides = dict[int, GuideLevel]  # by level

_PRIOR_REACH = 3.15  # the longest offset, over the hole's radius: its square sets the time
_PRIOR_BUDGET = 500  # comparisons, over the wanted radius to the fourth: more is finer and slower
_LEAST_REACH = 5  # pixels of a level that a search goes beyond its share of the hole's size
_STRIDE = 2  # between patches: less is smoother and slower
_FALLOFF = 1.5  # of a patch's weight with its depth: steeper carries the edge's colours further in
_DISTANCE_PENALTY = 0.6  # over one size of the hole: more keeps foreign things out, and repeats
_ACCEPTANCE_RATIO = 0.9  # less keeps the field coherent, and misses slightly better matches
_FOREIGN_WEIGHT = 2  # more keeps to the colours of the ring, and leaves patterns unfinished
_LOCAL_RANGE = 2  # of the searches that only refine


def _offset_prior(job: Job, guides: Guides, hole: Hole, plan: Plan) -> OffsetPrior:
    def reach(level: int) -> int:
        return (int(_PRIOR_REACH * hole.radius) >> level) + _LEAST_REACH

    def comparisons(level: int) -> float:
        """Blocks of 9 pixels in a ring about as large as the hole, times the offsets."""
        return hole.region.area / 4.0**level / 9 * (2 * reach(level) + 1) ** 2

    level = max(
        level_for(hole.radius, plan.prior_radius), 1 if hole.radius < 16 else 2, min(guides)
    )
    while comparisons(level) > _PRIOR_BUDGET * plan.prior_radius**4:
        level += 1
    guide = guides[min(level, max(guides))]
    for _ in range(level - max(guides)):
        guide = guide.halved(job.context)
    return OffsetPrior(job.context, guide, level, hole.radius / 2**level, reach(level))


def vote(
    job: Job, guides: Guides, hole: Hole, plan: Plan, patch_radius: int, margin: int
) -> tuple[list[NearestNeighbourField], OffsetPrior]:
    """The best of some independent fills, and the prior that led them."""
    context, top = job.context, max(guides)
    level = top - (top - 1 in guides and hole.region.area < plan.guess_area * 4 ** (top - 1))
    stride = min(_STRIDE, patch_radius + 1)
    prior, colours, grid = side_by_side(
        context,
        lambda: _offset_prior(job, guides, hole, plan),
        lambda: _core.ColourPrior(context, guides[top], top, hole.scale / 2**top),
        lambda: _core.PatchGrid(context, guides[level], patch_radius, stride, _FALLOFF),
    )
    cost = _core.MatchCost(
        distance_penalty=_DISTANCE_PENALTY * 2**level / hole.size,
        acceptance_ratio=_ACCEPTANCE_RATIO,
        similarity_weighted=True,
        foreign_weight=_FOREIGN_WEIGHT,
        prior=prior,
        colours=colours,
        level=level,
    )
    fields = [NearestNeighbourField(grid, cost, job.seed, k) for k in range(plan.hypotheses)]
    _core.em_iterate(context, fields, True, plan.iterations, (margin >> level) + _LEAST_REACH)
    _core.em_iterate(context, fields, False, plan.iterations, _LOCAL_RANGE)
    return sorted(fields, key=NearestNeighbourField.mean_root_cost)[: plan.averaged], prior
