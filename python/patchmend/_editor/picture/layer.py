"""The fills alone, on a transparent layer for another editor."""

import numpy as np

from ..._codecs.formats.tiff_tags import ALPHA, BLACK_IS_ZERO, SPARE
from ..._codecs.picture import Picture, TiffLayout
from ..._core import Region
from ..._problem.geometry import frame_of, mask_of


def layer_of(picture: Picture, painted: Region) -> Picture:
    """With the picture's size, depth and metadata, so that it lies on it exactly."""
    mask, channels = mask_of(painted, frame_of(picture.pixels)), picture.colours.shape[2]
    pixels = np.zeros((*mask.shape, channels + 1), picture.pixels.dtype)
    pixels[mask, :-1] = picture.colours[mask]
    pixels[mask, -1] = picture.pixels[mask, -1] if picture.alpha else picture.white
    bands = TiffLayout(BLACK_IS_ZERO, (SPARE,) * (channels - 1) + (ALPHA,), 0, None)
    return Picture(
        pixels,
        picture.model,
        alpha=True,
        metadata=picture.metadata.copy(),
        bits=picture.bits,
        premultiplied=picture.premultiplied,
        tiff=bands if picture.model == "bands" else None,
    )


def suffix_for(layer: Picture) -> str:
    """PNG where that holds it exactly, since more editors open it."""
    is_plain = layer.model in ("grey", "rgb") and not layer.bits and not layer.premultiplied
    return ".png" if is_plain and layer.pixels.dtype in (np.uint8, np.uint16) else ".tif"
