"""Timestamps that start near zero and rise, whatever the container gave."""

import heapq
import math
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import av

from .ffmpeg import demuxer_of

# These count from when the transmission began, and may start counting again.
BROADCAST = "mpegts", "mpeg", "flv"
# The clock has been set anew if it steps back or ahead by more than these many seconds.
_STEP_BACK, _STEP_AHEAD = Fraction(1, 10), 10
# These have only the times at which frames are decoded, and FFmpeg guesses when they are shown.
_WITHOUT_SHOWING_TIMES = "avi", "asf"
# Timestamps are sorted over this many frames. More mend longer runs of B-frames, and hold memory.
_SORTED_FRAMES = 6


class Clock:
    """Takes a broadcast's start off its packets, and joins its parts."""

    def __init__(self, file: Any) -> None:
        self._kind = demuxer_of(file)
        # What is added to the timestamps of each part, in seconds. A jump starts a new part.
        self._offsets = [-Fraction(file.start_time or 0, av.time_base)]
        # By stream: its part, and the start and the end of its last packet.
        self._last: dict[int, tuple[int, Fraction, Fraction]] = {}
        self.jumps: list[float] = []  # in seconds of the new clock

    def _part_of(self, packet: Any) -> int:
        """Sound and pictures show the jumps. Other streams are too sparse, and follow them."""
        if packet.dts is None or packet.stream.type not in ("audio", "video"):
            return self._last.get(packet.stream.index, (len(self._offsets) - 1,))[0]
        stamp = packet.dts * packet.time_base
        part = len(self._offsets) - 1
        if packet.stream.index in self._last:
            part, start, end = self._last[packet.stream.index]
            if not start - _STEP_BACK <= stamp + self._offsets[part] <= end + _STEP_AHEAD:
                part += 1
        if part == len(self._offsets):
            end = max(end for _, _, end in self._last.values())
            self._offsets.append(end - stamp)
            self.jumps.append(float(end))
        start = stamp + self._offsets[part]
        length = (packet.duration or 1) * packet.time_base
        self._last[packet.stream.index] = part, start, start + length
        return part

    def set(self, packet: Any) -> None:
        """Move a packet's timestamps. Give it each packet in turn."""
        if self._kind in _WITHOUT_SHOWING_TIMES and packet.stream.type == "video":
            packet.pts = packet.dts
        elif self._kind in BROADCAST:
            ticks = round(self._offsets[self._part_of(packet)] / packet.time_base)
            packet.pts, packet.dts = (
                None if stamp is None else stamp + ticks for stamp in (packet.pts, packet.dts)
            )


def in_order(frames: Iterator[Any], step: int, decoder: Any) -> Iterator[Any]:
    """Decoded frames, each with a duration and a later timestamp. `step` is the usual duration.

    Some files stamp their frames in the order of decoding. The decoder gives the frames in the
    order of showing, so the stamps are sorted and dealt out again.
    """
    waiting, stamps, end, last = deque[Any](), list[int](), 0, -math.inf

    def dealt() -> Any:
        nonlocal last
        frame = waiting.popleft()
        frame.pts = last = max(heapq.heappop(stamps), last + 1)
        return frame

    for frame in frames:
        stamp, frame.duration = end if frame.pts is None else frame.pts, frame.duration or step
        end = stamp + frame.duration
        heapq.heappush(stamps, stamp)
        waiting.append(frame)
        while len(waiting) > _SORTED_FRAMES * decoder.has_b_frames:
            yield dealt()
    while waiting:
        yield dealt()
