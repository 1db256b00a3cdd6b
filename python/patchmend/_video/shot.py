"""Filling one frame after another, from what the others of its shot have shown or will show."""

from collections.abc import Sequence
from typing import Any

from .._core import Context, Region
from .._methods import Method
from .._problem.fill import Fill
from .._problem.geometry import NOTHING
from .._problem.painting import in_callers_type
from .._problem.pixels import copy_of
from .._problem.problem import Problem
from .._problem.threads import parallel_map
from .._solving import fill_hole
from .._views.compositor import ViewCompositor
from .._views.ring import groups
from .doubts import Doubts, contradicts
from .frame import Frame
from .grain import Grain
from .memory import FrameView, ShotMemory, views_ahead

# Another frame is used only for more than this share of a hole. Less is not worth its seam.
_LEAST_SHARE = 0.03
# A frame with this many times less contrast is not used, since its grey steps are too coarse.
_DARKEST = 2
# In a fade from black, a coming frame with this many times more contrast is filled first.
_BRIGHTER = 1.3


class Shot:
    """The frames from one cut to the next."""

    def __init__(self, method: Method, first: Frame) -> None:
        self._method, self._memory, self._doubts = method, ShotMemory(), Doubts()
        has_grain = first.problem.content in (None, "photo")
        self._grain = Grain(first.problem.seed) if has_grain else None
        self._before: Frame | None = None

    def _fill_spatially(
        self, context: Context, frame: Frame, problem: Problem, hole: Region
    ) -> Problem:
        """Fill a part of a frame's hole from that frame alone, and from the rest of its hole."""
        afresh = problem.without(hole | frame.passing).changed(hole=hole)
        return afresh.after(context, fill_hole(context, afresh, self._method))

    def _start_from_a_brighter_frame(
        self, context: Context, coming: Sequence[Frame], views: list[FrameView]
    ) -> None:
        best = min(range(len(views)), key=lambda k: views[k].gain, default=None)
        if best is not None and views[best].gain * _BRIGHTER < 1 and coming[best].hole.area:
            frame = coming[best]
            filled = self._fill_spatially(context, frame, frame.problem, frame.hole)
            self._memory.start_from(frame, filled.pixels, views[best])

    def _fill_hole(
        self, context: Context, frame: Frame, coming: Sequence[Frame]
    ) -> Sequence[ViewCompositor]:
        """Sets the frame's pixels. Returns the compositor of each group of the hole's parts."""
        memory, ahead = self._memory, views_ahead(coming)
        if not memory.fills:
            self._start_from_a_brighter_frame(context, coming, ahead)
        seen = [view for view in (*memory.past, *ahead) if view.gain < _DARKEST]
        seen.sort(key=lambda view: abs(view.id - frame.number))
        fills, problem = memory.fills, frame.problem.changed(source=frame.source - frame.passing)

        def gather(group: Region) -> tuple[ViewCompositor, Fill, bool]:
            compositor = ViewCompositor(context, problem.changed(hole=group), frame.weights)
            compositor.take_best(seen, _LEAST_SHARE)
            compositor.take_all(fills)
            return compositor, compositor.fill(), contradicts(compositor, fills, frame)

        gathered = parallel_map(context, gather, groups(frame.hole))
        compositors, parts, contradicted = zip(*gathered, strict=True)
        given_up = self._doubts.given_up(contradicted)
        stale = Region.union([compositors[k].selection.given_by(fills) for k in given_up])
        carried = frame.problem.after(context, Fill.joined(parts))
        afresh = carried.hole | stale
        done = self._fill_spatially(context, frame, carried, afresh) if afresh.area else carried
        if stale.area and self._grain:
            self._grain.fade_from(carried.pixels, done.pixels, stale)
        frame.pixels = done.pixels
        memory.record(frame, compositors, stale, renewed=bool(afresh.area))
        return compositors

    def fill(self, context: Context, frame: Frame, coming: Sequence[Frame]) -> Any:
        """The result for the next frame. `coming` are those after it."""
        before, self._before, memory = self._before, frame, self._memory
        if before:
            memory.advance(before, frame)
        repeated = memory.used | {view.id for view in memory.fills}
        compositors = self._fill_hole(context, frame, coming) if frame.hole.area else ()
        if not compositors:
            memory.record(frame, (), NOTHING, renewed=False)
        canvas = copy_of(context, frame.pixels)
        for compositor in compositors:
            carried = [it.region for it in compositor.selection.pieces if it.view.id in repeated]
            if carried and before and self._grain:
                self._grain.add(canvas, frame, before, Region.union(carried))
        return frame.restore(in_callers_type(context, frame.problem, canvas), frame.hole, None)
