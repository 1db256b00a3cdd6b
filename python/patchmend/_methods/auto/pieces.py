"""A wide hole as a few large pieces: laid out at a coarse level, then refined to the full size."""

from ... import _core
from ..._core import Candidate, Context, Guess, Montage, SourceMap
from .plan import RefiningPlan
from .preparation import Preparation

# At this many of the coarsest levels, a shifted piece may yet become a homography.
_WARPED_LEVELS = 2
# At the full size a seam may move by up to this many pixels. A wider band hides the steps of a
# coarser layout, and takes longer.
_WIDEST_BAND = 3
# Broken lines are mended at this many of the finest levels. At coarser ones a thin line hardly
# shows.
_CARRIED_LEVELS = 2


def find_candidates(
    context: Context, prepared: Preparation, guess: Guess, seed: int
) -> list[Candidate]:
    sources, options = prepared.sources, _core.CandidateOptions(**vars(prepared.plan.candidates))
    found = _core.find_candidates(
        context, sources, guess, prepared.search.prior, prepared.symmetries, options, seed
    )
    return (
        found + _core.line_candidates(context, sources, guess, prepared.lines)
        if prepared.lines
        else found
    )


def lay_out(
    context: Context,
    prepared: Preparation,
    guess: Guess,
    candidates: list[Candidate],
    earlier: list[Montage],
) -> Montage:
    """It is to differ from the `earlier` layouts."""
    plan, demands = prepared.plan.layout, _core.Demands(prepared.lines, earlier)
    return _core.lay_out(
        context, prepared.sources, guess, candidates, plan.weights, plan.cycles, demands
    )


def refine(
    context: Context, layout: Montage, finest: int, plan: RefiningPlan, seed: int
) -> Montage:
    montage = layout
    for level in range(layout.level, finest - 1, -1):
        montage = _core.split_pieces(context, montage, level)
        _core.align_pieces(context, montage, level > layout.level - _WARPED_LEVELS)
        _core.recut_seams(context, montage, plan.band)
        _core.heal_seams(context, montage, plan.healing, seed)
        if level < finest + _CARRIED_LEVELS:
            _core.carry_lines(context, montage)
    return montage


def at_full_size(context: Context, montage: Montage) -> SourceMap:
    if montage.level:
        return _core.enlarge(context, montage, min(_WIDEST_BAND, 2 ** (montage.level - 1)))
    return montage.sources()
