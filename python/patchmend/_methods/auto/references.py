"""`auto` with other pictures: what a second shot shows is copied, and any other is texture."""

from collections.abc import Callable
from dataclasses import replace

from ..._core import Region
from ..._engine import registration
from ..._engine.job import Box, Job, Piece
from ..._engine.threads import parallel_map
from ..._engine.views import REACH, Collage, View, groups
from . import texture

_LEAST_SHARE = 0.01  # of a hole: a smaller piece of a second shot is not worth its seam


def _second_shots(job: Job, own: Job, weights: list[float]) -> list[View]:
    """The references that show the picture's scene, the best first."""
    boxes = [own.frame, *job.references]
    ours, *others = parallel_map(
        job.context,
        lambda box: registration.whole_luma(job.context, job.canvas, job.known, box, weights),
        boxes,
    )

    def fit(number: int) -> registration.Fit:
        box = job.references[number]
        middle = (box[0] + box[2] - own.frame[2]) / 2, (box[3] - own.frame[3]) / 2
        guess = registration.shift(*middle)
        return registration.register(job.context, ours, others[number], guess, max(own.frame))

    def view(box: Box, found: registration.Fit) -> View:
        source = job.source.within(box)
        return View(job.canvas, source, source.eroded(REACH, box), found.transform, found.gain)

    fits = zip(job.references, parallel_map(job.context, fit, range(len(others))), strict=True)
    return [view(*pair) for pair in sorted(fits, key=lambda pair: pair[1].misfit) if pair[1].holds]


def _copy_second_shots(job: Job, own: Job, exact: bool) -> Region:
    """Returns what they have filled."""
    weights = registration.luma_weights(job.canvas, own.known, job.alpha)
    views, done = _second_shots(job, own, weights), job.hole - job.hole
    for group in groups(job.hole) if views else ():
        collage = Collage(own, group, weights)
        collage.take_from(views, _LEAST_SHARE)
        pieces = collage.copy()
        if not exact:
            collage.blend()
        job.pieces += [Piece(piece.points, piece.origins, not exact) for piece in pieces]
        done |= group - collage.rest
    return done


def fill(job: Job, alone: Callable[[Job], None], quality: str, content: str) -> None:
    """`alone` fills a job from its own source."""
    frame = job.picture
    own = replace(
        job,
        canvas=job.canvas[: frame[2]],
        bounds=frame,
        known=job.known.within(frame),
        source=job.source.within(frame),
        references=[],
        pieces=[],
    )
    if own.known.area:
        own.adopt(_copy_second_shots(job, own, exact=content in ("labels", "depth")))
        own.hole -= own.known
    if own.hole.area and own.source.area and content == "photo":
        own.adopt(texture.fill(job, own, quality))
        own.hole -= own.known
    if not own.source.area:  # then the references are all that there is
        own = replace(job, references=[], pieces=[])
    if own.hole.area:
        alone(own)
        job.pieces += own.pieces
        job.rim, job.tight_mask = own.rim, own.tight_mask
