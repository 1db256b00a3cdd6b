"""A picture as it is shown, with what its file said about it."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .metadata.ledger import Metadata

Array = NDArray[Any]
# Only the frames of a video are "ycbcr". They are filled so, and never written as pictures.
Model = Literal["grey", "rgb", "ycbcr", "cmyk", "bands"]

# A picture with more pixels than this is compressed quickly.
_LARGE = 2**20


class TiffLayout(NamedTuple):
    """How a TIFF file held its pixels, so that the next one holds them alike."""

    photometric: int
    extras: tuple[int, ...]  # what each channel after the colours is
    bits: int
    tile: tuple[int, int] | None  # rows and columns
    colour_map: tuple[int, ...] = ()  # the palette in 16 bits: all reds, greens, then blues


@dataclass
class Picture:
    pixels: Array  # (H, W, C), with alpha last
    model: Model
    alpha: bool
    lossless: bool = True
    metadata: Metadata = field(default_factory=Metadata)
    indices: Array | None = None  # (H, W): the pixels as stored, if by palette or in one bit
    palette: Array | None = None  # (n, C): the pixel of each index
    classes: bool = False  # whether it is a georeferenced raster with a palette
    bits: int | None = None  # of each value, if fewer than its type has
    inverted: bool = False  # whether the file stored black as the highest value
    colour_key: Array | None = None  # the colour that stands for transparent, if one does
    premultiplied: bool = False
    valid: Array | None = None  # (H, W): the file's validity mask
    nodata: float | None = None  # the stored value that the file declares to be missing
    jpeg: dict[str, Any] = field(default_factory=dict)  # Pillow's options for the same quality
    tiff: TiffLayout | None = None

    @property
    def colours(self) -> Array:
        return self.pixels[..., :-1] if self.alpha else self.pixels

    @property
    def one_bit(self) -> bool:
        return self.palette is not None and self.model == "grey"

    @property
    def stored(self) -> Array:
        """The (H, W, C) values as a TIFF file holds them."""
        if self.indices is not None:
            return self.indices[..., None]
        if not self.inverted:
            return self.pixels
        values = self.pixels.copy()
        values[..., 0] = int(self.white) - values[..., 0]
        return values

    @property
    def large(self) -> bool:
        """Whether it is to be compressed quickly. A photograph's file is then a tenth larger."""
        return math.prod(self.pixels.shape[:2]) > _LARGE

    @property
    def deflate_level(self) -> int:
        return 1 if self.large else 6

    @property
    def white(self) -> float:
        """The value of full brightness or opacity."""
        if self.bits:
            return int(2**self.bits - 1)
        return 1.0 if self.pixels.dtype.kind == "f" else int(np.iinfo(self.pixels.dtype).max)


def rescaled(values: Array, bits: int, new_bits: int) -> Array:
    """Unsigned values at a depth of 8 or 16 bits, with white still white."""
    scaled_values = np.arange(2 ** (8 * values.itemsize)) * ((2**new_bits - 1) / (2**bits - 1))
    table = np.rint(scaled_values).clip(0, 2**new_bits - 1).astype(f"u{new_bits // 8}")
    scaled: Array = table[values]
    return scaled
