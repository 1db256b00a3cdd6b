"""Burnt-in subtitles, frame by frame.

A caption is found where a line of lettering has stood still for a few frames. Its strokes are then
looked for in the frames before and after, in which it may be fading and too faint to be found.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import frame_of
from .._views.registration import level_within
from . import backing, caption_odds, lettering
from .lettering import Edges, Frame

# Frames are reduced to at most this many pixels.
_PIXELS = 1_000_000
# Lettering is sought in every _SEARCH_STEP-th frame, and must stand still in so many of those.
_STILL_FRAMES, _SEARCH_STEP = 3, 2
# A caption has these log odds at the usual sensitivity, whose whole range moves them by so much.
_LEAST_ODDS, _ODDS_RANGE = 2, 12
# So many frames wait, so that a caption can be followed back through its fade.
_WAITING = 30
# A caption's edges agree with a frame from -1 to 1. A step of _CLEAR_STEP grey steps counts in
# full.
_CLEAR_STEP = 4
# It shows if they agree by _SHOWS. If it had less than _FADING of its contrast in the last frame,
# and has less still in this one, _TRACE is enough.
_SHOWS, _FADING, _TRACE = 0.6, 0.8, 0.15


@dataclass
class _Caption:
    edges: Edges
    mask: Region
    full_contrast: float
    strength: float = 1  # the share of that which it had in the last frame that it was held to

    def shows_in(self, grey: Array) -> bool:
        steps = self.edges.steps(grey)
        agreement = (steps / _CLEAR_STEP).clip(-1, 1).mean()
        last, self.strength = self.strength, float(steps.mean()) / self.full_contrast
        return bool(agreement > (_TRACE if self.strength < last < _FADING else _SHOWS))


@dataclass
class _Waiting:
    grey: Array
    mask: Region


class _Search:
    def __init__(self, within: Region | None, sensitivity: float) -> None:
        self._within, self._needed = within, _LEAST_ODDS + _ODDS_RANGE * (0.5 - sensitivity)
        self._recent = deque[Frame](maxlen=_STILL_FRAMES)
        self._shown: list[_Caption] = []
        self.waiting = deque[_Waiting]()

    def add(self, grey: Array) -> None:
        self._shown = [caption for caption in self._shown if caption.shows_in(grey)]
        self.waiting.append(_Waiting(grey, Region.union([it.mask for it in self._shown])))

    def _begin(self, line: _core.Lettering, lasting: Frame) -> None:
        now, ink = self.waiting[-1], backing.whole_ink(line, lasting)
        if (ink - now.mask).area <= lettering.NEW * ink.area:
            return
        edges, mask = (
            Edges.of(ink, now.grey),
            backing.with_backing(ink, [it.grey for it in self._recent], line.height),
        )
        contrast = max(1, float(edges.steps(now.grey).mean()))
        backwards = _Caption(edges, mask, contrast)
        for earlier in reversed(self.waiting):
            if not backwards.shows_in(earlier.grey):
                break
            earlier.mask |= mask
        self._shown.append(_Caption(edges, mask, contrast))

    def search(self, context: Context, frame: Frame, *, at_once: bool = False) -> None:
        self._recent.append(frame)
        if len(self._recent) < _STILL_FRAMES and not at_once:
            return
        frames, now = list(self._recent), self.waiting[-1]
        lasting = Frame.lasting(frames)
        anywhere = self._within is not None
        judged = [
            (caption_odds.odds(line, strokes, frames, anywhere), line)
            for line, strokes in lettering.lines_in(context, lasting, self._within, now.mask)
        ]
        for odds, line in sorted(judged, key=lambda it: -it[0]):
            if odds > self._needed:
                self._begin(line, lasting)


def captions(
    new_context: Callable[[], Context],
    frames: Iterable[Array],
    within: Region | None,
    sensitivity: float,
) -> Iterator[Region]:
    """One for each frame."""
    search, level = None, 0

    def finished(frame: _Waiting) -> Region:
        found = _core.enlarged_region(Context(1), frame.mask, level)
        return found & within if within else found

    for number, rgb in enumerate(frames):
        level = level_within(frame_of(rgb), _PIXELS)
        search = search or _Search(within and within.at_level(level), sensitivity)
        with new_context() as context:
            small = _core.reduced(context, rgb, level)
            search.add(lettering.ink_of(small))
            if number % _SEARCH_STEP == 0:
                search.search(context, Frame.of(context, small))
        if len(search.waiting) > _WAITING:
            yield finished(search.waiting.popleft())
    if search:
        if number < _SEARCH_STEP * (_STILL_FRAMES - 1):
            with new_context() as context:  # a clip may be too short for any search
                search.search(context, Frame.of(context, small), at_once=True)
        yield from map(finished, search.waiting)
