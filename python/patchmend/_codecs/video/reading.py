"""A video file as an input."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

import av
import numpy as np

from .. import formats
from ..geometry import orientation_of
from .clock import Clock, in_order
from .damage import Audit
from .ffmpeg import codec_of, exact, is_cover, naming, open_input, side_data, tag
from .light import light_levels
from .lossless import is_lossless
from .planes import Planes

# The native decoders of these codecs leave out the alpha that Matroska keeps beside each frame.
_ALPHA_DECODERS = {"vp8": "libvpx", "vp9": "libvpx-vp9"}
# So many packets tell whether a video is lossless. A single frame may be so by chance.
_FIRST_PACKETS = 4
# This much of the first packet is kept, for the header that some codecs put there.
_HEADER_BYTES = 64
# A pixel that is said to be more times as wide as high, or as high as wide, is taken for square.
_WIDEST_PIXEL = 256
_NOT_A_VIDEO = "it is damaged, or is not a video file of a kind that can be read"


def _main_stream(file: Any) -> Any:
    moving = [stream for stream in file.streams.video if not is_cover(stream)]
    best = file.streams.best("video")
    return best if best in moving else next(iter(moving), None)


def _alpha_decoder(stream: Any) -> Any:
    """None if the stream's own will do."""
    name = _ALPHA_DECODERS.get(codec_of(stream))
    if tag(stream.metadata, "alpha_mode") == "1" and name in av.codecs_available:
        return av.CodecContext.create(name, "r")
    return None


def _orientation(matrix: list[int] | None) -> int:
    """From FFmpeg's display matrix to EXIF's number."""
    a, b, _, c, d, *_ = matrix or (1, 0, 0, 0, 1)
    transposed = abs(b) > abs(a)
    signs = (b, c) if transposed else (d, a)
    return orientation_of(transposed, tuple(axis for axis in (0, 1) if signs[axis] < 0))


class Video:
    """Close it when done. It is read from `data`, if that is given, and `path` only names it."""

    def __init__(
        self, path: Path, check: formats.Check | None = None, data: bytes | None = None
    ) -> None:
        self.path, self._origin, self.warnings = path, data or path, list[str]()
        with naming("read", path, _NOT_A_VIDEO):
            with self.opened() as probe:
                index = self._probe(probe, check)
            self.file = self.opened()
        self.stream = self.file.streams[index]
        self.rate = exact(self.stream.guessed_rate or self.stream.average_rate or 25)
        seconds = (self.file.duration or 0) / av.time_base
        self.count = self.stream.frames or round(seconds * self.rate)  # only a guess
        self.aspect = exact(self.stream.sample_aspect_ratio or 1)
        if not 1 / _WIDEST_PIXEL <= self.aspect <= _WIDEST_PIXEL:
            self.aspect = Fraction(1)
        found = self.side_data.get("DISPLAYMATRIX")
        self.matrix = np.frombuffer(found, np.int32).tolist() if found else None
        self.light = light_levels(self.side_data)
        self.interlaced = bool(self.first.interlaced_frame) or self.field_order > 1
        with naming("read", path, f"its pixels, {self.first.format.name}, cannot be converted"):
            self.planes = Planes(self.first, _orientation(self.matrix))
            self.chroma_siting = self.planes.chroma_siting(self.planes.planar(self.first))

    def opened(self) -> Any:
        """The file, from its start."""
        return open_input(self._origin)

    def _probe(self, file: Any, check: formats.Check | None) -> int:
        """Decode the first frame, and learn what only that tells. Returns the stream's index."""
        if (stream := _main_stream(file)) is None:
            raise ValueError(f"cannot read {self.path}: it has no video")
        if not (decoder := stream.codec_context):
            raise ValueError(f"cannot read {self.path}: there is no decoder for its video")
        if check:
            check(decoder.width, decoder.height, 1)
        packets, opening, frames = file.demux(stream), list[Any](), []
        for packet in packets:  # a recording may start between key frames
            opening = [*opening[1 - _FIRST_PACKETS :], packet]
            with suppress(av.InvalidDataError):
                if frames := decoder.decode(packet):
                    break
        if not frames:
            raise ValueError(f"cannot read {self.path}: it is truncated, or has no frames")
        opening = [it for it in (*opening, *islice(packets, _FIRST_PACKETS)) if it.size]
        self.first, self.side_data = frames[0], side_data(frames[0])
        self.codec, self.profile = codec_of(stream), decoder.profile or ""
        self.first_bytes = bytes(opening[0])[:_HEADER_BYTES]
        # PyAV 17 tells neither of these.
        self.timecode_in_stream = getattr(self.first, "metadata", {}).get("timecode", "")
        self.field_order = getattr(decoder, "field_order", 0)
        self.lossless = is_lossless(decoder, opening)
        if with_alpha := _alpha_decoder(stream):
            first = next(frame for packet in opening for frame in with_alpha.decode(packet))
            for name in ("color_range", "colorspace", "color_primaries", "color_trc"):
                setattr(first, name, getattr(self.first, name))
            self.first = first
        return int(stream.index)

    def close(self) -> None:
        self.file.close()

    def _decoded(self, audit: Audit, clock: Clock, other: Callable[[Any], None]) -> Iterator[Any]:
        decoder = _alpha_decoder(self.stream) or self.stream.codec_context
        decoder.thread_type = "SLICE"  # frame threads would hide a damaged last packet
        packets = self.file.demux()
        while True:
            with naming("read", self.path, "it is truncated or damaged"):
                if (packet := next(packets, None)) is None:
                    return
            clock.set(packet)
            audit.packet(packet)
            # The empty packets at the end, which flush the decoders, all have a stream_index of 0.
            if packet.stream.index != self.stream.index:
                other(packet)
            elif packet.size or packet.dts is None:
                try:
                    frames = decoder.decode(packet)
                except av.FFmpegError:
                    audit.broken()
                else:
                    yield from frames

    def frames(self, other: Callable[[Any], None] | None = None) -> Iterator[Any]:
        """Planar frames with rising timestamps. The other streams' packets go to `other`.

        Once all have been given, `warnings` says what the file has lost.
        """
        audit, clock = Audit(self.path, self.file, self.stream, self.rate), Clock(self.file)
        step = max(1, round(1 / (self.rate * self.stream.time_base)))
        decoded = self._decoded(audit, clock, other or (lambda _: None))
        for number, frame in enumerate(in_order(decoded, step, self.stream.codec_context)):
            if (frame.width, frame.height) != (self.first.width, self.first.height):
                raise ValueError(
                    f"frame {number} in {self.path} is {frame.width} x {frame.height}, "
                    f"but the first is {self.first.width} x {self.first.height}"
                )
            frame.time_base = self.stream.time_base
            audit.frame(frame)
            with naming("read", self.path, f"frame {number} cannot be converted"):
                planar = self.planes.planar(frame)
            yield planar
        self.warnings = audit.finish(clock.jumps)
