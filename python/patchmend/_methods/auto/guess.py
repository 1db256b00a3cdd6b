"""The rough guess at a wide hole: patch voting, led by the offsets that fit its surroundings."""

from dataclasses import dataclass

from ... import _core
from ..._core import Context, GuideLevel, NearestNeighbourField, OffsetPrior
from ..._problem.threads import side_by_side
from .plan import GuessPlan, Hole, level_for

Guides = dict[int, GuideLevel]  # by level

# The offset prior covers offsets of up to this many radii. Its time grows with the square of that.
_PRIOR_REACH = 3.15
# The prior may make this many comparisons, times the fourth power of the radius that the plan
# wants. A larger budget lets it work at a finer level, and takes longer.
_PRIOR_BUDGET = 500
# Every search reaches this many pixels of its level further than the hole's size asks for.
_LEAST_REACH = 5
# Patches lie this many pixels apart. A smaller stride gives a smoother guess, and takes longer.
_STRIDE = 2
# A patch's weight falls by this factor for each pixel of depth. A steeper fall carries the colours
# of the boundary further in.
_FALLOFF = 1.5
# A match costs this share more for each size of the hole that it lies away. A higher penalty keeps
# foreign things out, and repeats what is near.
_DISTANCE_PENALTY = 0.6
# It costs this share more if the user has said what the hole should look like.
_GIVEN_PENALTY = 0.1
# A random match is taken only below this share of the cost so far. A lower ratio keeps the field
# coherent, and misses slightly better matches.
_ACCEPTANCE_RATIO = 0.9
# The colour prior has this weight. A higher one keeps to the colours of the ring, and leaves
# patterns unfinished.
_FOREIGN_WEIGHT = 2
# The searches that only refine look this many pixels around the match so far.
_LOCAL_RANGE = 2


@dataclass(frozen=True)
class Search:
    """What all voting fills of one hole share."""

    grid: _core.PatchGrid
    cost: _core.MatchCost
    prior: OffsetPrior
    level: int
    reach: int  # of a wide search, in pixels of that level


def _offset_prior(context: Context, guides: Guides, hole: Hole, radius: float) -> OffsetPrior:
    def reach(level: int) -> int:
        return (int(_PRIOR_REACH * hole.radius) >> level) + _LEAST_REACH

    def comparisons(level: int) -> float:
        """Blocks of 9 pixels in a ring about as large as the hole, times the offsets."""
        return hole.region.area / 4.0**level / 9 * (2 * reach(level) + 1) ** 2

    level = max(level_for(hole.radius, radius), 1 if hole.radius < 16 else 2, min(guides))
    while comparisons(level) > _PRIOR_BUDGET * radius**4:
        level += 1
    guide = guides[min(level, max(guides))]
    for _ in range(level - max(guides)):
        guide = guide.halved(context)
    return OffsetPrior(context, guide, level, hole.radius / 2**level, reach(level))


def prepare_search(
    context: Context,
    guides: Guides,
    hole: Hole,
    plan: GuessPlan,
    patch_radius: int,
    margin: int,
    is_given: bool,
) -> Search:
    """If the user has given the layout, that takes the place of the priors."""
    top = max(guides)
    level = top - (top - 1 in guides and hole.region.area < plan.area * 4 ** (top - 1))
    stride = min(_STRIDE, patch_radius + 1)
    prior, colours, grid = side_by_side(
        context,
        lambda: _offset_prior(context, guides, hole, plan.prior_radius),
        lambda: _core.ColourPrior(context, guides[top], top, hole.scale / 2**top),
        lambda: _core.PatchGrid(context, guides[level], patch_radius, stride, _FALLOFF),
    )
    cost = _core.MatchCost(
        distance_penalty=(_GIVEN_PENALTY if is_given else _DISTANCE_PENALTY) * 2**level / hole.size,
        acceptance_ratio=_ACCEPTANCE_RATIO,
        similarity_weighted=True,
        foreign_weight=0 if is_given else _FOREIGN_WEIGHT,
        prior=None if is_given else prior,
        colours=colours,
        level=level,
    )
    return Search(grid, cost, prior, level, (margin >> level) + _LEAST_REACH)


def vote(
    context: Context, search: Search, plan: GuessPlan, seed: int, sketch: _core.Sketch | None = None
) -> list[NearestNeighbourField]:
    """The best of some independent fills."""
    fields = [
        NearestNeighbourField(search.grid, search.cost, seed, k) for k in range(plan.hypotheses)
    ]
    if sketch:
        for field in fields:
            field.follow(sketch)
    _core.em_iterate(context, fields, True, plan.iterations, search.reach)
    _core.em_iterate(context, fields, False, plan.iterations, _LOCAL_RANGE)
    return sorted(fields, key=NearestNeighbourField.mean_root_cost)[: plan.averaged]
