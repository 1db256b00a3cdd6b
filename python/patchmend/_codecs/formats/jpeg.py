"""JPEG."""

import io
import struct
from collections import defaultdict
from contextlib import suppress
from typing import BinaryIO

import numpy as np
from PIL import Image, JpegImagePlugin

from .. import ahead, pillow
from ..geometry import upright
from ..metadata import colour, exif, ifd, ledger, photoshop, xmp
from ..metadata.ledger import COMMENTS, ICC, RESOLUTION, Metadata
from ..picture import Array, Picture
from . import LOSSY_QUALITY, Check
from .jpeg_segments import APP0, COMMENT, STRAY, jfif, segment

_ROOM = 65533  # bytes in a segment
# Each kind of segment, by its marker and its first bytes.
_JFIF, _EXIF, _XMP = (APP0, b"JFIF\0"), (0xE1, b"Exif\0"), (0xE1, b"http://ns.adobe.com/xap/1.0/\0")
_MORE_XMP = 0xE1, b"http://ns.adobe.com/xmp/extension/\0"
_ICC, _PHOTOSHOP = (0xE2, b"ICC_PROFILE\0"), (0xED, b"Photoshop 3.0\0")
_COMMENT, _MPF, _JFXX = (COMMENT, b""), (0xE2, b"MPF\0"), (APP0, b"JFXX")
_NOT_KEPT = {
    (0xE2, b"urn:iso:std:iso:ts:21496"): ledger.GAIN_MAP,
    (0xE2, b"FPXR"): ledger.PREVIEW,
    (0xEB, b"JP"): ledger.CREDENTIALS,
}
_KINDS = _JFIF, _EXIF, _XMP, _MORE_XMP, _ICC, _PHOTOSHOP, _COMMENT, _MPF, _JFXX, *_NOT_KEPT
_MPF_ENTRIES, _MPF_THUMBNAILS = 0xB002, range(0x10001, 0x10006)  # a tag, and kinds of picture
_GAIN_MAP_MARKS = b"hdr-gain-map", b"HDRGainMap", b"hdrgainmap", b"iso:ts:21496"


def _later_pictures(index: bytes) -> list[tuple[int, int]]:
    """The kind and the size of each, from an index of the Multi-Picture Format."""
    with suppress(ValueError, KeyError, struct.error):
        reader = ifd.Reader(io.BytesIO(index))
        entries = reader.directory(reader.first)[_MPF_ENTRIES].data
        found = struct.iter_unpack(reader.order + "II8x", entries)
        return [(flags % 2**24, size) for flags, size in found][1:]
    return [(0, 0)]


def _enter_trailer(metadata: Metadata, trailer: bytes, indices: list[bytes]) -> None:
    """Many cameras put a large thumbnail there."""
    later = [picture for index in indices for picture in _later_pictures(index)]
    previews = [size for kind, size in later if kind in _MPF_THUMBNAILS]
    if previews:
        metadata.had_thumbnail()
    if previews and len(previews) == len(later):
        trailer = trailer[max(trailer.find(b"\xff\xd8"), 0) + sum(previews) :]
    names = []
    if any(mark in trailer for mark in _GAIN_MAP_MARKS):
        names.append(ledger.GAIN_MAP)
    elif len(previews) < len(later) or ledger.holds_picture(trailer[:4096]):
        names.append(ledger.SECOND_PICTURE)
    names += [ledger.VIDEO] * (b"ftyp" in trailer and b"moov" in trailer)
    for name in names or ["data after the picture"] * bool(trailer.strip(b"\0\xff\r\n ")):
        metadata.lose(name)


def _enter_profile(metadata: Metadata, parts: list[bytes]) -> None:
    """Each part starts with its number and their count."""
    with metadata.reading(ICC.name):
        parts = sorted(set(parts))
        if len(parts) > 1 and len({part[0] for part in parts}) < len(parts):
            raise ValueError("two parts have one number")
        if len(parts) < parts[0][1]:
            raise ValueError("a part is missing")
        metadata.put(ICC, b"".join(part[2:] for part in parts))


def _enter_exif(metadata: Metadata, parts: list[bytes]) -> None:
    """A block that is too long for one segment goes on in the next."""
    blocks: list[list[bytes]] = []
    for part in parts:
        if not blocks or part.startswith((b"II*\0", b"MM\0*"), 1):
            blocks.append([])
        blocks[-1].append(part[1:])
    for block in blocks:
        exif.read(metadata, b"".join(block))


def _enter(metadata: Metadata, segments: list[tuple[int, bytes]], trailer: bytes) -> None:
    found: dict[tuple[int, bytes], list[bytes]] = defaultdict(list)
    for marker, contents in segments:
        kind = next((k for k in _KINDS if k[0] == marker and contents.startswith(k[1])), None)
        if kind in _NOT_KEPT:
            metadata.lose(_NOT_KEPT[kind])
        elif kind:
            found[kind].append(contents[len(kind[1]) :])
        elif contents.strip(b"\0"):
            metadata.lose("stray bytes" if marker == STRAY else ledger.private(contents))
    for header in found[_JFIF]:
        unit, x, y, thumbnail = struct.unpack(">2xBHHH", header[:9].ljust(9, b"\0"))
        if unit or x != y:
            metadata.set_resolution(x, y, unit + 1)
        if thumbnail:
            metadata.had_thumbnail()
    _enter_exif(metadata, found[_EXIF])
    if found[_ICC]:
        _enter_profile(metadata, found[_ICC])
    for packet in found[_XMP]:
        xmp.read(metadata, packet)
    if found[_MORE_XMP]:
        metadata.lose("extended XMP")
    photoshop.read_resources(metadata, b"".join(found[_PHOTOSHOP]))
    for text in found[_COMMENT]:
        metadata.add_comment(text)
    if found[_JFXX]:
        metadata.had_thumbnail()
    _enter_trailer(metadata, trailer, found[_MPF][:1])


def read(file: BinaryIO, check: Check) -> Picture:
    image, segments, trailer = ahead.open_jpeg(file)
    check(*image.size, 1)
    picture = pillow.to_picture(image)
    picture.jpeg = {
        "qtables": image.quantization,
        "subsampling": JpegImagePlugin.get_sampling(image),
        "progressive": bool(image.info.get("progressive")),
    }
    _enter(picture.metadata, segments, trailer)
    return upright(picture)


def _padded_rgb(pixels: Array) -> Image.Image:
    """8-bit colour with a fourth byte that means nothing. Pillow uses that where it lies."""
    flat, count = np.ascontiguousarray(pixels).ravel(), pixels.size // 3
    words = np.empty(count, np.uint32)
    words[:-1] = np.ndarray(count - 1, np.uint32, flat, strides=(3,))
    words[-1:].view(np.uint8)[:3] = flat[-3:]
    return Image.frombuffer("RGBX", pixels.shape[1::-1], words, "raw", "RGBX", 0, 1)


def _pieces(data: bytes, size: int) -> list[bytes]:
    return [data[at : at + size] for at in range(0, len(data), size)]


def _take_jfif(metadata: Metadata) -> bytes:
    if not (resolution := metadata.get(RESOLUTION)):
        return b""
    x, y, unit = resolution
    if unit == 3 and (x % 1 or y % 1):  # whole dots an inch are finer
        x, y, unit = x * 2.54, y * 2.54, 2
    if not 1 <= min(x, y) <= max(x, y) <= 65535:
        return b""
    metadata.take(RESOLUTION)
    return jfif(unit - 1, round(x), round(y))


def _take_segments(picture: Picture) -> list[bytes]:
    metadata = picture.metadata
    block = exif.take_block(metadata, picture.pixels.shape, _ROOM - len(exif.PREFIX))
    packet = xmp.take(metadata, _ROOM - len(_XMP[1]))
    profile = _pieces(colour.take_profile(metadata, "JPEG", picture.model), _ROOM - 14)
    if len(profile) > 255:
        metadata.lose(f"{ICC.name} (too long)")
        profile = []
    resources = _pieces(photoshop.take_resources(metadata), _ROOM - len(_PHOTOSHOP[1]))
    parts = [
        (_EXIF, block and b"\0" + block),
        (_XMP, packet),
        *((_ICC, bytes([n, len(profile)]) + piece) for n, piece in enumerate(profile, 1)),
        *((_PHOTOSHOP, piece) for piece in resources),
        *((_COMMENT, p) for text in metadata.take(COMMENTS) or () for p in _pieces(text, _ROOM)),
    ]
    return [segment(marker, lead + contents) for (marker, lead), contents in parts if contents]


def encode(picture: Picture, threads: int) -> bytes:
    image = _padded_rgb(picture.pixels) if picture.model == "rgb" else pillow.from_picture(picture)
    options = picture.jpeg or {"quality": LOSSY_QUALITY, "subsampling": 0}
    data = pillow.encoded(image, "JPEG", **options)
    own = jfif() if data.startswith(jfif(), 2) else b""
    exif.complete_for_jpeg(picture.metadata)
    header = _take_jfif(picture.metadata) or own
    return b"".join([data[:2], header, *_take_segments(picture), memoryview(data)[2 + len(own) :]])
