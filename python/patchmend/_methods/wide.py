"""`auto` on wide holes: coarse-to-fine patch voting, led by offsets that fit the surroundings."""

import math
from dataclasses import dataclass

from .. import _core
from .._job import Job
from .pyramid import pyramid

_RADIUS = 3
_COARSEST_DEPTH = 20  # of the hole where the layout is chosen; at less, lines are lost
_TEXTURE_RADIUS, _TEXTURE_GAIN = 2, 2.5
_GROWTH = 0.8  # of a match's cost over one size of the hole
_LARGE = 200_000  # pixels of hole, beyond which a level refines one layout, briefly
_PRIOR_BUDGET = 1e7  # comparisons


@dataclass(frozen=True)
class _Step:
    """The work at one level."""

    layouts: int  # how many of the best so far are worked on
    iterations: int
    stride: int = 2


@dataclass(frozen=True)
class _Plan:
    margin: float  # how far sources may lie, over the hole's size
    prior_depth: int  # of the hole where the offset prior is measured
    steps: tuple[_Step, _Step, _Step, _Step]  # the coarsest, the next, those between, the finest


_PLANS = {
    "fast": _Plan(2.5, 8, (_Step(2, 4), _Step(1, 6), _Step(1, 2), _Step(1, 2, stride=3))),
    "balanced": _Plan(3.5, 10, (_Step(4, 6), _Step(2, 12), _Step(1, 4), _Step(1, 4))),
    "best": _Plan(4.5, 14, (_Step(24, 8), _Step(12, 16), _Step(4, 8), _Step(4, 8))),
}


def _level_for(depth: int, wanted: int) -> int:
    return max(0, round(math.log2(depth / wanted)))


def _prior(
    job: Job, sheets: list[_core.Sheet], area: int, depth: int, wanted: int
) -> _core.OffsetPrior:
    def reach(level: int) -> int:
        return (4 * depth >> level) + 5

    def comparisons(level: int) -> float:
        """Blocks of 9 pixels in a ring about as large as the hole, times the offsets."""
        return area / 4.0**level / 9 * (2 * reach(level) + 1) ** 2

    level = max(_level_for(depth, wanted), 1 if depth < 16 else 2)
    while comparisons(level) > _PRIOR_BUDGET:
        level += 1
    sheet = sheets[min(level, len(sheets) - 1)]
    for _ in range(level + 1 - len(sheets)):
        sheet = sheet.halved(job.context)
    return _core.OffsetPrior(job.context, sheet, level, depth / 2**level, reach(level))


def _rendering(depth: int) -> _core.Rendering:
    """A large picture's own edges are soft, so there a hard step is a seam, and is spread wider."""
    scale = max(1, depth / 64)
    return _core.Rendering(
        spread=1.2, edge_step=50 * scale, inner_step=8 * scale**2, screening=0.005 / scale
    )


def fill(job: Job, hole: _core.Region, quality: str, span: tuple[float, float]) -> None:
    """Fill one wide hole, which takes the call's progress across `span`."""
    plan, depth = _PLANS[quality], hole.depth(job.frame)
    size = max(depth, min(math.sqrt(hole.area) / 2, 3 * depth))
    window = job.window(job.around(hole, int(plan.margin * size) + 16), "opponent", 8, hole)
    radius = window.fitting_radius(_RADIUS)
    if not radius:
        job.copy_nearest(window)
        return
    window.sheet.paint_texture(job.context, _TEXTURE_RADIUS, _TEXTURE_GAIN)
    sheets = pyramid(job.context, window.sheet, 1 + _level_for(depth, _COARSEST_DEPTH), radius)
    prior = _prior(job, sheets, hole.area, depth, plan.prior_depth)
    margin = max(depth, *(abs(a - b) for a, b in zip(window.box, hole.box, strict=True)))

    fields: list[_core.Field] = []
    levels = [*reversed(range(len(sheets)))] if len(sheets) > 1 else [0, 0]
    for number, level in enumerate(levels):
        job.context.stage(
            *(span[0] + (span[1] - span[0]) * k / len(levels) for k in (number, number + 1))
        )
        first = number == 0
        step = plan.steps[0 if first else 3 if level == 0 else min(number, 2)]
        if hole.area >> 2 * level > _LARGE:
            step = _Step(1, min(step.iterations, 3), step.stride)
        # The first level searches far and freely. Later ones hold on to coherent pieces, and
        # their steep weights keep the votes sharp.
        lattice = _core.Lattice(
            job.context, sheets[level], radius, min(step.stride, radius + 1), 1.6 if first else 2.5
        )
        cost = _core.MatchCost(
            growth=_GROWTH * 2**level / size,
            cohesion=0 if first else 0.25,
            loyalty=0.9 if first else 0.55,
            choosy=True,
            prior=prior,
            level=level,
        )
        coarser = fields[: step.layouts]
        fields = [
            _core.Field(lattice, cost, job.seed, 100 * number + k)
            for k in range(len(coarser) or step.layouts)
        ]
        for field, parent in zip(fields, coarser, strict=False):
            field.inherit(job.context, parent, 2 ** (levels[number - 1] - level))
        search_range = (margin >> level) + 5 if first else min(level + 1, 2)
        _core.settle(job.context, fields, first, step.iterations, search_range)
        fields.sort(key=_core.Field.roughness)
    origins = fields[0].render(job.context, window.pixels, window.palette, _rendering(depth))
    job.record(window, origins, blended=True)
