"""A picture as it is shown, with what its file said about it."""

import importlib
import math
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, Literal

import numpy as np
from PIL import Image

from .._checks import Array

Model = Literal["grey", "rgb", "cmyk", "bands"]

SUFFIXES = {
    ".png": "PNG",
    ".jpg": "JPEG",
    ".jpeg": "JPEG",
    ".tif": "TIFF",
    ".tiff": "TIFF",
    ".webp": "WEBP",
    ".bmp": "BMP",
}
READ_ONLY_SUFFIXES = (".heic", ".heif")
_LARGE = 2**20  # pixels


@dataclass
class Picture:
    pixels: Array  # (H, W, C), with alpha last
    model: Model
    alpha: bool
    lossless: bool = True
    indexed: Image.Image | None = None  # the same pixels as stored, if by palette or in one bit
    classes: bool = False  # whether it is a georeferenced raster with a palette
    colour_key: Array | None = None  # the colour that stands for transparent, if one does
    icc: bytes | None = None
    dpi: tuple[float, float] | None = None
    exif: Image.Exif | None = None
    jpeg: dict[str, Any] = field(default_factory=dict)  # Pillow's options for the same quality
    png_chunks: list[tuple[bytes, bytes]] = field(default_factory=list)
    geo_tags: list[tuple[int, int, int, Any, bool]] = field(default_factory=list)
    premultiplied: bool = False

    @property
    def colours(self) -> Array:
        return self.pixels[..., :-1] if self.alpha else self.pixels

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
        return 1.0 if self.pixels.dtype.kind == "f" else int(np.iinfo(self.pixels.dtype).max)


def codec(name: str, purpose: str) -> ModuleType:
    """A module of the `formats` extra."""
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(
            f"{purpose} needs the 'formats' extra: pip install 'patchmend[formats]'"
        ) from None


def padded_rgb(pixels: Array) -> Image.Image:
    """8-bit colour with a fourth byte that means nothing. Pillow uses that where it lies."""
    flat, count = np.ascontiguousarray(pixels).ravel(), pixels.size // 3
    words = np.empty(count, np.uint32)
    words[:-1] = np.ndarray(count - 1, np.uint32, flat, strides=(3,))
    words[-1:].view(np.uint8)[:3] = flat[-3:]
    return Image.frombuffer("RGBX", pixels.shape[1::-1], words, "raw", "RGBX", 0, 1)


def to_pillow(pixels: Array, model: Model) -> Image.Image:
    """For 8-bit channels, or one of 16 bits."""
    if model == "cmyk":
        return Image.frombytes("CMYK", pixels.shape[1::-1], pixels.tobytes())
    return Image.fromarray(pixels[..., 0] if pixels.shape[2] == 1 else pixels)
