"""`auto` on wide holes: coarse-to-fine patch voting, led by the offsets that fit the surroundings."""

import math
from dataclasses import dataclass

from .. import _core
from .._job import Job
from .pyramid import pyramid

_RADIUS = 3
_MARGIN = 2.5  # how far sources may lie, over the hole's size
_COARSEST_DEPTH = 20  # of the hole where the layout is chosen; at less, lines are lost
_PRIOR_DEPTH = 8  # of the hole where the offset prior is measured
_TEXTURE_RADIUS, _TEXTURE_GAIN = 2, 2.5
_GROWTH = 1.5  # of a match's cost over one size of the hole
_RENDERING = _core.Rendering(spread=1, edge_step=100, inner_step=6, screening=0.008)


@dataclass(frozen=True)
class _Step:
    """The work at one level."""

    layouts: int  # how many of the best so far are worked on
    iterations: int
    stride: int = 2


# The coarsest level, the next, those between, and the finest.
_PLANS = {
    "fast": (_Step(2, 4), _Step(1, 4), _Step(1, 2), _Step(1, 2, stride=3)),
    "balanced": (_Step(6, 6), _Step(2, 7), _Step(1, 4), _Step(1, 3)),
    "best": (_Step(32, 10), _Step(12, 10), _Step(4, 6), _Step(4, 5)),
}
_LARGE = 200_000  # pixels of hole, beyond which a level only refines one layout


def _level_for(depth: int, wanted: int) -> int:
    return max(0, round(math.log2(depth / wanted)))


def _prior(job: Job, sheets: list[_core.Sheet], depth: int, reach: int) -> _core.OffsetPrior:
    level = _level_for(depth, _PRIOR_DEPTH)
    sheet = sheets[min(level, len(sheets) - 1)]
    for _ in range(level + 1 - len(sheets)):
        sheet = sheet.halved(job.context)
    return _core.OffsetPrior(
        job.context, sheet, level, depth / 2**level, (min(reach, 4 * depth) >> level) + 5
    )


def fill(job: Job, hole: _core.Region, quality: str, span: tuple[float, float]) -> None:
    """Fill one wide hole, which takes the call's progress across `span`."""
    depth = hole.depth(job.frame)
    size = max(depth, min(math.sqrt(hole.area) / 2, 3 * depth))
    window = job.window(job.around(hole, int(_MARGIN * size) + 16), "opponent", 8, hole)
    radius = window.fitting_radius(_RADIUS)
    if not radius:
        return job.copy_nearest(window)
    window.sheet.paint_texture(job.context, _TEXTURE_RADIUS, _TEXTURE_GAIN)
    sheets = pyramid(job.context, window.sheet, 1 + _level_for(depth, _COARSEST_DEPTH), radius)
    reach = max(
        int(_MARGIN * size), *(abs(a - b) - 16 for a, b in zip(window.box, hole.box, strict=True))
    )
    prior = _prior(job, sheets, depth, reach)

    fields: list[_core.Field] = []
    for number, level in enumerate(reversed(range(len(sheets)))):
        start, end = (span[0] + (span[1] - span[0]) * k / len(sheets) for k in (number, number + 1))
        job.context.stage(start, end)
        first = number == 0
        step = _PLANS[quality][0 if first else 3 if level == 0 else min(number, 2)]
        layouts = step.layouts if hole.area >> 2 * level < _LARGE else 1
        # At first the hole's edge leads gently; later steeply, which keeps the estimate sharp.
        lattice = _core.Lattice(
            sheets[level], radius, min(step.stride, radius + 1), 1.3 if first else 2.5
        )
        cost = _core.MatchCost(
            growth=_GROWTH * 2**level / size,
            cohesion=0 if first else 0.4,
            loyalty=0.6,
            choosy=True,
            prior=prior,
            level=level,
        )
        coarser = fields[:layouts]
        fields = [
            _core.Field(lattice, cost, job.seed, 100 * number + k)
            for k in range(len(coarser) or layouts)
        ]
        for field, parent in zip(fields, coarser, strict=False):
            field.inherit(job.context, parent, 2)
        search_range = (reach >> level) + 5 if first else min(level + 1, 2)
        energies = _core.settle(job.context, fields, first, step.iterations, search_range)
        scores = [
            e ** EP[0] * f.roughness() ** EP[1] for e, f in zip(energies, fields, strict=True)
        ]
        fields = [fields[k] for k in sorted(range(len(fields)), key=scores.__getitem__)]
    origins = fields[0].render(job.context, window.pixels, window.palette, _RENDERING)
    return job.record(window, origins, blended=True)


EP = [1, 1]
