"""Follows a thing through a clip, from the frames in which it is marked."""

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import NOTHING, frame_of, widened
from .._views import registration
from .._views.camera import Camera
from .._views.warp import IDENTITY

# Frames are reduced to at most _FRAME_PIXELS, unless the thing would then have fewer than
# _THING_PIXELS. They never keep more than _MOST_PIXELS.
_FRAME_PIXELS, _THING_PIXELS, _MOST_PIXELS = 140_000, 1000, 600_000
# The frames before a key frame wait in this many bytes, so that the thing can be followed back.
_WAITING_BYTES = 160_000_000
# A thing is partly hidden while it shows less than this share of the area that it is known to have.
_WHOLE = 0.75
# That area falls by this factor with each such frame, since the thing may really have shrunk.
_FORGETTING = 0.96
# A thing that shows less than _GONE of it is not seen. After _PATIENCE such frames it is given up.
_GONE, _PATIENCE = 0.03, 25
# The last frame's move counts this much in the thing's speed.
_AGILITY = 0.4
# Flow is measured this share of the thing's size, and _FLOW_MARGIN pixels, around it.
_FLOW_SHARE, _FLOW_MARGIN = 0.4, 24


@dataclass(eq=False)
class _Frame:
    pixels: Array
    known: Region
    weights: list[float]
    luma: _core.LumaPyramid

    @classmethod
    def of(cls, context: Context, pixels: Array) -> "_Frame":
        known = Region(frame_of(pixels))
        weights = registration.luma_weights(pixels, known, alpha=False)
        return cls(pixels, known, weights, registration.whole_luma(context, pixels, known, weights))


class _Pursuit:
    """Of a thing away from one key frame, forwards or backwards in time."""

    def __init__(self, context: Context, pixels: Array, thing: Region) -> None:
        self._before, self._thing, self._camera = _Frame.of(context, pixels), thing, Camera()
        self._follower = _core.Follower(pixels, thing) if thing.area else None
        self._flow = _core.Flow(IDENTITY)
        # The thing as it last showed whole, how far it has moved since, and its own speed.
        self._whole, self._area = thing, float(thing.area)
        self._moved, self._speed = np.zeros(2), np.zeros(2)
        self._unseen = 0

    def _camera_move(self) -> Array:
        """Of the scene at the thing's place, from the last frame to this one."""
        top, left, bottom, right = self._expected().box
        middle = np.array([[(top + bottom) // 2, (left + right) // 2]], np.int32)
        return np.asarray(-_core.Flow(self._camera.motion).at(middle)[0, :2])

    def _expected(self) -> Region:
        return self._whole.moved(*np.rint(self._moved).clip(-1e6, 1e6).astype(int).tolist())

    def _step(self, context: Context, frame: _Frame, follower: _core.Follower) -> Region:
        before, box, camera = self._before, frame_of(frame.pixels), self._camera_move()
        self._moved += camera + self._speed
        expected = self._expected().within(box)
        hidden = NOTHING if self._thing.area >= _WHOLE * self._area else expected
        margin = int(_FLOW_MARGIN + _FLOW_SHARE * math.sqrt(self._area))
        window = widened((self._thing | expected).box, margin, box)
        self._flow, forward = _core.dense_flows(
            context, frame.luma, before.luma, self._camera.motion, 1, window, self._flow
        )
        thing, *move = follower.follow(
            context, frame.pixels, before.pixels, self._thing, self._flow, forward, hidden
        )
        if thing.area >= _WHOLE * self._area:
            if not hidden.area:
                self._speed += _AGILITY * (move - camera - self._speed)
            self._whole, self._moved = thing, np.zeros(2)
        self._area = max(thing.area, _FORGETTING * self._area)
        return thing if thing.area >= _GONE * self._area else NOTHING

    def follow(self, context: Context, pixels: Array) -> Region:
        if not self._follower:
            return NOTHING
        frame = _Frame.of(context, pixels)
        is_cut = self._camera.link(context, frame, self._before) == "cut"
        self._thing = NOTHING if is_cut else self._step(context, frame, self._follower)
        self._before, self._unseen = frame, 0 if self._thing.area else self._unseen + 1
        has_left = self._unseen and not self._expected().within(frame_of(pixels)).area
        if is_cut or has_left or self._unseen > _PATIENCE:
            self._follower = None
        return self._thing


def _level(frame: Array, keys: Mapping[int, Region]) -> int:
    box = frame_of(frame)
    smallest = min((key.area for key in keys.values() if key.area), default=math.inf)
    level = registration.level_within(box, _FRAME_PIXELS)
    while (
        level > registration.level_within(box, _MOST_PIXELS) and smallest < _THING_PIXELS * 4**level
    ):
        level -= 1
    return level


def _blocks(context: Context, thing: Region, level: int) -> Region:
    """Those of the level that the thing mostly covers, or if there are none, that it touches."""
    touched = thing.at_level(level)
    points = touched.points()
    middles = thing.contains((points << level) + (1 << level >> 1))
    if 2 * middles.sum() < len(points):
        return touched
    marks = np.zeros(touched.box[2:], np.uint8)
    marks[tuple(points[middles].T)] = 1
    return Region(context, marks)


def _joined(forward: Region, backward: Region, share: float) -> Region:
    """For a frame that lies `share` of the way from one key frame to the next.

    Near a key frame its own pursuit is trusted, and in the middle third a pixel of either counts.
    """
    if forward.area and backward.area and abs(share - 0.5) > 1 / 6:
        return forward if share < 0.5 else backward
    return forward | backward


def tracked(
    new_context: Callable[[], Context], frames: Iterable[Array], keys: Mapping[int, Region]
) -> Iterator[Region]:
    """The thing in each frame."""
    waiting = deque[tuple[Array, Region]]()  # with what the pursuit forwards has found
    pursuit, level, last_key, number = None, 0, -1, -1

    def full_size(thing: Region) -> Region:
        return _core.enlarged_region(Context(1), thing, level)

    for number, frame in enumerate(frames):
        level = level if number else _level(frame, keys)
        ready: list[Region] = []
        with new_context() as context:
            pixels = _core.reduced(context, frame, level)
            if number in keys:
                key = _blocks(context, keys[number], level) if keys[number].area else NOTHING
                back, pursuit = (_Pursuit(context, pixels, key) for _ in "ab")
                while waiting:
                    earlier, found = waiting.pop()
                    share = 1 - (len(ready) + 1) / (number - last_key)
                    ready.insert(0, _joined(found, back.follow(context, earlier), share))
                last_key = number
            else:
                waiting.append((pixels, pursuit.follow(context, pixels) if pursuit else NOTHING))
                gap = min((key - number for key in keys if key > number), default=math.inf)
                if gap * pixels.nbytes > _WAITING_BYTES:
                    ready.append(waiting.pop()[1])
        yield from map(full_size, ready)
        if number in keys:
            yield keys[number]
    yield from (full_size(found) for _, found in waiting)
    if beyond := [key for key in keys if key > number]:
        raise ValueError(f"there is a mask for frame {min(beyond)}, but only {number + 1} frames")
