"""Filling one frame after another, from what the others of its shot have shown or will show."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from .._core import Context, FrameView, Region
from .._methods import Method
from .._problem.checks import Array
from .._problem.fill import CopiedPixels
from .._problem.geometry import NOTHING
from .._problem.painting import in_callers_type
from .._problem.pixels import copy_of, paint
from .compositing import composite
from .frame import Frame
from .grain import grain, is_still
from .memory import ShotMemory
from .mixing import add_to, mix_in

# A frame counts as used if it gave more than this share of a group of the hole.
_LEAST_SHARE = 0.02
# A frame with this many times less contrast is not used, since its grey steps are too coarse.
_DARKEST = 2
# In a fade from black, a coming frame with this many times more contrast is filled first.
_BRIGHTER = 1.3
# Of the coming frames, 2^_SPACING are tried between one distance and twice that. More of them find
# a better one now and then, and take longer.
_SPACING = 1
# Where the camera stands still, a stale fill fades out by the factor _FADE a frame, until its share
# is _FADED. A slower fade is less of a jump, and shows two fills for longer.
_FADE, _FADED = 0.65, 0.08


def _gains(coming: Sequence[Frame]) -> Iterator[float]:
    """The current frame's contrast over that of each."""
    gain = 1.0
    for frame in coming:
        yield (gain := gain / frame.gain)


class Shot:
    """The frames from one cut to the next."""

    def __init__(self, method: Method, first: Frame) -> None:
        self._method, self._memory, self._first = method, ShotMemory(), first.number
        self._is_photo = first.problem.content in (None, "photo")
        self._random = np.random.default_rng(first.problem.seed % 2**64)
        self._fading: list[tuple[CopiedPixels, float]] = []  # stale fills, with their shares
        self._before: Frame | None = None

    def _start_from_a_brighter_frame(self, context: Context, coming: Sequence[Frame]) -> None:
        gains = list(_gains(coming))
        if min(gains, default=1) * _BRIGHTER < 1:
            frame = coming[gains.index(min(gains))]
            if frame.hole.area and not frame.filled:
                frame.filled = composite(context, frame, [], self._method).footage

    def _is_tried(self, frame: Frame, distance: int) -> bool:
        """The choice goes by the frame's own number, so that it lasts from frame to frame."""
        spacing = 1 << max(0, (distance - 1).bit_length() - 1 - _SPACING)
        return (frame.number - self._first) % spacing == 0 or frame.filled is not None

    def _views(self, frame: Frame, coming: Sequence[Frame]) -> dict[int, FrameView]:
        """By their numbers."""
        views, used = {}, self._memory.used
        for it in self._memory.past:
            distance = it.number - frame.number
            is_open = it.gain < _DARKEST or distance == -1
            views[it.number] = FrameView(
                it.footage, it.flow, it.gain, distance, is_open, it.number in used
            )
        for later, gain in zip(coming, _gains(coming), strict=True):
            distance = later.number - frame.number
            is_open = gain < _DARKEST and (later is coming[-1] or self._is_tried(later, distance))
            views[later.number] = FrameView(
                later.filled or later.footage,
                later.forward,
                gain,
                distance,
                is_open,
                later.number in used,
            )
        return views

    def _fill_hole(self, context: Context, frame: Frame, coming: Sequence[Frame]) -> Region:
        """Sets the frame's pixels. Returns the part that is frozen."""
        if not (self._before and self._before.filled):
            self._start_from_a_brighter_frame(context, coming)
        views = self._views(frame, coming)
        made = composite(context, frame, list(views.values()), self._method)
        frame.pixels, frame.filled = made.pixels, made.footage
        shares = zip(views, made.shares, strict=True)
        self._memory.used = {number for number, share in shares if share > _LEAST_SHARE}
        self._fading += [(it, 1.0) for it in made.stale if self._is_photo]
        return made.frozen

    def _finish(
        self, context: Context, canvas: Array, frame: Frame, before: Frame, frozen: Region
    ) -> None:
        """What is only shown, and not remembered: the grain, and the stale fills that fade out."""
        if frozen.area and (changes := grain(frame, before, frozen, self._random)) is not None:
            add_to(context, canvas, frozen.points(), changes)
        is_fading = self._fading and frame.hole.area and is_still(frame, frame.hole)
        fading = self._fading if is_fading else []
        self._fading = [(it, _FADE * share) for it, share in fading if _FADE * share > _FADED]
        for pixels, share in self._fading:
            mix_in(context, canvas, pixels.chosen(frame.hole.contains(pixels.points)), share)

    def fill(self, context: Context, frame: Frame, coming: Sequence[Frame]) -> Any:
        """The result for the next frame. `coming` are those after it."""
        if before := self._before:
            self._memory.advance(before, frame)
        coming = list(takewhile(lambda it: it.link != "cut", coming))
        frozen = self._fill_hole(context, frame, coming) if frame.hole.area else NOTHING
        self._before, canvas = frame, copy_of(context, frame.pixels)
        paint(context, canvas, frame.bars)
        if before and self._is_photo:
            self._finish(context, canvas, frame, before, frozen)
        problem = frame.problem
        return frame.restore(in_callers_type(context, problem, canvas), problem.hole, None)
