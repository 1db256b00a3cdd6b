"""HEIC, which is only read."""

import io
from typing import BinaryIO

import numpy as np

from ..geometry import upright
from ..metadata.ledger import Metadata
from ..picture import Picture, rescaled
from . import Check, codec
from .heif_boxes import Items

_HALF_TURN, _QUARTER_TURN = 3, 6  # as EXIF numbers them


def read(file: BinaryIO, check: Check) -> Picture:
    """The primary picture, if there are several."""
    library = codec("pillow_heif", "HEIC")
    data, metadata = bytearray(file.read()), Metadata()
    with metadata.reading("the metadata"):
        (items := Items(data)).enter(metadata)
        # The decoder applies the file's own turns. What counts here is whether they swap the axes.
        quarters = sum(turn[0] for turn in items.properties(b"irot")) % 4
        if quarters or items.properties(b"imir") or metadata.orientation > 1:
            metadata.orientation = _QUARTER_TURN if quarters % 2 else _HALF_TURN
    heif = library.open_heif(io.BytesIO(data), convert_hdr_to_8bit=False, hdr_to_16bit=False)
    check(heif.size[0], heif.size[1], 1)
    pixels = np.atleast_3d(np.array(heif))
    if pixels.dtype != np.uint8:
        pixels = rescaled(pixels, heif.info["bit_depth"], 16)
    picture = Picture(pixels, "grey" if pixels.shape[2] < 3 else "rgb", heif.has_alpha, False)
    picture.metadata, picture.premultiplied = metadata, heif.premultiplied_alpha
    return upright(picture, decoder_turned=True)
