"""What a shot has shown and what has been filled in it, as views from the current frame."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._core import Region
from .._problem.checks import Array
from .._views.compositor import ViewCompositor
from .._views.ring import groups
from .._views.view import View
from .._views.warp import IDENTITY, Homography
from .frame import Frame

FrameView = View[Homography]

# This many earlier frames are kept. The older they are, the wider they are spaced.
_PAST = 12
# This many filled frames are kept. With fewer, a fill is resampled more often on its way.
_FILLS = 4
# This many pixels around a fill are carried along with it.
_NEAR_FILL = 24
# A view is dropped once its transform or its gain has grown or shrunk by this factor.
_LOST_FOR_GOOD = 1e9


def _as_shown(frame: Frame) -> FrameView:
    return View(frame.number, frame.pixels, frame.source, frame.core, Homography(IDENTITY))


def _as_filled(frame: Frame, pixels: Array) -> FrameView:
    source = (frame.source - frame.moving) | frame.hole
    core = frame.hole.dilated(_NEAR_FILL) & source
    return View(frame.number, pixels, source, core, Homography(IDENTITY), hidden=frame.passing)


def views_ahead(coming: Sequence[Frame]) -> list[FrameView]:
    """The frames that follow the current one, as far as the camera can be followed."""
    views, transform, gain = [], IDENTITY, 1.0
    for frame in coming:
        if frame.link != "followed":
            break
        transform, gain = frame.motion.inverse() @ transform, gain / frame.gain
        warp = Homography(transform)
        views.append(View(frame.number, frame.pixels, frame.source, frame.core, warp, gain))
    return views


def _moved_on(views: list[FrameView], frame: Frame) -> list[FrameView]:
    """As seen from the next frame."""
    moved = []
    for view in views:
        transform, gain = view.warp.transform @ frame.motion, view.gain * frame.gain
        if (
            np.abs(transform.matrix).max() < _LOST_FOR_GOOD
            and 1 / _LOST_FOR_GOOD < gain < _LOST_FOR_GOOD
        ):
            moved.append(replace(view, warp=Homography(transform), gain=gain))
    return moved


class ShotMemory:
    def __init__(self) -> None:
        self.past: list[FrameView] = []  # what earlier frames showed, the oldest first
        self.used: set[int] = set()  # the numbers of the frames that the last one was filled from
        self._kept: list[FrameView] = []  # filled frames, the oldest first
        self._last: list[FrameView] = []  # the frame before as a fill, unless it is among those

    @property
    def fills(self) -> list[FrameView]:
        return self._kept + self._last

    def advance(self, before: Frame, frame: Frame) -> None:
        """Move on from one frame of the shot to the next."""
        is_new = before.hole.area and before.number not in (view.id for view in self._kept)
        self._last = _moved_on([_as_filled(before, before.pixels)] if is_new else [], frame)
        self._kept = _moved_on(self._kept, frame)
        past = [*self.past, _as_shown(before)] if frame.link == "followed" else []
        self.past = _moved_on(past, frame)
        while len(self.past) > _PAST:
            ages = np.log([frame.number - view.id for view in self.past])
            crowding = np.append(np.inf, ages[:-2] - ages[2:])  # the oldest and the newest stay
            crowding += [1e3 * (view.id in self.used) for view in self.past[:-1]]
            del self.past[int(np.argmin(crowding))]

    def start_from(self, frame: Frame, pixels: Array, view: FrameView) -> None:
        """Take the fill of a frame that is still to come, and is seen as in `view`."""
        self._kept = [replace(_as_filled(frame, pixels), warp=view.warp, gain=view.gain)]

    def record(
        self, frame: Frame, compositors: Sequence[ViewCompositor], stale: Region, renewed: bool
    ) -> None:
        """After a frame has been filled. `renewed` says whether some of it was filled afresh."""
        selections = [compositor.selection for compositor in compositors]
        self.used = {piece.view.id for it in selections for piece in it.pieces}
        given = {view.id: sum(it.given_by([view]).area for it in selections) for view in self._kept}
        by_size = sorted(compositors, key=lambda compositor: compositor.problem.hole.area)
        aligned = {old: new for it in by_size for old, new in it.aligned.items()}
        self.past = [aligned.get(view, view) for view in self.past]
        self._kept = [self._without(aligned.get(view, view), stale) for view in self._kept]
        if renewed or any(it.given_by(self._last).area for it in selections):
            if len(self._kept) == _FILLS:  # what that one gave is in the new one too
                self._kept.remove(min(reversed(self._kept), key=lambda view: given[view.id]))
            self._kept.append(_as_filled(frame, frame.pixels))

    @staticmethod
    def _without(view: FrameView, stale: Region) -> FrameView:
        for part in groups(stale) if stale.area else ():
            box = view.warp.footprint(part.dilated(_NEAR_FILL).box)
            view = replace(view, core=view.core - view.core.within(box))
        return view
