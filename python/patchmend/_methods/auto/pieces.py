"""A wide hole as a few large pieces: laid out at a coarse level, then refined to the full size."""

from ... import _core
from ..._core import Context, Guess, Montage, SourceMap
from .plan import RefiningPlan
from .preparation import Preparation

# At this many of the coarsest levels, a shifted piece may yet become a homography.
_WARPED_LEVELS = 2
# At the full size a seam may move by up to this many pixels. A wider band hides the steps of a
# coarser layout, and takes longer.
_WIDEST_BAND = 3


def lay_out(context: Context, prepared: Preparation, guess: Guess, seed: int) -> Montage:
    sources, plan = prepared.sources, prepared.plan
    options = _core.CandidateOptions(**vars(plan.candidates))
    candidates = _core.find_candidates(
        context, sources, guess, prepared.search.prior, prepared.symmetries, options, seed
    )
    return _core.lay_out(
        context, sources, guess, candidates, plan.layout.weights, plan.layout.cycles
    )


def refine(
    context: Context, layout: Montage, finest: int, plan: RefiningPlan, seed: int
) -> SourceMap:
    montage = layout
    for level in range(layout.level, finest - 1, -1):
        montage = _core.split_pieces(context, montage, level)
        _core.align_pieces(context, montage, level > layout.level - _WARPED_LEVELS)
        _core.recut_seams(context, montage, plan.band)
        _core.heal_seams(context, montage, plan.healing, seed)
    if finest:
        return _core.enlarge(context, montage, min(_WIDEST_BAND, 2 ** (finest - 1)))
    return montage.sources()
