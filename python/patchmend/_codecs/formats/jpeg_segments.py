"""A JPEG file taken apart. It needs no NumPy, so that it can run while that is imported."""

import io
import re
import struct
from typing import NamedTuple

from PIL.JpegImagePlugin import JpegImageFile

APP0, APP14, COMMENT = 0xE0, 0xEE, 0xFE
STRAY = 0  # in place of a marker, for bytes between segments
_END, _SCAN = 0xD9, 0xDA
_WITHOUT_CONTENTS = 0x01, 0xD8
_MARKER = re.compile(rb"\xff[^\0\xff\xd0-\xd7]")


class Parts(NamedTuple):
    image: JpegImageFile  # without metadata, and not yet loaded
    segments: list[tuple[int, bytes]]  # the marker and the contents of each that has metadata
    trailer: bytes  # what follows the picture


def segment(marker: int, contents: bytes) -> bytes:
    return struct.pack(">BBH", 0xFF, marker, len(contents) + 2) + contents


def jfif(unit: int = 0, x: int = 1, y: int = 1) -> bytes:
    return segment(APP0, b"JFIF\0\1\1" + struct.pack(">BHH2x", unit, x, y))


def split(data: bytes) -> Parts:
    view = memoryview(data)
    bare: list[bytes | memoryview] = []
    segments, at, copied, end = [], 2, 0, len(data)
    marker = None
    while found := _MARKER.search(data, at):
        if marker != _SCAN and found.start() > at:
            bare.append(view[copied:at])
            segments.append((STRAY, data[at : found.start()].strip(b"\xff")))
            copied = found.start()
        marker, at = data[found.end() - 1], found.end()
        if marker == _END:
            end = at
            break
        if marker not in _WITHOUT_CONTENTS:
            at += max(int.from_bytes(data[at : at + 2], "big"), 2)
        if APP0 <= marker < APP0 + 16 or marker == COMMENT:
            contents = data[found.end() + 2 : at]
            if marker == APP14 and contents.startswith(b"Adobe") and len(contents) >= 12:
                continue  # it says how the colours are coded, and so does the presence of JFIF
            bare += [view[copied : found.start()]]
            bare += [jfif()] * (marker == APP0 and contents.startswith(b"JFIF\0"))
            segments.append((marker, contents))
            copied = at
    return Parts(
        JpegImageFile(io.BytesIO(b"".join([*bare, view[copied:end]]))), segments, data[end:]
    )
