"""Photoshop's image resources, and the IPTC records that are one of them."""

import struct

from . import xmp
from .ledger import ICC, PREVIEW, THUMBNAIL, Item, Metadata, holds_picture

IPTC = Item[bytes]("IPTC")
_SETTINGS = Item[bytes]("Photoshop's settings")
_PATHS = Item[bytes]("Photoshop's paths", tied=True)

SIGNATURE = b"8BIM"
_IPTC, _ICC, _XMP, _IPTC_DIGEST = 1028, 1039, 1060, 1061
_THUMBNAILS, _EXIF, _PATH_RESOURCES = (1033, 1036), (1058, 1059), range(2000, 3000)
_PREVIEW_RECORDS = (2, 200), (2, 201), (2, 202), (8, 10)


def read_iptc(metadata: Metadata, data: bytes) -> None:
    at, kept = 0, []
    with metadata.reading(f"a part of {IPTC.name}"):
        while data[at : at + 1] == b"\x1c":
            record, number, size = struct.unpack_from(">BBH", data, at + 1)
            start = at + 5
            if size >= 2**15:  # the size of the size
                start += size - 2**15
                size = int.from_bytes(data[at + 5 : start], "big")
            if start + size > len(data):
                break
            if (record, number) in _PREVIEW_RECORDS:
                metadata.had_thumbnail()
            elif holds_picture(data[start : start + size]):
                metadata.lose(PREVIEW)
            else:
                kept.append(data[at : start + size])
            at = start + size
        if data[at:].strip(b"\0"):
            raise ValueError("not a record")
    metadata.put(IPTC, b"".join(kept))


def _resource(number: int, contents: bytes, name: bytes = b"\0\0") -> bytes:
    sized = struct.pack(">I", len(contents)) + contents + bytes(len(contents) % 2)
    return SIGNATURE + struct.pack(">H", number) + name + sized


def _is_current(digest: bytes, iptc: bytes | None) -> bool:
    """A current digest says no more than none does, and padding the records would spoil it."""
    from hashlib import md5  # few files need it

    padded = ((iptc or b"") + bytes(count) for count in range(4))
    return not iptc or any(md5(data, usedforsecurity=False).digest() == digest for data in padded)


def read_resources(metadata: Metadata, data: bytes) -> None:
    at, settings, paths = 0, dict[int, bytes](), dict[int, bytes]()
    with metadata.reading(_SETTINGS.name):
        while data.startswith(SIGNATURE, at):
            number, length = struct.unpack_from(">HB", data, at + 4)
            name = data[at + 6 : at + 8 + length // 2 * 2]
            start = at + 10 + len(name)
            (size,) = struct.unpack_from(">I", data, start - 4)
            if len(contents := data[start : start + size]) < size:
                break
            at = start + size + size % 2
            if number == _IPTC:
                read_iptc(metadata, contents)
            elif number == _XMP:
                xmp.read(metadata, contents)
            elif number == _ICC:
                metadata.put(ICC, contents)
            elif number in _THUMBNAILS:
                metadata.had_thumbnail()
            elif number in _EXIF:
                metadata.lose("Photoshop's copy of EXIF")
            elif holds_picture(contents):
                metadata.lose(PREVIEW)
            else:
                kept = paths if number in _PATH_RESOURCES else settings
                kept[number] = _resource(number, contents, name)
        if data[at:].strip(b"\0"):
            raise ValueError("not a resource")
    if _IPTC_DIGEST in settings and _is_current(settings[_IPTC_DIGEST][-16:], metadata.get(IPTC)):
        del settings[_IPTC_DIGEST]
    metadata.put(_SETTINGS, b"".join(settings.values()))
    metadata.put(_PATHS, b"".join(paths.values()))


def take_resources(metadata: Metadata) -> bytes:
    """With IPTC and the thumbnail among them, unless those have been taken."""
    iptc = metadata.take(IPTC)
    others = (metadata.take(_SETTINGS) or b"") + (metadata.take(_PATHS) or b"")
    if thumbnail := metadata.take(THUMBNAIL):
        jpeg, width, height = thumbnail
        row = (3 * width + 3) // 4 * 4
        lead = struct.pack(">6I2H", 1, width, height, row, row * height, len(jpeg), 24, 1)
        others += _resource(_THUMBNAILS[1], lead + jpeg)
    return (_resource(_IPTC, iptc) if iptc else b"") + others
