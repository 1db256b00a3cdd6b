"""A video's frames from any one on, by the numbers that reading from the start gives them."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from typing import Any

import av

from .clock import in_order
from .ffmpeg import demuxer_of, naming, tag
from .reading import Video

# Only these have an index, and a time of showing for each frame.
_INDEXED = "mov", "matroska"


class Index:
    """Without one in the file, frames are reached by decoding all before them.

    Making it uses up the video that it is given.
    """

    def __init__(self, video: Video) -> None:
        self._stamps, self._keys = list[int](), list[int]()
        has_alpha = tag(video.stream.metadata, "alpha_mode") == "1"  # it needs another decoder
        if demuxer_of(video.file) in _INDEXED and not has_alpha and video.first.pts is not None:
            self._read(video)
        self.count = len(self._stamps) or sum(1 for _ in video.frames())

    def _read(self, video: Video) -> None:
        with naming("read", video.path, "it is truncated or damaged"), video.opened() as file:
            packets = (it for it in file.demux(file.streams[video.stream.index]) if it.size)
            listed = [(it.pts, it.is_keyframe, it.is_discard) for it in packets]
        if len({stamp for stamp, _, _ in listed} - {None}) == len(listed):
            start = video.first.pts
            self._stamps = sorted(at for at, _, hidden in listed if at >= start and not hidden)
            self._keys = sorted(at for at, is_key, _ in listed if is_key)

    def _key_before(self, number: int) -> int | None:
        place = bisect_right(self._keys, self._stamps[number]) if self._stamps else 0
        return self._keys[place - 1] if place else None

    def is_on_the_way(self, number: int, *, to: int) -> bool:
        """Whether decoding on from one frame reaches the other as soon as a jump would."""
        return number <= to and self._key_before(number) == self._key_before(to)

    def _decoded(self, video: Video) -> Iterator[Any]:
        video.stream.codec_context.thread_type = "AUTO"
        for packet in video.file.demux(video.stream):
            with suppress(av.InvalidDataError):
                yield from packet.decode()

    def _after_a_jump(self, video: Video, number: int, key: int) -> Iterator[Any]:
        """Nothing, if the jump does not lead to that frame."""
        wanted, has_begun = self._stamps[number], False
        with naming("read", video.path, "it is truncated or damaged"):
            video.file.seek(key, stream=video.stream)
            for frame in in_order(self._decoded(video), 1, video.stream.codec_context):
                if has_begun := has_begun or frame.pts == wanted:
                    yield video.planes.planar(frame)
                elif frame.pts > wanted:
                    return

    def frames(self, video: Video, first: int) -> Iterator[Any]:
        """As `Video.frames` gives them. The video must not have been read from."""
        if (key := self._key_before(first)) is None:
            yield from islice(video.frames(), first, None)
            return
        frames = self._after_a_jump(video, first, key)
        if (frame := next(frames, None)) is not None:
            yield frame
            yield from frames
            return
        with closing(Video(video.path)) as whole:
            yield from islice(whole.frames(), first, None)
