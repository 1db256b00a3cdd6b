"""PNG, with what Pillow leaves out: 16-bit colour, colour keys, and threads."""

import io
import struct
import zlib
from typing import BinaryIO

import numpy as np
from PIL.PngImagePlugin import PngImageFile

from .. import pillow
from ..geometry import upright
from ..metadata.ledger import Metadata
from ..picture import Array, Picture
from ..threads import threaded_map
from . import Check, codec, png_chunks
from .png_chunks import OF_PIXELS, SIGNATURE, Chunk, pack

_GREY, _RGB, _PALETTE, _GREY_ALPHA, _RGBA = 0, 2, 3, 4, 6  # colour types
_COLOUR_TYPES = {1: _GREY, 2: _GREY_ALPHA, 3: _RGB, 4: _RGBA}  # by channels
_STORAGE = slice(24, 26)  # where a file has its depth and its colour type
_UP = 2  # the filter that subtracts the row above
_BYTES_AT_ONCE = 2**20


def _split(data: bytes, metadata: Metadata) -> tuple[bytes, list[Chunk]]:
    """A file of the pixels alone, and the other chunks."""
    bare: list[bytes | memoryview] = [SIGNATURE]
    others = []
    for name, whole in png_chunks.walk(data):
        if whole is None:
            metadata.lose(f"{png_chunks.title(name)} (damaged)")
        elif name in OF_PIXELS and (name != b"tRNS" or data[_STORAGE][1] == _PALETTE):
            bare.append(whole)
        elif name:
            others.append((name, bytes(whole[8:-4])))
        elif bytes(whole).strip(b"\0\r\n "):
            metadata.lose("data after the picture")
    return b"".join(bare), others


def _frames(chunks: list[Chunk], data: bytes) -> int:
    """An animation is announced before the first picture, which may be none of its frames."""
    if not data.find(b"acTL", 0, pixels := data.find(b"IDAT")) > 0:
        return 1
    return sum(name == b"fcTL" for name, _ in chunks) + (data.find(b"fcTL", 0, pixels) < 0)


def _apply_key(picture: Picture, contents: bytes, depth: int) -> None:
    values = np.frombuffer(contents, ">u2").reshape(picture.pixels.shape[2])
    key = (values * max(1, 255 // (2**depth - 1))).astype(picture.pixels.dtype)
    opacity = (picture.pixels != key).any(axis=2) * picture.pixels.dtype.type(picture.white)
    picture.pixels, picture.colour_key = np.dstack([picture.pixels, opacity]), key
    picture.alpha, picture.indices, picture.palette = True, None, None


def read(file: BinaryIO, check: Check) -> Picture:
    data, metadata = file.read(), Metadata()
    if data[12:16] != b"IHDR" or len(data) < 33:
        raise ValueError("it has no PNG header")
    bare, chunks = _split(data, metadata)
    width, height = struct.unpack_from(">II", data, 16)
    check(width, height, frames := _frames(chunks, data))
    chunks = [chunk for chunk in chunks if frames == 1 or chunk[0] != b"fdAT"]
    depth, kind = storage = data[_STORAGE]
    if depth == 16 and kind != _GREY:
        pixels = codec("imagecodecs", "16-bit colour PNG").png_decode(bare)
        picture = Picture(pixels, "grey" if kind == _GREY_ALPHA else "rgb", kind != _RGB)
    else:
        picture = pillow.to_picture(PngImageFile(io.BytesIO(bare)))
        picture.pixels = picture.pixels.astype(np.uint16 if depth == 16 else np.uint8, copy=False)
    picture.metadata = metadata
    if (key := dict(chunks).get(b"tRNS")) and kind in (_GREY, _RGB):
        with metadata.reading("the transparent colour"):
            _apply_key(picture, key, depth)
    png_chunks.enter(metadata, [chunk for chunk in chunks if chunk[0] != b"tRNS"], storage)
    return upright(picture)


def _pixel_chunks(pixels: Array, level: int, threads: int) -> list[bytes]:
    """Strips are deflated side by side. Each ends on a whole byte, so they join into a stream."""
    stored = pixels.dtype.newbyteorder(">")
    rows = 1 + _BYTES_AT_ONCE // pixels[0].nbytes

    def strip(top: int) -> tuple[Array, bytes]:
        part = pixels[max(top - 1, 0) : top + rows]
        raw = np.ascontiguousarray(part, stored).view(np.uint8).reshape(len(part), -1)
        lines = np.empty((len(raw), 1 + raw.shape[1]), np.uint8)
        lines[:, 0], lines[0, 1:] = _UP, raw[0]
        np.subtract(raw[1:], raw[:-1], out=lines[1:, 1:])
        lines = lines[1:] if top else lines
        deflate = zlib.compressobj(level, wbits=-15)
        end = zlib.Z_FINISH if top + rows >= len(pixels) else zlib.Z_SYNC_FLUSH
        return lines, pack(b"IDAT", deflate.compress(lines.data) + deflate.flush(end))

    chunks, check, tops = [pack(b"IDAT", b"\x78\x01")], 1, range(0, len(pixels), rows)
    for first in range(0, len(tops), 8 * threads):  # so that few strips are held unpacked
        for lines, chunk in threaded_map(strip, tops[first : first + 8 * threads], threads):
            check = zlib.adler32(lines.data, check)
            chunks.append(chunk)
    return [*chunks, pack(b"IDAT", struct.pack(">I", check))]


def _bare(picture: Picture, pixels: Array, threads: int) -> list[bytes]:
    """The chunks of a file of the pixels alone."""
    level = picture.deflate_level
    if picture.indices is not None:
        image = pillow.from_picture(picture)
    elif pixels.dtype == np.uint8 and not picture.large:
        image = pillow.from_pixels(pixels, picture.model)
    else:
        height, width, channels = pixels.shape
        header = struct.pack(">IIBB3x", width, height, 8 * pixels.itemsize, _COLOUR_TYPES[channels])
        return [pack(b"IHDR", header), *_pixel_chunks(pixels, level, threads), pack(b"IEND", b"")]
    data = pillow.encoded(image, "PNG", compress_level=level)
    return [bytes(whole) for _, whole in png_chunks.walk(data) if whole]


def encode(picture: Picture, threads: int) -> bytes:
    pixels, keyed = picture.pixels, []
    if (key := picture.colour_key) is not None:
        clear, pixels = pixels[..., -1] <= picture.white // 2, picture.colours.copy()
        pixels[(pixels == key).all(axis=2) & ~clear, 0] ^= 1  # a blend that hit the key by chance
        pixels[clear] = key
        keyed.append((b"tRNS", key.astype(">u2").tobytes()))
    header, *rest = _bare(picture, pixels, threads)
    early, late = png_chunks.take(picture, (SIGNATURE + header)[_STORAGE])
    before, after = ([pack(*chunk) for chunk in chunks] for chunks in (early, keyed + late))
    first = next(place for place, chunk in enumerate(rest) if chunk[4:8] == b"IDAT")
    return b"".join([SIGNATURE, header, *before, *rest[:first], *after, *rest[first:]])
