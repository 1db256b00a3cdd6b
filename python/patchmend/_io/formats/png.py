"""What Pillow leaves out of PNG: 16-bit colour, colour keys, colour chunks, and threads."""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from PIL import Image

from .. import _core
from .._checks import Array
from .._engine.threads import parallel_map
from .picture import Picture, codec, to_pillow

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_COLOUR_CHUNKS = (b"gAMA", b"cHRM", b"sRGB", b"cICP")
_TEXT_CHUNKS = (b"tEXt", b"zTXt", b"iTXt")
_COLOUR_TYPES = {1: 0, 2: 4, 3: 2, 4: 6}  # by channels
_UP = 2  # the filter that subtracts the row above
_BYTES_AT_ONCE = 2**20


def _chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    """The name and the contents of each chunk but the pixels'."""
    at = len(SIGNATURE)
    while at + 12 <= len(data):
        length, name = struct.unpack_from(">I4s", data, at)
        if name != b"IDAT":
            yield name, data[at + 8 : at + 8 + length]
        at += 12 + length


def complete(picture: Picture, data: bytes) -> None:
    """Add to what Pillow has read of the file `data`."""
    depth, kind = data[24:26]
    if depth == 16 and kind != 0:
        pixels = codec("imagecodecs", "16-bit colour PNG").png_decode(data)
        picture.pixels = pixels[..., : {2: 3, 4: 2, 6: 4}[kind]]
        picture.model = "grey" if kind == 4 else "rgb"
    elif depth == 16:
        picture.pixels = picture.pixels.astype(np.uint16)
    for name, contents in _chunks(data):
        # Raw profiles and XMP may hold a thumbnail.
        is_text = name in _TEXT_CHUNKS and not contents.startswith((b"Raw profile", b"XML:"))
        if name in _COLOUR_CHUNKS or is_text:
            picture.png_chunks.append((name, contents))
        if name == b"tRNS" and kind in (0, 2):
            key = np.frombuffer(contents, ">u2") * max(1, 255 // (2**depth - 1))
            picture.colour_key = key.astype(picture.pixels.dtype)
            opacity = (picture.pixels != picture.colour_key).any(axis=2) * picture.white
            picture.pixels = np.dstack([picture.pixels, opacity.astype(picture.pixels.dtype)])
            picture.alpha, picture.indexed = True, None


def _chunk(name: bytes, contents: bytes) -> bytes:
    check = zlib.crc32(contents, zlib.crc32(name))
    return b"".join([struct.pack(">I4s", len(contents), name), contents, struct.pack(">I", check)])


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
        return lines, _chunk(b"IDAT", deflate.compress(lines.data) + deflate.flush(end))

    chunks, check, tops = [_chunk(b"IDAT", b"\x78\x01")], 1, range(0, len(pixels), rows)
    with _core.Context(threads) as context:
        for first in range(0, len(tops), 8 * threads):  # so that few strips are held unpacked
            for lines, chunk in parallel_map(context, strip, tops[first : first + 8 * threads]):
                check = zlib.adler32(lines.data, check)
                chunks.append(chunk)
    return [*chunks, _chunk(b"IDAT", struct.pack(">I", check))]


def encode(picture: Picture, options: dict[str, Any], threads: int) -> bytes:
    """`options` are Pillow's metadata."""
    pixels, chunks = picture.pixels, list(picture.png_chunks)
    if (key := picture.colour_key) is not None:
        clear, pixels = pixels[..., -1] <= picture.white // 2, picture.colours.copy()
        pixels[(pixels == key).all(axis=2) & ~clear, 0] ^= 1  # a blend that hit the key by chance
        pixels[clear] = key
        chunks.append((b"tRNS", key.astype(">u2").tobytes()))

    def by_pillow(image: Image.Image) -> bytes:
        buffer = io.BytesIO()
        image.save(buffer, "PNG", compress_level=picture.deflate_level, **options)
        return buffer.getvalue()

    ours = [_chunk(*chunk) for chunk in chunks]
    if picture.indexed or (pixels.dtype == np.uint8 and not picture.large):
        data = by_pillow(picture.indexed or to_pillow(pixels, picture.model))
        after_header = len(SIGNATURE) + 25
        return b"".join([data[:after_header], *ours, data[after_header:]])
    height, width, channels = pixels.shape
    header = struct.pack(">IIBB3x", width, height, 8 * pixels.itemsize, _COLOUR_TYPES[channels])
    *metadata, end = [_chunk(*chunk) for chunk in _chunks(by_pillow(Image.new("L", (1, 1))))][1:]
    body = _pixel_chunks(pixels, picture.deflate_level, threads)
    return b"".join([SIGNATURE, _chunk(b"IHDR", header), *metadata, *ours, *body, end])
