"""The streams beside the video: sound, subtitles, data, attachments and cover pictures."""

import io
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

import av

from ..metadata.ledger import label
from .clock import Clock
from .ffmpeg import MATROSKA, REFUSALS, codec_of, exact, is_cover, open_input, tag
from .reading import Video

Way = Literal["copied", "as PCM", "attached"]

# A track is tried with up to _TRIED packets, if they are among the first _SEARCHED of the file.
_TRIED, _SEARCHED = 4, 400
# Sound that an edit list hides is dropped, but for this many seconds that the decoder needs.
_PRE_ROLL = 0.1
_PCM = {"u8": "pcm_s16le", "s16": "pcm_s16le", "s32": "pcm_s32le"}  # others become floats
_COVERS = {"mjpeg": ("jpg", "image/jpeg"), "png": ("png", "image/png")}


def name_of(stream: Any) -> str:
    """For a warning. Tracks are counted from 1 within their kind."""
    if is_cover(stream):
        return "the cover picture"
    if stream.type == "attachment":
        return f"the attachment '{label(tag(stream.metadata, 'filename').encode())}'"
    same = [it.index for it in stream.container.streams if it.type == stream.type]
    kind = {"audio": "sound", "unknown": "data"}.get(stream.type, stream.type)
    title = label((tag(stream.metadata, "title") or tag(stream.metadata, "handler_name")).encode())
    about = codec_of(stream) or ("no decoder" if stream.type == "audio" else title)
    return f"{kind} track {same.index(stream.index) + 1}" + f" ({about})" * bool(about)


def _is_of_storage(stream: Any) -> bool:
    """Whether it only holds an index, or the timecode or the chapters, which the muxer is given."""
    if stream.type != "data":
        return False
    if stream.name == "dvd_nav_packet":  # an index of the disc
        return True
    if stream.name is None:
        return bool(tag(stream.metadata, "timecode")) and stream.frames <= 1
    return 0 < len(stream.container.chapters()) in (stream.frames, stream.frames - 1)


def beside(video: Video) -> list[Any]:
    """The other streams, each of which is to be carried or named."""
    others = (stream for stream in video.file.streams if stream.index != video.stream.index)
    return [stream for stream in others if not _is_of_storage(stream)]


def _cover_data(video: Video, stream: Any) -> bytes:
    with video.opened() as file:
        return bytes(next(file.demux(file.streams[stream.index])))


@dataclass
class Track:
    """One stream of the input, and how it gets into an output."""

    video: Video
    index: int
    way: Way
    _stream: Any = None
    _last_dts: int | None = None

    def add_to(self, file: Any) -> Any:
        old = self.video.file.streams[self.index]
        if self.way == "attached":
            suffix, kind = _COVERS.get(codec_of(old), ("bin", "application/octet-stream"))
            data = _cover_data(self.video, old) if is_cover(old) else old.data
            name = tag(old.metadata, "filename") or f"cover.{suffix}"
            return file.add_attachment(name, tag(old.metadata, "mimetype") or kind, data)
        if self.way == "copied":
            self._stream = file.add_stream_from_template(old, opaque=True)
        else:
            sound = old.codec_context
            codec = _PCM.get(sound.format.packed.name if sound.format else "", "pcm_f32le")
            if codec == "pcm_s32le" and codec_of(old) in ("pcm_bluray", "pcm_dvd", "s302m"):
                codec = "pcm_s24le"  # these have no more bits
            self._stream = file.add_stream(codec, sound.sample_rate)
            self._stream.codec_context.layout = sound.layout
        self._stream.disposition = old.disposition
        return self._stream

    def _mux(self, packet: Any) -> None:
        """With a timestamp that is later than the last, which muxers insist on."""
        file, scale = (
            self._stream.container,
            exact(packet.time_base) / exact(self._stream.time_base),
        )
        dts = packet.pts if packet.dts is None else packet.dts
        if dts is not None:
            pts, dts = (
                round(it * scale) for it in (dts if packet.pts is None else packet.pts, dts)
            )
            if self._last_dts is not None:
                dts = max(dts, self._last_dts + (file.format.name not in MATROSKA))
            packet.pts, packet.dts, self._last_dts = max(pts, dts), dts, dts
        packet.duration = round((packet.duration or 0) * scale)
        packet.stream, packet.time_base = self._stream, self._stream.time_base
        file.mux(packet)

    def write(self, packet: Any) -> None:
        """For each of the input's packets, with the empty one that ends them."""
        if self.way == "as PCM":
            for frame in [*packet.decode(), *[None] * (not packet.size)]:
                for new in self._stream.encode(frame):
                    self._mux(new)
        elif self.way == "copied" and packet.size:
            is_early = packet.pts is not None and packet.pts * packet.time_base < -_PRE_ROLL
            if not (packet.is_discard and is_early):
                self._mux(packet)


def _works(video: Video, index: int, way: Way, kind: str) -> bool:
    """Write the start of the track alone into memory, and read it back."""
    track, buffer, count = Track(video, index, way), io.BytesIO(), 0
    try:
        with video.opened() as source, av.open(buffer, "w", kind) as file:
            clock, codec = Clock(source), codec_of(track.add_to(file))
            file.start_encoding()
            packets = (it for it in islice(source.demux(), _SEARCHED) if it.stream.index == index)
            for packet in islice(packets, _TRIED):
                clock.set(packet)
                count += bool(packet.size and not packet.is_discard)
                track.write(packet)
        if count:
            with open_input(buffer.getvalue()) as file:
                return [codec_of(stream) for stream in file.streams] == [codec]
    except REFUSALS:
        return False
    return True


def way_for(video: Video, stream: Any, kind: str) -> Way | None:
    """How a container of that kind can hold the stream, if it can."""
    if is_cover(stream) or stream.type == "attachment":
        if kind == "mp4" and codec_of(stream) in _COVERS:
            return "copied"
        return "attached" if kind == "matroska" else None
    is_known = stream.name if stream.type == "data" else codec_of(stream)
    if stream.type == "video" or not is_known:  # a second video would still show what was removed
        return None
    ways: list[Way] = ["copied"]
    if stream.type == "audio" and kind not in ("mp4", "webm"):  # few players take PCM in an MP4
        ways.append("as PCM")
    return next((way for way in ways if _works(video, stream.index, way, kind)), None)
