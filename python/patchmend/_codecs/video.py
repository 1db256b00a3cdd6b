"""Video files, through PyAV: frames as RGB as they are shown, and a copy with new frames."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from .formats import VIDEO_SUFFIXES
from .metadata.ledger import Metadata
from .picture import Array

try:
    import av
    from av.video.reformatter import Interpolation, VideoReformatter
except ImportError:
    raise ImportError("video needs the 'video' extra: pip install 'patchmend[video]'") from None

# By codec: its encoder, at settings whose loss is hard to see.
_ENCODERS = {
    "h264": ("libx264", {"crf": "16", "preset": "fast"}),
    "hevc": ("libx265", {"crf": "17", "preset": "fast", "x265-params": "log-level=none"}),
    "vp9": ("libvpx-vp9", {"crf": "18", "b": "0", "cpu-used": "4", "row-mt": "1"}),
    "av1": ("libsvtav1", {"crf": "20", "preset": "8"}),
    "ffv1": ("ffv1", {}),
    "prores": ("prores_ks", {}),
    "png": ("png", {}),
    "rawvideo": ("rawvideo", {}),
}
_LOSSLESS = "ffv1", "png", "rawvideo", "huffyuv", "ffvhuff", "utvideo", "qtrle"
_COLOUR_TAGS = "color_range", "colorspace", "color_primaries", "color_trc"
_OF_CODING = "DISPLAYMATRIX", "SEI_UNREGISTERED", "PANSCAN", "GOP_TIMECODE", "VIDEO_ENC_PARAMS"
_EXACT = 0xC2000  # swscale's BITEXACT, ACCURATE_RND and FULL_CHR_H_INT, or colours would shift
_SHORTFALL = 0.1  # seconds, beside two frames, by which a whole file may end before it says
# Tags need not be UTF-8. From version 19 PyAV always allows that, and has no such argument.
_ANY_TEXT = {"metadata_errors": "replace"} if int(av.__version__.split(".")[0]) < 19 else {}
_NO_TURN = 1, 0, 0, 0, 1, 0, 0, 0, 1


@contextmanager
def _naming(verb: str, path: Path) -> Iterator[None]:
    try:
        yield
    except av.FFmpegError as error:
        kind = OSError if isinstance(error, OSError) else ValueError
        raise kind(f"cannot {verb} {path}: {error.strerror}") from None


def _open(path: Path) -> Any:
    """A file alone: no playlist in it may open another."""
    path.stat()
    formats = {
        "format_whitelist": ",".join(
            {*VIDEO_SUFFIXES.values(), "mpegts", "mpeg", "asf", "flv", "ogg"}
        )
    }
    return av.open(f"file:{path.absolute()}", options=formats, **_ANY_TEXT)


def _plane(plane: Any, dtype: str) -> Array:
    rows = np.frombuffer(plane, np.uint8, plane.height * plane.line_size).reshape(plane.height, -1)
    return rows[:, : plane.width * int(dtype[1])].view(dtype)


def _in_cells(mask: Array, shape: tuple[int, ...]) -> Array:
    """The cells of a subsampled plane that have a pixel of the mask."""
    for axis in (0, 1):
        if (step := round(mask.shape[axis] / shape[axis])) > 1:
            mask = np.logical_or.reduceat(mask, np.arange(0, mask.shape[axis], step), axis)
    return mask


class Video:
    """An input. Close it when done."""

    def __init__(self, path: Path) -> None:
        self.path, self._to_rgb, self._from_rgb = path, VideoReformatter(), VideoReformatter()
        with _naming("read", path), _open(path) as probe:
            if (stream := probe.streams.best("video")) is None:
                raise ValueError(f"cannot read {path}: it has no video")
            if (first := next(probe.decode(stream), None)) is None:
                raise ValueError(f"cannot read {path}: it is truncated, or has no frames")
            self.first, index = first, stream.index
        self.file = _open(path)
        self.stream = self.file.streams[index]
        # Frame threads would hide a damaged last packet.
        self.stream.codec_context.thread_type = "SLICE"
        self.rate = self.stream.guessed_rate or self.stream.average_rate or Fraction(25)
        seconds = (self.file.duration or 0) / av.time_base
        self.count = self.stream.frames or round(seconds * self.rate)  # only a guess
        found = first.side_data.get("DISPLAYMATRIX")
        self.matrix = np.frombuffer(found, np.int32).tolist() if found else None
        parts = first.format.components
        self.bits, self.alpha = parts[0].bits, any(part.is_alpha for part in parts)
        self._rgb = (("rgb24", "rgba"), ("rgb48le", "rgba64le"))[self.bits > 8][self.alpha]
        self.lossless = self.stream.codec_context.codec.canonical_name in _LOSSLESS

    def close(self) -> None:
        self.file.close()

    def _turned(self, layer: Array, back: bool = False) -> Array:
        """From how it is stored to how it is shown, or back."""
        a, b, _, c, d, *_ = self.matrix or _NO_TURN
        transposed = abs(b) > abs(a)
        flips = tuple(
            axis for axis, sign in enumerate((b, c) if transposed else (d, a)) if sign < 0
        )
        if back:
            return np.flip(layer, flips).swapaxes(0, int(transposed))
        return np.flip(layer.swapaxes(0, int(transposed)), flips)

    def packets(self) -> Iterator[Any]:
        """Of all streams. Raises at the end if the file is shorter than it says."""
        end = -math.inf
        with _naming("read", self.path):
            for packet in self.file.demux():
                if packet.is_corrupt:
                    raise ValueError(f"cannot read {self.path}: it is truncated or damaged")
                for stamp in (packet.pts, packet.dts):
                    if stamp is not None:
                        end = max(end, (stamp + (packet.duration or 0)) * packet.time_base)
                yield packet
        start, length = (
            (it or 0) / av.time_base for it in (self.file.start_time, self.file.duration)
        )
        if end < length + min(start, 0) - _SHORTFALL - 2 / self.rate:
            raise ValueError(
                f"cannot read {self.path}: it is truncated after {float(end):.1f} of {length:.1f} s"
            )

    def frames(self, packet: Any) -> Iterator[tuple[Any, Array]]:
        """Each that the packet gives, with its pixels."""
        with _naming("read", self.path):
            for frame in packet.decode() if packet.stream_index == self.stream.index else ():
                # Colour is repeated and not interpolated, so that none leaks out of a hole.
                how = Interpolation.POINT | _EXACT
                rgb = self._to_rgb.reformat(frame, format=self._rgb, interpolation=how)
                yield frame, self._turned(rgb.to_ndarray())

    def with_shared_colour(self, hole: Array) -> Array:
        """The hole, and the pixels that share a sample of colour with it."""
        stored, layout = self._turned(hole, back=True), self.first.format
        cells = _in_cells(
            stored, (layout.chroma_height(len(stored)), layout.chroma_width(stored.shape[1]))
        )
        for axis in (0, 1):
            cells = cells.repeat(round(stored.shape[axis] / cells.shape[axis]), axis)
        return self._turned(cells[: len(stored), : stored.shape[1]])

    def changed(self, frame: Any, pixels: Array, hole: Array, layout: str) -> Any:
        """In that pixel format. If it is the frame's own, what is outside the hole is as it was."""
        rgb = av.VideoFrame.from_ndarray(
            np.ascontiguousarray(self._turned(pixels, True)), self._rgb
        )
        tags = {"dst_colorspace": frame.colorspace, "dst_color_range": frame.color_range}
        new = self._from_rgb.reformat(
            rgb,
            format=layout,
            interpolation=Interpolation.AREA | _EXACT,
            **({} if frame.format.is_rgb else tags),
        )
        if layout == frame.format.name and len(frame.planes) == len(frame.format.components):
            hole, dtype = self._turned(hole, back=True), "u2" if self.bits > 8 else "u1"
            for ours, old in zip(new.planes, frame.planes, strict=True):
                outside = ~_in_cells(hole, (old.height, old.width))
                np.copyto(_plane(ours, dtype), _plane(old, dtype), where=outside)
        return new


class Copy:
    """An output with the input's other streams, timing and tags. What it lacks goes in `lost`."""

    def __init__(self, video: Video, part: Path, path: Path) -> None:
        self._video, self._path, self.lost, self._last = video, path, Metadata(), -math.inf
        kind = VIDEO_SUFFIXES[path.suffix.lower()]
        flags = {"movflags": "+faststart+use_metadata_tags"} if kind in ("mp4", "mov") else {}
        self._file = av.open(f"file:{part.absolute()}", "w", kind, container_options=flags)
        self._copies: dict[int, Any] = {}

    def start(self) -> None:
        source = self._video.file
        with _naming("write", self._path):
            for stream in source.streams:
                ours = stream.index == self._video.stream.index
                if new := self._add_video() if ours else self._add_copy(stream):
                    new.metadata.update(stream.metadata)
                    new.disposition = stream.disposition
            self._file.metadata.update(source.metadata)
            self._file.set_chapters(source.chapters())
            self._file.start_encoding()

    def _add_copy(self, stream: Any) -> Any:
        codec = stream.codec_context.codec.canonical_name if stream.codec_context else stream.type
        holds = codec in self._file.supported_codecs
        if stream.type == "audio" and not holds:
            raise ValueError(f"cannot write {self._path}: it cannot hold {codec} sound; use .mkv")
        fonts = stream.type == "attachment" and self._file.format.name == "matroska"
        if not fonts and not (holds and stream.type in ("audio", "subtitle")):
            return self.lost.lose(f"{stream.type} stream {stream.index}")
        self._copies[stream.index] = self._file.add_stream_from_template(stream, opaque=True)
        return self._copies[stream.index]

    def _encoder(self) -> tuple[str, dict[str, str]]:
        """That of the input's codec if that is a good one, or else a usual one."""
        video = self._video
        own = video.stream.codec_context.codec.canonical_name
        for codec in (own, *["ffv1"] * video.lossless, "h264", "vp9"):
            name, options = _ENCODERS.get(codec, ("", {}))
            if name in av.codecs_available and codec in self._file.supported_codecs:
                if video.lossless and codec not in _LOSSLESS:
                    self.lost.lose(f"exact pixels ({codec} is lossy)")
                return name, options
        raise ValueError(f"cannot write {self._path}: this PyAV has no encoder for it")

    def _pixel_format(self, encoder: str) -> str:
        first = self._video.first
        own, odd = first.format.name, first.width % 2 or first.height % 2
        offered = [it.name for it in av.Codec(encoder, "w").video_formats or [first.format]]
        if own in offered and not (odd and encoder in ("libx264", "libx265")):
            return str(own)
        deep = "10le" * (self._video.bits > 8)
        wanted = [f"gbrap{deep}", "bgra"] * self._video.alpha + [
            f"gbrp{deep}",
            "bgr0",
        ] * first.format.is_rgb
        wanted += [f"yuv444p{deep}"] * odd + [f"yuv420p{deep}", "yuv420p"]
        layout = av.VideoFormat(next((name for name in wanted if name in offered), offered[0]))
        if layout.components[0].bits < self._video.bits:
            self.lost.lose(f"{self._video.bits}-bit depth")
        if self._video.alpha and not any(part.is_alpha for part in layout.components):
            self.lost.lose("transparency")
        return str(layout.name)

    def _add_video(self) -> Any:
        video, (name, options) = self._video, self._encoder()
        first, old = video.first, video.stream
        self._stream = stream = self._file.add_stream(name, video.rate, options=options)
        coder = stream.codec_context
        coder.width, coder.height, coder.pix_fmt = (
            first.width,
            first.height,
            self._pixel_format(name),
        )
        # AVI has one frame for each tick.
        stream.time_base = coder.time_base = (
            1 / video.rate if self._file.format.name == "avi" else old.time_base
        )
        coder.thread_type = "AUTO"
        if self._file.format.name == "avi":  # or each would be shown late
            coder.max_b_frames = 0
        if old.sample_aspect_ratio:
            coder.sample_aspect_ratio = old.sample_aspect_ratio
        same_model = first.format.is_rgb == coder.format.is_rgb
        for tag in _COLOUR_TAGS[0 if same_model else 2 :]:
            setattr(coder, tag, getattr(first, tag))
        if old.codec_context.codec_tag == "hvc1" and self._file.format.name in ("mp4", "mov"):
            coder.codec_tag = "hvc1"  # Apple's players know no other
        if video.matrix and self._file.format.name == "avi":
            self.lost.lose("the rotation")
        elif video.matrix:
            stream.set_display_matrix(video.matrix)
        if first.interlaced_frame:
            self.lost.lose("the interlacing")
        for entry in first.side_data:
            kind = getattr(entry, "type", entry)  # PyAV 17 gives the data, and 18 its kind
            if kind.name not in _OF_CODING:
                self.lost.lose(kind.name.lower().replace("_", " "))
        return stream

    def pass_on(self, packet: Any) -> None:
        """Copy a packet, if it is of a stream that is copied."""
        if packet.stream_index in self._copies and packet.size:
            packet.stream = self._copies[packet.stream_index]
            with _naming("write", self._path):
                self._file.mux(packet)

    def write(self, frame: Any, pixels: Array, hole: Array) -> None:
        coder, video = self._stream.codec_context, self._video
        with _naming("write", self._path):
            new = video.changed(frame, pixels, hole, coder.pix_fmt)
            ticks = video.stream.time_base / coder.time_base
            step = max(1, round(1 / (video.rate * coder.time_base)))
            given = frame.dts if video.file.format.name == "avi" else frame.pts  # which AVI lacks
            stamp = max(self._last + step, 0) if given is None else round(given * ticks)
            new.pts = self._last = max(stamp, self._last + 1)
            new.time_base, new.duration = coder.time_base, round(frame.duration * ticks) or step
            self._file.mux(self._stream.encode(new))

    def finish(self) -> None:
        with _naming("write", self._path):
            self._file.mux(self._stream.encode())
            self._file.close()

    def abandon(self) -> None:
        with suppress(av.FFmpegError):
            self._file.close()
