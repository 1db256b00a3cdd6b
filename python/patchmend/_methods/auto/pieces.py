"""A wide hole as a few large pieces: laid out at a coarse level, then refined to the full size."""

from ... import _core
from ..._core import Guess, Montage, OffsetPrior, SourceMap, SourceSet, Symmetry
from ..._engine.job import Job
from ..._engine.threads import side_by_side
from .plan import Hole, Plan, level_for

_WARPED_LEVELS = 2  # the coarsest, where a shifted piece may yet become a homography
# The longest periods of patterns that are looked for: in pixels of a fine level, and in radii at
# the layout's. Their squares set the time.
_SHORT_PERIOD, _LONG_PERIOD = 28, 4
_WIDEST_BAND = 3  # how far a seam may move at the full size: more hides coarser steps, slowly


def symmetries(job: Job, sources: SourceSet, hole: Hole, plan: Plan) -> list[Symmetry]:
    def find(level: int, period: int) -> list[Symmetry]:
        radius = hole.scale / 2**level
        return _core.find_symmetries(
            job.context, sources, level, radius, period, plan.symmetry_seeds
        )

    top = sources.coarsest
    fine = min(top, max(sources.finest, level_for(hole.scale, plan.symmetry_radius)))
    short, long = side_by_side(
        job.context,
        lambda: find(fine, _SHORT_PERIOD),
        lambda: find(top, int(_LONG_PERIOD * hole.scale / 2**top)),
    )
    return short + long


def lay_out(
    job: Job,
    sources: SourceSet,
    plan: Plan,
    guess: Guess,
    prior: OffsetPrior,
    found: list[Symmetry],
) -> Montage:
    options = _core.CandidateOptions(
        shifts=plan.shifts,
        mirrors=plan.mirrors,
        warps=plan.warps,
        symmetries=plan.symmetries,
        turn_trials=plan.turn_trials,
    )
    candidates = _core.find_candidates(job.context, sources, guess, prior, found, options, job.seed)
    return _core.lay_out(job.context, sources, guess, candidates, plan.cycles)


def refine(job: Job, layout: Montage, finest: int, plan: Plan) -> SourceMap:
    montage = layout
    for level in range(layout.level, finest - 1, -1):
        montage = _core.split_pieces(job.context, montage, level)
        _core.align_pieces(job.context, montage, level > layout.level - _WARPED_LEVELS)
        _core.recut_seams(job.context, montage, plan.band)
        _core.heal_seams(job.context, montage, plan.healing, job.seed)
    if finest:
        return _core.enlarge(job.context, montage, min(_WIDEST_BAND, 2 ** (finest - 1)))
    return montage.sources()
