"""All that the fill of a wide hole needs and that does not depend on the seed."""

from dataclasses import dataclass, replace
from functools import partial

from ... import _core
from ..._core import Context, EncodedOriginal, SourceSet, Symmetry
from ..._guide.pyramid import pyramid
from ..._guide.window import Window, window_of
from ..._problem.fill import Fill
from ..._problem.geometry import Box
from ..._problem.problem import Problem
from ..._problem.steering import Steering
from ..._problem.threads import side_by_side
from . import edges, guess, sketch, tiles
from .plan import Hole, Plan, SymmetryPlan, level_for

# The guess votes with patches of this radius. Larger ones keep more structure, and blur more.
_PATCH_RADIUS = 2
# The guide's texture features are means over squares of this radius, times this gain. A higher gain
# puts texture before colour.
_TEXTURE_RADIUS, _TEXTURE_GAIN = 2, 2.6
# The window reaches this many pixels further than the plan says, which matters for a small hole.
_LEAST_MARGIN = 16
# Patterns are looked for up to these periods: the short one in pixels of a fine level, and the long
# one in radii at the layout's level. The time grows with their squares.
_SHORT_PERIOD, _LONG_PERIOD = 28, 4
# Edges are looked for at the level where the hole has this radius. A finer one finds thinner lines,
# and loses soft ones.
_EDGE_RADIUS = 68


@dataclass(frozen=True)
class Preparation:
    hole: Hole
    plan: Plan
    window: Window
    search: guess.Search
    original: EncodedOriginal
    sources: SourceSet
    symmetries: list[Symmetry]
    lines: _core.Lines | None
    sketch: _core.Sketch | None


def _guides(
    context: Context, problem: Problem, box: Box, level: int, finer_levels: int
) -> tuple[Window, int, guess.Guides]:
    """The window, the radius of its patches, and its guides up to `level` if the source allows.

    They start `finer_levels` below that, or lower if they cannot get as far.
    """
    finest = min(max(0, level - finer_levels), _core.MOST_HALVINGS)
    while True:
        window = window_of(context, problem, box, "opponent", 8, finest)
        radius, _ = side_by_side(
            context,
            partial(window.fitting_radius, _PATCH_RADIUS),
            partial(window.guide.paint_texture, context, _TEXTURE_RADIUS, _TEXTURE_GAIN),
        )
        guides = pyramid(context, window.guide, 1 + level - finest if radius else 1, radius)
        if not finest or (radius == _PATCH_RADIUS and len(guides) > 1):
            return window, radius, dict(enumerate(guides, finest))
        finest -= 1


def _symmetries(
    context: Context, sources: SourceSet, hole: Hole, plan: SymmetryPlan
) -> list[Symmetry]:
    def find(level: int, period: int) -> list[Symmetry]:
        radius = hole.scale / 2**level
        return _core.find_symmetries(context, sources, level, radius, period, plan.seeds)

    top = sources.coarsest
    fine = min(top, max(sources.finest, level_for(hole.scale, plan.radius)))
    short, long = side_by_side(
        context,
        lambda: find(fine, _SHORT_PERIOD),
        lambda: find(top, int(_LONG_PERIOD * hole.scale / 2**top)),
    )
    return short + long


def prepare_layout(context: Context, problem: Problem, plan: Plan) -> Preparation | Fill | None:
    """None if the hole is too large for one layout.

    If the source has no room for patches there is nothing to lay out, and the fill is returned.
    """
    region, frame = problem.hole, problem.frame
    hole = Hole.measure(region, frame)
    if not problem.steering.touches(region):
        problem = replace(problem, steering=Steering())
    is_given = problem.steering.guess is not None or problem.steering.bends
    plan = plan.for_guess() if is_given else plan.for_share(region.area / (frame[2] * frame[3]))
    level = level_for(hole.scale, plan.layout.radius)
    if tiles.too_large(region, level, plan.layout.radius):
        return None
    box = problem.around(region, int(plan.margin * hole.size) + _LEAST_MARGIN)
    window, patch_radius, guides = _guides(context, problem, box, level, plan.refining.levels)
    if not patch_radius:
        return window.nearest_fill(context)
    if tiles.too_large(region, max(guides), plan.layout.radius):
        return None
    margin = max(hole.radius, *(abs(a - b) for a, b in zip(box, region.box, strict=True)))

    def patterns() -> tuple[EncodedOriginal, SourceSet, list[Symmetry]]:
        pixels, known, source = _core.Raster(problem.pixels), problem.known, problem.source
        original = EncodedOriginal(
            pixels, box, known, source, region, window.halvings, window.encoding
        )
        sources = SourceSet(context, list(guides.values()), original)
        return original, sources, _symmetries(context, sources, hole, plan.symmetry)

    search, patterned, found = side_by_side(
        context,
        lambda: guess.prepare_search(
            context, guides, hole, plan.guess, patch_radius, margin, is_given
        ),
        patterns,
        lambda: edges.found(context, problem, level_for(hole.scale, _EDGE_RADIUS)),
    )
    original, sources, symmetries = patterned
    held = [it.from_corner(*box[:2]) for it in edges.drawn(problem) + found[: edges.MOST_LINES]]
    lines = _core.Lines(context, sources, held) if held else None
    wanted = sketch.make(context, problem, window, sources, search.level, lines)
    return Preparation(hole, plan, window, search, original, sources, symmetries, lines, wanted)
