"""What PyAV cannot put into an MP4 or QuickTime file (ISO/IEC 14496-12), added to the file itself.

FFmpeg writes either the tags that the format has boxes for, where players look, or tags of any
name, where phones put theirs. A file may need both. PyAV cannot describe a picture's light levels,
crop or projection to it either.
"""

import os
import struct
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from .ffmpeg import tag

# The boxes that hold others, with the number of bytes that come before those.
_PARENTS = dict.fromkeys((b"moov", b"trak", b"mdia", b"minf", b"stbl", b"udta", b"ilst"), 0)
_PARENTS |= {b"meta": 4, b"stsd": 8}
_SAMPLE_ENTRY_BYTES = 78
# These say how the pictures are to be shown, whatever their codec.
_OF_DISPLAY = b"clap", b"st3d", b"sv3d", b"amve"
# Both kinds of file have a box for each of these tags, so any can make room in the header.
_SPARE_TAGS = "keywords", "genre", "album", "copyright", "artist", "comment"
_FILLER = "room for more boxes "
# An input's header is not looked into if it has more bytes than this.
_MOST_BYTES = 2**28
_UTF8, _UNDETERMINED = 1, 0x55C4  # a type of value, and a language


@dataclass
class _Box:
    name: bytes
    lead: bytes = b""  # all of its contents, unless it has children
    children: list["_Box"] = field(default_factory=list)
    tail: bytes = b""

    def open(self, lead: int) -> "_Box":
        """Parse the children, which follow so many bytes."""
        data, at = self.lead, lead
        while 8 <= (size := int.from_bytes(data[at : at + 4], "big")) <= len(data) - at:
            child = _Box(data[at + 4 : at + 8], data[at + 8 : at + size])
            self.children.append(
                child.open(_PARENTS[child.name]) if child.name in _PARENTS else child
            )
            at += size
        self.lead, self.tail = data[:lead], data[at:]
        return self

    def find(self, name: bytes, *inner: bytes) -> Iterator["_Box"]:
        for child in self.children:
            if child.name == name:
                yield from child.find(*inner) if inner else [child]

    def remove(self, text: bytes) -> None:
        """The boxes that hold the text, at any depth."""
        self.children = [child for child in self.children if text not in child.lead]
        for child in self.children:
            child.remove(text)

    def __bytes__(self) -> bytes:
        contents = b"".join([self.lead, *map(bytes, self.children), self.tail])
        return struct.pack(">I4s", len(contents) + 8, self.name) + contents


def _header(file: BinaryIO) -> tuple[int, _Box]:
    """Where the movie's box starts, and the box."""
    while True:
        start = file.tell()
        size, name = struct.unpack(">I4s", file.read(8))
        size = struct.unpack(">Q", file.read(8))[0] if size == 1 else size
        if size < file.tell() - start or (name == b"moov" and size > _MOST_BYTES):
            raise ValueError("it has no header that can be read")
        if name == b"moov":
            return start, _Box(name, file.read(start + size - file.tell())).open(0)
        file.seek(start + size, os.SEEK_SET)


def _video_entry(movie: _Box) -> _Box:
    tracks = movie.find(b"trak", b"mdia")
    media = next(it for it in tracks if next(it.find(b"hdlr")).lead[8:12] == b"vide")
    return next(media.find(b"minf", b"stbl", b"stsd")).children[0].open(_SAMPLE_ENTRY_BYTES)


def display_boxes(path: Path) -> dict[bytes, bytes]:
    """An input's crop, projection, stereo layout and viewing environment."""
    faults = ValueError, IndexError, OverflowError, RuntimeError, StopIteration, struct.error
    with path.open("rb") as file, suppress(*faults):
        boxes = _video_entry(_header(file)[1]).children
        return {box.name: box.lead for box in boxes if box.name in _OF_DISPLAY}
    return {}


def is_cropped(path: Path, width: int, height: int) -> bool:
    """Whether the clean aperture is smaller than the frames. It may also be a whole frame."""
    box = display_boxes(path).get(b"clap", b"")
    across, per_across, down, per_down = struct.unpack_from(">4I", box.ljust(16, b"\0"))
    return bool(across < width * per_across or down < height * per_down)


def _keyed(tags: Mapping[str, str]) -> _Box:
    """QuickTime's box for tags of any name."""
    keys = [_Box(b"mdta", name.encode()) for name in tags]
    values = [
        _Box(
            struct.pack(">I", number),
            children=[_Box(b"data", struct.pack(">II", _UTF8, 0) + text.encode())],
        )
        for number, text in enumerate(tags.values(), 1)
    ]
    handler = _Box(b"hdlr", bytes(8) + b"mdta" + bytes(14))
    table = _Box(b"keys", struct.pack(">II", 0, len(keys)), keys)
    return _Box(b"meta", children=[handler, table, _Box(b"ilst", children=values)])


class Amendment:
    """Give the muxer `tags`, and call `apply` on the finished file."""

    def __init__(
        self, tags: Mapping[str, str], known: set[str], boxes: Mapping[bytes, bytes]
    ) -> None:
        """`known` are the lower-case tags that the muxer writes, and `boxes` describe the video."""
        names = {name.lower() for name in tags}
        spare = next((name for name in _SPARE_TAGS if name not in names), _SPARE_TAGS[0])
        known = known - {spare}
        self.tags = {name: text for name, text in tags.items() if name.lower() in known}
        others = {name: text for name, text in tags.items() if name not in self.tags}
        self._for_video = [_Box(*box) for box in boxes.items()]
        self._for_movie = [_keyed(others)] if others else []
        # Phones and galleries know only QuickTime's box for a place, and FFmpeg's MP4 has 3GPP's.
        place = tag(tags, "location").encode()
        self._place = (
            _Box(b"\xa9xyz", struct.pack(">HH", len(place) % 2**16, _UNDETERMINED) + place)
            if place
            else None
        )
        boxes_to_add = [*self._for_video, *self._for_movie, *filter(None, [self._place])]
        self._room = sum(len(bytes(box)) for box in boxes_to_add)
        if self._room:
            self.tags[spare] = _FILLER * (2 + self._room // len(_FILLER))

    def apply(self, path: Path) -> None:
        """The header keeps its size, so nothing else in the file moves."""
        if not self._room:
            return
        with path.open("rb+") as file:
            start, movie = _header(file)
            end = file.tell()
            movie.remove(2 * _FILLER.encode())
            entry, user_data = _video_entry(movie), next(movie.find(b"udta"))
            # The input's boxes replace FFmpeg's own, which deny that raw video is cropped.
            ours = {box.name for box in self._for_video}
            entry.children = [it for it in entry.children if it.name not in ours] + self._for_video
            if self._place and not any(user_data.find(self._place.name)):
                user_data.children.append(self._place)
            movie.children += self._for_movie
            header = bytes(movie)
            file.seek(start)
            file.write(header + bytes(_Box(b"free", bytes(end - start - len(header) - 8))))
