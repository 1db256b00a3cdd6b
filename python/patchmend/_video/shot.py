"""Filling one frame after another, from what the others of its shot have shown or will show."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .. import _core
from .._core import Region
from .._engine.job import Job
from .._engine.registration import IDENTITY, corners, nearest
from .._engine.threads import parallel_map
from .._engine.views import Collage, View, groups
from .clip import Clip, Frame
from .grain import Grain

_PAST = 12  # earlier frames that are kept, spaced the wider the older they are
_FILLS = 4  # filled frames that are kept: with fewer, a fill is resampled more often on its way
_LEAST_SHARE = 0.03  # of a hole: a smaller piece of another frame is not worth its seam
_DARKEST = 2  # a frame with so many times less contrast has too coarse levels to be taken from
_BRIGHTER = 1.3  # in a fade from black, a frame with so much more contrast is filled first
_NEAR_FILL = 24  # pixels around a fill that are carried with it
# A fill is made afresh when for so many frames a share of its ring has had other colours than it
# was made for: the first share in all, or the second at rest. Less follows a busy scene sooner.
_PATIENCE, _CHANGED, _SETTLED = 4, 0.4, 0.1


def _view(frame: Frame) -> View:
    return View(frame.pixels, frame.source, frame.core, IDENTITY, number=frame.number)


def _as_fill(frame: Frame) -> View:
    """Of a frame whose hole has been filled."""
    source = (frame.source - frame.moving) | frame.hole
    core = frame.hole.dilated(_NEAR_FILL) & source
    return replace(_view(frame), source=source, core=core, hidden=frame.passing)


def _ahead(coming: Sequence[Frame]) -> list[View]:
    views, transform, gain = [], IDENTITY, 1.0
    for frame in coming:
        if frame.link != "followed":
            break
        transform, gain = frame.inverse @ transform, gain / frame.gain
        views.append(View(frame.pixels, frame.source, frame.core, transform, gain, frame.number))
    return views


def _moved_on(views: list[View], frame: Frame) -> list[View]:
    """As seen from the next frame. Those that have left it behind for good are dropped."""
    moved = [
        replace(v, transform=v.transform @ frame.motion, gain=v.gain * frame.gain) for v in views
    ]
    return [v for v in moved if np.abs(v.transform).max() < 1e9 and 1e-9 < v.gain < 1e9]


class Shot:
    def __init__(self, clip: Clip) -> None:
        self._clip, self._grain = clip, Grain(clip.task.seed)
        self._before: Frame | None = None
        self._past: list[View] = []  # oldest first
        self._fills: list[View] = []  # the same
        self._used: set[int] = set()  # the numbers of the frames that the last was filled from
        # By group of the hole: how many frames in a row have contradicted its fill.
        self._doubts: dict[int, int] = {}

    def _advance(self, frame: Frame) -> list[View]:
        """Move the views on to this frame. Returns the last frame as a fill, if it is of use."""
        before, last = self._before, []
        if frame.link == "cut":
            self._fills, self._doubts, self._grain = [], {}, Grain(self._clip.task.seed)
        elif before and before.hole.area and before.number not in (v.number for v in self._fills):
            last = [_as_fill(before)]
        self._past = [*self._past, _view(before)] if before and frame.link == "followed" else []
        self._past, self._fills = _moved_on(self._past, frame), _moved_on(self._fills, frame)
        while len(self._past) > _PAST:
            ages = np.log([frame.number - view.number for view in self._past])
            crowding = np.append(np.inf, ages[:-2] - ages[2:])  # the oldest and the newest stay
            crowding += [1e3 * (view.number in self._used) for view in self._past[:-1]]
            del self._past[int(np.argmin(crowding))]
        return _moved_on(last, frame)

    def _carry(self, collage: Collage, fills: list[View], frame: Frame) -> bool:
        """Take from each fill in turn. Returns whether the ring contradicts the chief of them."""
        first = len(collage.pieces)
        for view in fills:
            if collage.rest.area and collage.shows_any(view):
                collage.add(view, collage.aligned(view))
        if not (taken := collage.pieces[first:]):
            return False
        view, _, transform = max(taken, key=lambda piece: piece[1].area)
        changed, settled = collage.disagreement(view, transform, frame.moving)
        return changed > _CHANGED or (frame.link == "followed" and settled > _SETTLED)

    def _fill_a_brighter_frame(self, coming: Sequence[Frame], views: list[View]) -> None:
        best = min(range(len(views)), key=lambda k: views[k].gain, default=None)
        if best is not None and views[best].gain * _BRIGHTER < 1 and coming[best].hole.area:
            frame = replace(coming[best], pixels=coming[best].pixels.copy())
            self._clip.invent(frame, frame.hole)
            view = views[best]
            self._fills = [replace(_as_fill(frame), transform=view.transform, gain=view.gain)]

    def _remember(self, collages: list[Collage]) -> dict[int, int]:
        """Keep each view as it was aligned. Returns the area that each fill has given."""
        by_size = sorted(collages, key=lambda collage: collage.hole.area)
        aligned = {view: it for collage in by_size for view, it in collage.views.items()}
        given = {v.number: sum(c.given_by([v]).area for c in collages) for v in self._fills}
        self._past, self._fills = (
            [aligned.get(view, view) for view in views] for views in (self._past, self._fills)
        )
        return given

    def _refill(self, frame: Frame, stale: Region, rest: Region) -> None:
        """Invent the rest, and what is stale. The old look of that fades out."""
        where = tuple(stale.points().T)
        old = frame.pixels[where]
        self._clip.invent(frame, rest | stale)
        if stale.area and self._has_grain:
            self._grain.fade_from(old, frame.pixels, where)

    def _forget(self, stale: Region) -> None:
        for number, view in enumerate(self._fills):
            for part in groups(stale):
                places = nearest(view.transform, corners(part.dilated(_NEAR_FILL).box))
                box = (*places.min(axis=0).tolist(), *(places.max(axis=0) + 1).tolist())
                core = self._fills[number].core
                self._fills[number] = replace(view, core=core - core.within(box))

    def _fill_hole(
        self, context: _core.Context, frame: Frame, coming: Sequence[Frame], last: list[View]
    ) -> list[Collage]:
        task, ahead = self._clip.task, _ahead(coming)
        if not self._fills and not last:
            self._fill_a_brighter_frame(coming, ahead)
        seen = [view for view in (*self._past, *ahead) if view.gain < _DARKEST]
        seen.sort(key=lambda view: abs(view.number - frame.number))
        fills, alpha = self._fills + last, bool(task.alpha)
        source = frame.source - frame.passing
        job = Job(frame.pixels, frame.hole, frame.known, source, alpha, context, task.seed)

        def gather(collage: Collage) -> bool:
            collage.take_from(seen, _LEAST_SHARE)
            contradicted = self._carry(collage, fills, frame)
            if task.method._stated_content() in ("labels", "depth"):
                collage.copy()
            else:
                collage.blend()
            return contradicted

        collages = [Collage(job, group, frame.weights) for group in groups(frame.hole)]
        contradicted = enumerate(parallel_map(context, gather, collages))
        self._doubts = {k: self._doubts.get(k, 0) % _PATIENCE + 1 for k, yes in contradicted if yes}
        given_up = [collages[k] for k, count in self._doubts.items() if count == _PATIENCE]
        stale = Region.union([collage.given_by(fills) for collage in given_up])
        rest = Region.union([collage.rest for collage in collages])
        given = self._remember(collages)
        if rest.area or stale.area:
            self._refill(frame, stale, rest)
            self._forget(stale)
        if rest.area or stale.area or any(collage.given_by(last).area for collage in collages):
            if len(self._fills) == _FILLS:  # what that one gave is in the new one too
                self._fills.remove(min(reversed(self._fills), key=lambda view: given[view.number]))
            self._fills.append(_as_fill(frame))
        return collages

    @property
    def _has_grain(self) -> bool:
        return self._clip.task.method._stated_content() in (None, "photo")

    def fill(self, context: _core.Context, frame: Frame, coming: Sequence[Frame]) -> Any:
        """The result for the next frame. `coming` are those after it."""
        last, task = self._advance(frame), self._clip.task
        repeated = self._used | {view.number for view in (*self._fills, *last)}
        collages = self._fill_hole(context, frame, coming, last) if frame.hole.area else []
        pixels = frame.pixels.copy()
        if self._before and frame.link != "cut" and self._has_grain:
            for collage in collages:
                carried = [piece for view, piece, _ in collage.pieces if view.number in repeated]
                if carried:
                    self._grain.add(
                        pixels, frame, self._before, Region.union(carried), bool(task.alpha)
                    )
        self._before = frame
        self._used = {view.number for collage in collages for view, _, _ in collage.pieces}
        return self._clip.result(frame, pixels)
