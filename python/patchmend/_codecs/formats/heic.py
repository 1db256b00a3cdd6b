"""HEIC, which is only read."""

import io
from typing import BinaryIO

import numpy as np

from ..geometry import upright
from ..metadata.ledger import Metadata
from ..picture import Picture, rescaled
from . import Check, codec
from .heif_boxes import Items


def read(file: BinaryIO, check: Check) -> Picture:
    """The primary picture, if there are several."""
    library = codec("pillow_heif", "HEIC")
    data, metadata = bytearray(file.read()), Metadata()
    with metadata.reading("the metadata"):
        (items := Items(data)).enter(metadata)
        metadata.orientation = items.orientation  # which the decoder applies; EXIF's does not count
    heif = library.open_heif(io.BytesIO(data), convert_hdr_to_8bit=False, hdr_to_16bit=False)
    check(heif.size[0], heif.size[1], 1)
    pixels = np.atleast_3d(np.array(heif))
    if pixels.dtype != np.uint8:
        pixels = rescaled(pixels, heif.info["bit_depth"], 16)
    picture = Picture(pixels, "grey" if pixels.shape[2] < 3 else "rgb", heif.has_alpha, False)
    picture.metadata, picture.premultiplied = metadata, heif.premultiplied_alpha
    return upright(picture, decoder_turned=True)
