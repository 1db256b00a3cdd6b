"""AVIF. Pillow reads and writes 8 bits, and imagecodecs reads more."""

import io
from importlib import import_module
from importlib.util import find_spec
from typing import Any, BinaryIO

import numpy as np

from .. import pillow
from ..geometry import upright
from ..metadata import colour, exif, xmp
from ..metadata.ledger import Metadata
from ..picture import Picture, rescaled
from . import Check, codec
from .heif_boxes import Items

# This quality comes about as close to the pixels as a JPEG of 95.
_QUALITY = 90
# The encoder's speed goes up to 10. Slower ones take several times as long, and save a few percent.
_SPEED = 8


def plugin() -> Any:
    if not find_spec("PIL._avif"):
        raise ImportError("AVIF needs Pillow 11.3 or later: pip install --upgrade pillow")
    return import_module("PIL.AvifImagePlugin")


def read(file: BinaryIO, check: Check) -> Picture:
    data, metadata, depth = bytearray(file.read()), Metadata(), 8
    with metadata.reading("the metadata"):
        items = Items(data)
        depth = items.depth
        if items.properties(b"clap"):
            metadata.lose("the crop")
        items.enter(metadata)
    image = plugin().AvifImageFile(io.BytesIO(data))
    check(image.width, image.height, image.n_frames)
    if depth > 8 and find_spec("imagecodecs"):
        deep = np.atleast_3d(codec("imagecodecs", "AVIF").avif_decode(bytes(data)))
        model: Any = "grey" if deep.shape[2] < 3 else "rgb"
        picture = Picture(rescaled(deep, depth, 16), model, deep.shape[2] % 2 == 0, False)
    else:
        picture = pillow.to_picture(image)
        if depth > 8:
            metadata.lose(f"{depth}-bit depth (it needs the 'formats' extra)")
    # Only the file's own rotation counts, which Pillow gives in EXIF's terms.
    metadata.orientation = image.getexif().get(exif.ORIENTATION, 1)
    picture.metadata = metadata
    return upright(picture)


def encode(picture: Picture, threads: int) -> bytes:
    metadata = picture.metadata
    space = metadata.get(colour.COLOUR_SPACE)
    if codes := space and space.codes:
        metadata.take(colour.COLOUR_SPACE)
    data = pillow.encoded(
        pillow.from_picture(picture),
        "AVIF",
        quality=_QUALITY,
        speed=_SPEED,
        max_threads=max(threads, 2),  # the encoder's result differs only between one and several
        icc_profile=colour.take_profile(metadata, "AVIF", picture.model),
        exif=exif.take_block_with_resolution(metadata, picture.pixels.shape),
        xmp=metadata.take(xmp.XMP) or b"",
        **({"subsampling": "4:4:4"} if picture.model == "rgb" else {}),
    )
    if not codes:
        return data
    Items(marked := bytearray(data)).set_codes(codes)
    return bytes(marked)
