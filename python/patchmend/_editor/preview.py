"""Boxes of a picture and of its marks as the page draws them: 8-bit sRGB, halved to a level."""

import io
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from PIL import Image, ImageCms

from .._codecs.metadata import colour
from .._codecs.picture import Picture
from .._codecs.pillow import from_pixels
from .._core import Region
from .._guide import viewing
from .._problem.checks import Array, whole_number
from .._problem.geometry import NOTHING, Box, crop, frame_of, mask_of

# A box that the page fetches has sides of at most this many pixels of its level.
TILE = 512
# Pixels are averaged over up to this many halvings. Beyond those they are skipped, so that a tile's
# time is bounded.
_MOST_AVERAGED = 3
_DEEPEST_LEVEL = 24
# An outline is this many pixels of its level wide.
_OUTLINE = 2
_MODES = {"grey": "L", "rgb": "RGB", "cmyk": "CMYK"}


def box_at(level: int, sides: Sequence[int], frame: Box) -> Box:
    """From the left, top, right and bottom in the pixels of a level to a box of the picture."""
    whole_number("level", level, 0, _DEEPEST_LEVEL)
    (left, top, right, bottom), (height, width) = sides, frame[2:]
    for start, end, side in ((left, right, width), (top, bottom, height)):
        if not 0 <= start < end <= min(start + TILE, -(-side >> level)):
            raise ValueError(
                f"a box must lie in the picture and be at most {TILE} pixels a side, "
                f"got {left}, {top}, {right}, {bottom} at level {level}"
            )
    return top << level, left << level, min(bottom << level, height), min(right << level, width)


def _steps(level: int) -> tuple[int, int]:
    """How far apart the pixels that are read lie, and how many of those make one a side."""
    averaged = min(level, _MOST_AVERAGED)
    return 1 << level - averaged, 1 << averaged


def _to_srgb(picture: Picture) -> ImageCms.ImageCmsTransform | None:
    """None if the picture has no profile, or one that cannot be used."""
    profile = colour.take_profile(picture.metadata.copy(), "", picture.model)
    if profile and picture.model in _MODES:
        with suppress(ImageCms.PyCMSError, OSError):
            return ImageCms.buildTransform(
                ImageCms.ImageCmsProfile(io.BytesIO(profile)),
                ImageCms.createProfile("sRGB"),
                _MODES[picture.model],
                "RGB",
            )
    return None


def coverage(region: Region, box: Box, level: int) -> Array:
    """Bytes from 0 to 255: how much of each pixel of that level the region covers."""
    stride, factor = _steps(level)
    mask = mask_of(region, box)[::stride, ::stride] * np.uint8(255)
    return np.asarray(Image.fromarray(mask).reduce(factor))


def outline(region: Region, box: Box, level: int) -> Array:
    """As `coverage`, of a line just outside the region, which so stays in plain view."""
    width = _OUTLINE << level
    near = region.within(Region(box).dilated(width).box)
    return coverage(near.dilated(width) - near, box, level)


class Preview:
    """Its range and colours are those of the picture that it is made for, whatever is filled."""

    def __init__(self, picture: Picture) -> None:
        self._to_srgb = _to_srgb(picture)
        self._range = viewing.shown_range(picture, profiled=self._to_srgb is not None)

    def rgba(self, picture: Picture, absent: Region, box: Box, level: int) -> Array:
        """Pixels without a value are transparent."""
        stride, factor = _steps(level)
        pixels = crop(picture.pixels, box)[::stride, ::stride]
        colours = viewing.as_bytes(pixels[..., :-1] if picture.alpha else pixels, self._range)
        image = from_pixels(viewing.shown_bands(colours, picture), picture.model).reduce(factor)
        if self._to_srgb:
            image = self._to_srgb.apply(image)
        rgba = np.array(image.convert("RGBA"))
        if picture.alpha:
            opacity = viewing.as_bytes(pixels[..., -1], (0, picture.white))
            rgba[..., 3] = Image.fromarray(opacity).reduce(factor)
            if picture.premultiplied:
                rgba = np.array(Image.frombytes("RGBa", image.size, rgba.tobytes()).convert("RGBA"))
        if absent.within(box).area:
            rgba[..., 3] = np.minimum(rgba[..., 3], 255 - coverage(absent, box, level))
        return rgba

    def image(self, picture: Picture, longest: int) -> Image.Image:
        """The whole picture, reduced until no side is longer than that."""
        frame = frame_of(picture.pixels)
        level = max(0, (max(frame) // longest).bit_length() - 1)
        image = Image.fromarray(self.rgba(picture, NOTHING, frame, level))
        image.thumbnail((longest, longest))
        return image
