"""A new thumbnail for a file that had one, since the old one would show what was removed."""

from dataclasses import replace

import numpy as np
from PIL import Image

from . import pillow
from .metadata.ledger import Thumbnail
from .picture import Picture, rescaled

# EXIF's usual size is 160 by 120 pixels.
_LONGEST_SIDE = 160
# Each of its pixels is the mean of about this many samples a side. Fewer are quicker, and alias.
_SAMPLES = 4
_QUALITY = 80


def of(picture: Picture) -> Thumbnail | None:
    """None if its values are no colours."""
    if picture.model == "bands" or picture.pixels.dtype not in (np.uint8, np.uint16):
        return None
    step = max(1, max(picture.pixels.shape[:2]) // (_SAMPLES * _LONGEST_SIDE))
    bits = picture.bits or 8 * picture.pixels.itemsize
    small = replace(picture, pixels=rescaled(picture.pixels[::step, ::step], bits, 8))
    image = pillow.from_pixels(small.colours, small.model).convert("RGB")
    if small.alpha:
        paper = Image.new("RGB", image.size, "white")
        image = Image.composite(image, paper, Image.fromarray(small.pixels[..., -1]))
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    return Thumbnail(pillow.encoded(image, "JPEG", quality=_QUALITY, subsampling=1), *image.size)
