"""A wide hole as a few large pieces: laid out at a coarse level, then refined to the full size."""

from ... import _core
from ..._core import Guess, Montage, OffsetPrior, SourceMap, SourceSet
from ..._engine.job import Job
from .plan import Hole, Plan, level_for

_WARPED_LEVELS = 2  # the coarsest, where a shifted piece may yet become a homography


def lay_out(
    job: Job, sources: SourceSet, hole: Hole, plan: Plan, guess: Guess, prior: OffsetPrior
) -> Montage:
    options = _core.CandidateOptions(
        shifts=plan.shifts,
        mirrors=plan.mirrors,
        warps=plan.warps,
        symmetries=plan.symmetries,
        turn_trials=plan.turn_trials,
        symmetry_seeds=plan.symmetry_seeds,
        symmetry_level=min(guess.level, level_for(hole.scale, plan.symmetry_radius)),
    )
    candidates = _core.find_candidates(job.context, sources, guess, prior, options, job.seed)
    return _core.lay_out(job.context, sources, guess, candidates, plan.cycles)


def refine(job: Job, layout: Montage, plan: Plan) -> SourceMap:
    montage = layout
    for level in range(layout.level, -1, -1):
        montage = _core.split_pieces(job.context, montage, level)
        _core.align_pieces(job.context, montage, level > layout.level - _WARPED_LEVELS)
        _core.recut_seams(job.context, montage, plan.band if level < layout.level else 1)
        _core.heal_seams(job.context, montage, plan.healing, job.seed)
    return montage.sources()
