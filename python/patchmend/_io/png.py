"""What Pillow leaves out of PNG: 16-bit colour, colour keys at every depth, and colour chunks."""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from PIL import Image

from .picture import Picture, codec, to_pillow

SIGNATURE = b"\x89PNG\r\n\x1a\n"
_COLOUR_CHUNKS = (b"gAMA", b"cHRM", b"sRGB", b"cICP")
_TEXT_CHUNKS = (b"tEXt", b"zTXt", b"iTXt")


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


def encode(picture: Picture, image: Image.Image | None, options: dict[str, Any]) -> bytes:
    """The file of `image`, or else of the picture's pixels. `options` are Pillow's metadata."""
    pixels, chunks = picture.pixels, list(picture.png_chunks)
    if (key := picture.colour_key) is not None:
        clear, pixels = pixels[..., -1] <= picture.white // 2, picture.colours.copy()
        pixels[(pixels == key).all(axis=2) & ~clear, 0] ^= 1  # a blend that hit the key by chance
        pixels[clear] = key
        chunks.append((b"tRNS", key.astype(">u2").tobytes()))

    def by_pillow(image: Image.Image) -> bytes:
        buffer = io.BytesIO()
        image.save(buffer, "PNG", **options)
        return buffer.getvalue()

    if pixels.dtype == np.uint8 or pixels.shape[2] == 1:
        data = by_pillow(image or to_pillow(pixels, picture.model))
    else:
        data = bytes(
            codec("imagecodecs", "16-bit colour PNG").png_encode(np.ascontiguousarray(pixels))
        )
        metadata = _chunks(by_pillow(Image.new("L", (1, 1))))
        chunks[:0] = [chunk for chunk in metadata if chunk[0] not in (b"IHDR", b"IEND")]
    packed = b"".join(
        struct.pack(">I", len(contents))
        + name
        + contents
        + struct.pack(">I", zlib.crc32(name + contents))
        for name, contents in chunks
    )
    after_header = len(SIGNATURE) + 25
    return data[:after_header] + packed + data[after_header:]
