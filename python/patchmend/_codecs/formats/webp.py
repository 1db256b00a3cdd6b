"""WebP."""

import io
import struct
from typing import BinaryIO

from PIL.WebPImagePlugin import WebPImageFile

from .. import pillow
from ..geometry import upright
from ..metadata import colour, exif, xmp
from ..metadata.ledger import CREDENTIALS, ICC, Metadata, label, private
from ..picture import Picture
from . import LOSSY_QUALITY, Check

_OF_PIXELS = b"VP8X", b"VP8 ", b"VP8L", b"ALPH", b"ANIM", b"ANMF"


def _split(data: bytes, metadata: Metadata) -> dict[bytes, list[bytes]]:
    """Enters the metadata, and returns the pixels' chunks by their names."""
    at, bare = 12, dict[bytes, list[bytes]]()
    end = min(8 + int.from_bytes(data[4:8], "little"), len(data))
    while at + 8 <= end:
        name, size = struct.unpack_from("<4sI", data, at)
        contents, following = data[at + 8 : at + 8 + size], at + 8 + size + size % 2
        if name in _OF_PIXELS:
            bare.setdefault(name, []).append(data[at : at + 8] + contents + bytes(size % 2))
        elif len(contents) < size:
            metadata.lose(f"the data '{label(name)}' (damaged)")
        elif name == b"ICCP":
            metadata.put(ICC, contents)
        elif name == b"EXIF":
            exif.read(metadata, contents)
        elif name == b"XMP ":
            xmp.read(metadata, contents)
        else:
            metadata.lose(CREDENTIALS if name == b"C2PA" else private(name))
        at = following
    if data[at:].strip(b"\0"):
        metadata.lose("data after the picture")
    return bare


def read(file: BinaryIO, check: Check) -> Picture:
    metadata = Metadata()
    chunks = _split(file.read(), metadata)
    body = b"".join(chunk for same in chunks.values() for chunk in same)
    image = WebPImageFile(io.BytesIO(b"RIFF" + struct.pack("<I", len(body) + 4) + b"WEBP" + body))
    check(*image.size, image.n_frames)
    picture = pillow.to_picture(image)
    picture.metadata, picture.lossless = metadata, b"VP8 " not in chunks
    return upright(picture)


def encode(picture: Picture, threads: int) -> bytes:
    metadata = picture.metadata
    if picture.model == "grey":  # it is stored as colour, which its profile would not fit
        metadata.drop(ICC)
    return pillow.encoded(
        pillow.from_picture(picture),
        "WEBP",
        lossless=picture.lossless,
        exact=True,
        quality=LOSSY_QUALITY,
        icc_profile=colour.take_profile(metadata, "WEBP", "rgb"),
        exif=exif.take_block_with_resolution(metadata, picture.pixels.shape),
        xmp=metadata.take(xmp.XMP) or b"",
    )
