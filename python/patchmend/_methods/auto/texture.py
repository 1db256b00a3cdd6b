"""A wide hole is filled from a reference if its ring is much more at home there."""

from dataclasses import replace

import numpy as np

from ... import _core
from ..._core import Region
from ..._engine.atlas import crop, stacked
from ..._engine.job import Box, Job, Piece, widened
from . import wide
from .plan import PLANS, Hole, level_for

_RADIUS, _RING = 5, 3  # of the hole and of its ring, at the level of the search
_LONGEST = 16  # half a side of the hole's box there; a longer hole stays at home
_MOST_PIXELS = 300_000  # of all pictures there, so that specks need no long search
# The reference's best misfit over the picture's own, with so many squared levels a pixel added to
# each. More uses references more often, and brings in foreign things.
_MUCH_BETTER, _NOISE = 0.4, 30
_USUAL_MISFIT = 300  # stands for the picture's own where it has no room for the ring
_SCARCE = 0.25  # of the hole's area: with less source than this, any reference is better
_ANCHOR = 2  # pixels of source around the hole, to which the fill is blended
_GAP = 2


def _best_place(job: Job, source: Region, hole: Hole, level: int) -> tuple[float, Box] | None:
    """The misfit of the ring at the best place in `source`, and the box that the hole has there."""
    top, left, bottom, right = (side >> level for side in hole.region.box)
    radius = max(bottom - top, right - left) // 2 + _RING
    guide = replace(job, source=source).window(job.frame, "rgb", 4, hole.region, level).guide
    if radius > _LONGEST + _RING or not guide.count_squares(radius):
        return None
    row, column = (top + bottom) // 2, (left + right) // 2
    ((y, x, cost),) = _core.exact_search(job.context, guide, radius, row, column, 1)
    down, across = (y - row) << level, (x - column) << level
    ring = (2 * radius + 1) ** 2 - hole.region.area / 4**level
    return cost / ring + _NOISE, hole.region.moved(down, across).box


def _fill_from(job: Job, own: Job, hole: Hole, place: Box, quality: str) -> None:
    """On a small canvas of the hole with its ring, and below that the place in the reference."""
    plan, region = PLANS[quality], hole.region
    reference = next(box for box in job.references if place[0] < box[2])
    near = widened(region.box, hole.radius // 2 + _ANCHOR, own.frame)
    far = widened(place, int(hole.size), reference)
    canvas, (_, box) = stacked([crop(job.canvas, near), crop(job.canvas, far)], _GAP)
    ours, theirs = (-near[0], -near[1]), (box[0] - far[0], -far[1])
    offered = job.source.within(far).moved(*theirs)
    small = Job(
        canvas,
        region.moved(*ours),
        own.known.within(near).moved(*ours) | offered,
        (own.source.within(near) & region.dilated(_ANCHOR)).moved(*ours) | offered,
        job.alpha,
        job.context,
        job.seed,
    )
    for piece in wide.fill(small, small.hole, replace(plan, margin=2 * plan.margin), (0, 0)):
        points = piece.points - np.array(ours, np.int32)
        origins = piece.origins - np.where(piece.origins[:, :1] < box[0], ours, theirs)
        job.canvas[tuple(points.T)] = canvas[tuple(piece.points.T)]
        job.pieces.append(Piece(points, origins.astype(np.int32), blended=True))


def fill(job: Job, own: Job, quality: str) -> Region:
    """`own` is the job without its references. Returns what has been filled."""
    done, foreign = own.hole - own.hole, job.source - own.source
    for part in own.hole.parts() if foreign.area else ():
        hole = Hole.measure(part, own.frame)
        level = min(level_for(hole.radius, _RADIUS), _core.MOST_HALVINGS)
        if hole.radius <= _core.THIN_DEPTH or job.frame[2] * job.frame[3] > _MOST_PIXELS * 4**level:
            continue
        home, away = (_best_place(job, source, hole, level) for source in (own.source, foreign))
        scarce = own.source.area < _SCARCE * part.area
        if away and (scarce or away[0] < _MUCH_BETTER * (home[0] if home else _USUAL_MISFIT)):
            _fill_from(job, own, hole, away[1], quality)
            done |= part
    return done
