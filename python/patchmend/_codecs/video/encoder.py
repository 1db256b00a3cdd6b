"""The video stream of an output."""

from fractions import Fraction
from typing import Any

import av

from .codings import Coding
from .ffmpeg import MATROSKA, MATROSKA_TICK, QUICKTIME, exact
from .planes import model_of
from .reading import Video

# x265 gives arbitrary times of decoding to a video of this many frames or fewer.
_TOO_FEW_TO_REORDER = 2


def _describe_colours(coder: Any, video: Video, coding: Coding) -> None:
    first = video.first
    coder.color_primaries, coder.color_trc = first.color_primaries, first.color_trc
    if model_of(coder.format) == "ycbcr":
        coder.colorspace, coder.color_range = coding.colours
    elif model_of(coder.format) == video.planes.model:
        coder.colorspace, coder.color_range = first.colorspace, first.color_range


class Encoder:
    """Adds a stream to the file, and encodes the video's frames into it."""

    def __init__(self, file: Any, video: Video, coding: Coding) -> None:
        self._file, self._planes, self._coding = file, video.planes, coding
        self.stream = file.add_stream(coding.encoder, video.rate, options=coding.options)
        coder, kind = self.stream.codec_context, file.format.name
        coder.width, coder.height = video.first.width, video.first.height
        coder.pix_fmt, coder.thread_type = coding.layout, "AUTO"
        coder.sample_aspect_ratio = video.aspect
        if video.field_order:
            coder.field_order = video.field_order
        _describe_colours(coder, video, coding)
        self._tick = exact(video.stream.time_base)
        if kind == "avi":  # it has one frame for each tick, and would show reordered ones late
            self._tick, coder.max_b_frames = 1 / video.rate, 0
        elif kind in MATROSKA:
            self._tick = max(self._tick, MATROSKA_TICK)
        self.stream.time_base = coder.time_base = self._tick
        if coding.codec == "hevc" and kind in QUICKTIME:
            coder.codec_tag = "hvc1"  # Apple's players know no other
        if video.matrix:
            self.stream.set_display_matrix(video.matrix)
        self._count, self._last = 0, 0
        self._durations: dict[int, int] = {}  # by timestamp, of the frames that it still holds
        self.keeps_times = True  # to within Matroska's tick

    def _mux(self, packet: Any) -> None:
        packet.duration = self._durations.pop(packet.pts, packet.duration or 0)
        self._file.mux(packet)

    def write(self, frame: Any, seconds: Fraction, duration: Fraction) -> None:
        """For a planar frame, which is changed."""
        stamp = round(seconds / self._tick)
        self._last = max(stamp, self._last + 1) if self._count else stamp
        self.keeps_times &= abs(self._last * self._tick - seconds) <= MATROSKA_TICK
        self._count += 1
        coding = self._coding
        frame = self._planes.converted(frame, coding.layout, coding.colours, not coding.lossless)
        frame.pts, frame.time_base = self._last, self._tick
        frame.duration = self._durations[self._last] = max(round(duration / self._tick), 1)
        frame.pict_type = av.video.frame.PictureType.NONE  # or the encoder would follow the input's
        coder = self.stream.codec_context
        frame.colorspace, frame.color_range = coder.colorspace, coder.color_range
        for packet in self.stream.encode(frame):
            self._mux(packet)

    def flush(self) -> None:
        for packet in self.stream.encode():
            if self._count <= _TOO_FEW_TO_REORDER:
                packet.dts = packet.pts
            self._mux(packet)
