"""Finds the frames that a damaged file has lost. FFmpeg passes over most of them in silence."""

import heapq
import math
from fractions import Fraction
from pathlib import Path
from typing import Any

import av

from . import matroska
from .clock import BROADCAST
from .ffmpeg import demuxer_of

# A whole file may end two frames and this many seconds before it says that it does.
_SHORTFALL = 0.1
# Two frames have a gap between them if they are this many times as far apart as they should be.
_GAP = Fraction(7, 4)
# A packet of at most this many bytes may only repeat the frame before, or end the stream.
_REPEAT_BYTES = 16
# These have a table of their frames or a structure that is checked, so a pause in them is meant.
_ACCOUNTED = "mov", "matroska", "avi"
# These do not state their length, which FFmpeg only estimates.
_WITHOUT_LENGTH = "mpegts", "mpeg"
# Where a rate varies, more than this share of the steps between frames are gaps.
_VARIABLE = 0.1


class Audit:
    """Compares what is read with what the container states. Give it each packet and each frame.

    A file that has less than it states is an error. A broadcast stream states nothing and may be
    cut anywhere, so what it lacks is a warning, as is a frame that the decoder has patched up.
    """

    def __init__(self, path: Path, file: Any, stream: Any, rate: Fraction) -> None:
        self._path, self._file, self._stream, self._rate = path, file, stream, rate
        self._kind = demuxer_of(file)
        self._indexed = sum(entry.size > 0 for entry in stream.index_entries)
        self._packets = self._frames = 0
        self._end, self._last_dts = -math.inf, -1
        self._waiting: list[int] = []  # a heap of the timestamps of packets that gave no frame yet
        self._last: tuple[int, Fraction] | None = None  # a frame's timestamp and its length
        self._lost = self._gaps = 0
        self._repeats = False  # whether a packet since the last frame has said that it stays
        self._first_seconds: dict[str, float] = {}  # by the kind of trouble
        if self._kind == "matroska" and (fault := matroska.structural_fault(path)):
            raise self._error(fault)

    def _error(self, cause: str) -> ValueError:
        return ValueError(f"cannot read {self._path}: {cause}")

    def _note(self, kind: str) -> None:
        seconds = float(self._last[0] * self._stream.time_base) if self._last else 0.0
        self._first_seconds.setdefault(kind, seconds)

    def broken(self) -> None:
        """For a packet that is cut short, or that the decoder refuses."""
        if self._kind not in BROADCAST:
            raise self._error(f"it is truncated or damaged after {self._frames} frames")
        self._note("damaged")

    def packet(self, packet: Any) -> None:
        if packet.is_corrupt:
            self.broken()
        for stamp in (packet.pts, packet.dts):
            if stamp is not None:
                self._end = max(self._end, (stamp + (packet.duration or 0)) * packet.time_base)
        if packet.stream.index == self._stream.index and packet.size <= _REPEAT_BYTES:
            self._repeats = packet.pts is not None
        if packet.stream.index == self._stream.index and packet.size:
            self._packets += 1
            self._last_dts = self._last_dts if packet.dts is None else packet.dts
            if packet.pts is not None and packet.size > _REPEAT_BYTES and not packet.is_discard:
                heapq.heappush(self._waiting, packet.pts)

    def _count_lost(self, until: float, length: Fraction) -> None:
        """Packets before a frame that lie between frames. A second field lies nearer to one."""
        room, since = (_GAP - 1) * length, self._last[0] if self._last else -math.inf
        while self._waiting and self._waiting[0] <= until:
            if since + room <= heapq.heappop(self._waiting) <= until - room:
                self._lost += 1
                self._note("lost")

    def frame(self, frame: Any) -> None:
        usual = 1 / (self._rate * self._stream.time_base)
        length = max(Fraction(frame.duration or 0), usual)
        self._count_lost(frame.pts, length)
        repeats, self._repeats = self._repeats, False
        if self._last and frame.pts - self._last[0] >= _GAP * self._last[1] and not repeats:
            self._gaps += 1
            self._note("gap")
        self._frames, self._last = self._frames + 1, (frame.pts, length)
        if frame.is_corrupt:
            self._note("damaged")

    def _stated_frames(self) -> int:
        if self._kind == "mxf":
            return int(self._stream.duration or 0)  # its ticks are frames
        return self._indexed if self._kind in ("mov", "avi") else 0

    def _check_length(self) -> None:
        if self._packets < (stated := self._stated_frames()):
            raise self._error(
                f"it is truncated or damaged: it has {self._packets} of {stated} frames"
            )
        file, stream = self._file, self._stream
        start, length = ((it or 0) / av.time_base for it in (file.start_time, file.duration))
        end, slack = float(self._end), _SHORTFALL + 2 / self._rate
        if self._kind == "avi" and self._packets > self._indexed:  # it has lost its index
            # Its header counts ticks, and FFmpeg's duration is scaled down to what is there.
            end, length = (float(it * stream.time_base) for it in (self._last_dts, stream.frames))
            slack = 1.5 / self._rate
        if end < length + min(start, 0) - slack and self._kind not in _WITHOUT_LENGTH:
            if self._kind not in BROADCAST:
                raise self._error(f"it is truncated after {end:.1f} of {length:.1f} s")
            self._note("damaged")

    def finish(self, jumps: list[float]) -> list[str]:
        """Raises, or returns the warnings. `jumps` are the times at which the clock was reset."""
        self._check_length()
        if self._last:
            self._count_lost(math.inf, self._last[1])
        found, at = [], self._first_seconds
        if self._lost:
            frames = f"{self._lost} frames" if self._lost > 1 else "a frame"
            found.append(f"{frames} could not be decoded, from {at['lost']:.1f} s on")
        elif self._kind not in _ACCOUNTED and 0 < self._gaps <= max(_VARIABLE * self._frames, 1):
            found.append(f"frames are missing after {at['gap']:.1f} s")
        if "damaged" in at:
            found.append(f"it is damaged, first near {at['damaged']:.1f} s")
        if jumps:
            found.append(f"its clock jumps at {jumps[0]:.1f} s, where the parts were joined")
        return [f"{self._path}: {', and '.join(found)}"] if found else []
