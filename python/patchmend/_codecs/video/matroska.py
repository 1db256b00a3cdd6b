"""What FFmpeg's libraries do not offer for Matroska and WebM (RFC 9559), done on the file itself.

They skip a damaged stretch without a word. PyAV does not show a track's crop, and cannot give them
its pixel aspect or its light levels.
"""

import io
import os
import struct
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import BinaryIO

from .light import LightLevels

Element = tuple[int, bytes]  # its id and its contents

_SEGMENT, _CLUSTER, _TRACKS, _TRACK, _VOID, _CRC = (
    0x18538067,
    0x1F43B675,
    0x1654AE6B,
    0xAE,
    0xEC,
    0xBF,
)
_IN_CLUSTER = 0xE7, 0x5854, 0xA7, 0xAB, 0xA3, 0xA0, 0xAF, _VOID, _CRC
# The file's header, and a segment's index, facts, cues, attachments, chapters, tags and signature.
_BESIDE_CLUSTERS = {0x1A45DFA3, 0x114D9B74, 0x1549A966, 0x1C53BB6B, 0x1941A469, 0x1043A770}
_BESIDE_CLUSTERS |= {0x1254C367, 0x1B538667, _TRACKS}
_NAME, _VIDEO, _COLOUR, _MASTERING, _FIRST_CHROMATICITY = 0x536E, 0xE0, 0x55B0, 0x55D0, 0x55D1
_DISPLAY = 0x54B0, 0x54BA, 0x54B2  # its width, its height and their unit
_PIXELS, _RATIO = 0, 3  # such units
_CROPS = 0x54AA, 0x54BB, 0x54CC, 0x54DD  # the pixels to hide at each side
_LUMINANCES, _CONTENT_LIGHT = (0x55D9, 0x55DA), (0x55BC, 0x55BD)

# Added to the video track's title, this makes the muxer leave room for what `amend` writes.
ROOM = " " * 512


def _number(file: BinaryIO) -> tuple[int, int]:
    """One of variable length, with the bit that marks the length, and that bit."""
    first = file.read(1)
    length = 9 - first[0].bit_length() if first else 1
    if length > 8:
        raise ValueError("no number starts so")
    if len(data := first + file.read(length - 1)) < length:
        raise EOFError
    return int.from_bytes(data, "big"), 1 << 7 * length


def _head(file: BinaryIO) -> tuple[int, int | None]:
    """An element's id, and its size unless that was not known when it was written."""
    (name, _), (size, mark) = _number(file), _number(file)
    return name, None if size == 2 * mark - 1 else size - mark


def _walk(file: BinaryIO, length: int) -> Iterator[tuple[int, int, int]]:
    """The id, the start and the size of each element of the segment and of its clusters."""
    end = length
    while (start := file.tell()) < end:
        name, size = _head(file)
        if name == _SEGMENT and size is not None:
            end = file.tell() + size
        if name in (_SEGMENT, _CLUSTER):
            continue
        if size is None or (name not in _BESIDE_CLUSTERS and name not in _IN_CLUSTER):
            raise ValueError("no such element can stand here")
        if (following := file.tell() + size) > length:
            if name in _IN_CLUSTER:
                raise EOFError
            return  # only the index or the tags are cut short
        yield name, start, size
        file.seek(following)


def structural_fault(path: Path) -> str:
    """Empty if each block lies where the one before it ends."""
    with path.open("rb") as file:
        length = os.fstat(file.fileno()).st_size
        try:
            for _ in _walk(file, length):
                pass
        except EOFError:
            return "it is truncated"
        except ValueError:
            return f"it is damaged at byte {file.tell():,} of {length:,}, where frames are lost"
    return ""


def _children(contents: bytes) -> list[Element]:
    file, found = io.BytesIO(contents), []
    while file.tell() < len(contents):
        name, size = _head(file)
        found.append((name, file.read(size)))
    return found


def _tracks(file: BinaryIO) -> tuple[int, list[bytes]]:
    """Where their list starts, and the contents of each. The file is left at the list's end."""
    for name, start, length in _walk(file, os.fstat(file.fileno()).st_size):
        if name == _TRACKS:
            return start, [it for kind, it in _children(file.read(length)) if kind == _TRACK]
    raise ValueError("it has no tracks")


def is_cropped(path: Path) -> bool:
    """Whether a player is told to hide the edges of a video track."""
    with path.open("rb") as file, suppress(EOFError, OverflowError, ValueError):
        videos = (dict(_children(track)).get(_VIDEO, b"") for track in _tracks(file)[1])
        stated = (element for video in videos for element in _children(video))
        return any(name in _CROPS and any(value) for name, value in stated)
    return False


def _joined(elements: list[Element]) -> bytes:
    parts = []
    for name, contents in elements:
        head = name.to_bytes((name.bit_length() + 7) // 8, "big")
        width = 1 if len(contents) < 127 else 8
        parts += [head, (len(contents) | 1 << 7 * width).to_bytes(width, "big"), contents]
    return b"".join(parts)


def _with(contents: bytes, new: dict[int, bytes]) -> bytes:
    """A new element replaces the old one of its id, and an empty one removes it."""
    kept = [element for element in _children(contents) if element[0] not in new]
    return _joined(kept + [element for element in new.items() if element[1]])


def _whole(values: dict[int, int]) -> dict[int, bytes]:
    return {name: value.to_bytes(4, "big") for name, value in values.items()}


def _display(width: int, height: int, aspect: Fraction, is_webm: bool) -> dict[int, bytes]:
    """WebM knows only sizes in pixels."""
    ratio = (width * aspect / height).limit_denominator(2**16)
    values = ratio.numerator, ratio.denominator, _RATIO
    if is_webm or (width * aspect).denominator == 1:
        values = round(width * aspect), height, _PIXELS
    return _whole(dict(zip(_DISPLAY, values, strict=True)))


def _light(light: LightLevels) -> dict[int, bytes]:
    display = [*enumerate(light.chromaticities, _FIRST_CHROMATICITY)]
    display += zip(_LUMINANCES, light.luminances, strict=False)
    mastering = _joined([(name, struct.pack(">d", value)) for name, value in display])
    return _whole(dict(zip(_CONTENT_LIGHT, light.content, strict=False))) | {_MASTERING: mastering}


def amend(
    path: Path, size: tuple[int, int], aspect: Fraction, light: LightLevels, is_webm: bool
) -> None:
    """Rewrite the tracks of a finished file in place. Its video's title must end in `ROOM`."""

    def amended(track: bytes) -> bytes:
        if _VIDEO not in (own := dict(_children(track))):
            return track
        new = _display(*size, aspect, is_webm) if aspect != 1 else {}
        new[_COLOUR] = _with(dict(_children(own[_VIDEO])).get(_COLOUR, b""), _light(light))
        return _with(track, {_NAME: own[_NAME][: -len(ROOM)], _VIDEO: _with(own[_VIDEO], new)})

    with path.open("rb+") as file:
        start, old = _tracks(file)
        tracks = [(_TRACK, amended(track)) for track in old]
        new, end = _joined([(_TRACKS, _joined(tracks))]), file.tell()
        rest = end - start - len(new) - 9  # after a void's own id and size
        file.seek(start)
        file.write(new + bytes([_VOID, 1]) + rest.to_bytes(7, "big") + bytes(rest))
