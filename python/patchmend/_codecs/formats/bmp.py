"""BMP."""

import struct
from typing import BinaryIO

from PIL.BmpImagePlugin import BmpImageFile

from .. import pillow
from ..metadata import colour
from ..metadata.ledger import ICC, RESOLUTION, Metadata
from ..picture import Picture
from . import Check

_FILE_HEADER, _V4, _V5 = 14, 108, 124  # sizes


def _enter_colour(metadata: Metadata, file: BinaryIO) -> None:
    file.seek(_FILE_HEADER)
    header = file.read(_V5)
    size, space = int.from_bytes(header[:4], "little"), header[56:60][::-1]
    if size >= _V5 and space == b"MBED":
        with metadata.reading(ICC.name):
            at, length = struct.unpack_from("<II", header, 112)
            file.seek(_FILE_HEADER + at)
            if len(profile := file.read()[:length]) < length:
                raise ValueError("it is cut short")
            metadata.put(ICC, profile)
    elif size >= _V4 and space not in (b"sRGB", b"Win ") and any(header[56:_V4]):
        metadata.lose(colour.COLOUR_SPACE.name)


def read(file: BinaryIO, check: Check) -> Picture:
    image = BmpImageFile(file)
    check(*image.size, 1)
    picture = pillow.to_picture(image)
    if dpi := image.info.get("dpi"):
        picture.metadata.set_resolution(dpi[0], dpi[1], 2)
    _enter_colour(picture.metadata, file)
    return picture


def encode(picture: Picture, threads: int) -> bytes:
    metadata, options = picture.metadata, {}
    if (space := metadata.get(colour.COLOUR_SPACE)) and colour.is_srgb(space):
        metadata.take(colour.COLOUR_SPACE)
    resolution = metadata.get(RESOLUTION)
    if resolution and resolution.unit > 1 and max(resolution.per_metre) < 2**31:
        metadata.take(RESOLUTION)
        options["dpi"] = tuple(dots * 0.0254 for dots in resolution.per_metre)
    return pillow.encoded(pillow.from_picture(picture), "BMP", **options)
