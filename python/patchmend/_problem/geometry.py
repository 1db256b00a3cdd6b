"""Boxes and regions of a picture."""

import numpy as np

from .._core import Context, Region
from .checks import Array

Box = tuple[int, int, int, int]  # top, left, bottom, right

NOTHING = Region((0, 0, 0, 0))


def frame_of(pixels: Array) -> Box:
    return 0, 0, pixels.shape[0], pixels.shape[1]


def crop(pixels: Array, box: Box) -> Array:
    return pixels[box[0] : box[2], box[1] : box[3]]


def corners(box: Box) -> Array:
    """Its four corner pixels, row by row."""
    return np.array([(y, x) for y in (box[0], box[2] - 1) for x in (box[1], box[3] - 1)], np.int32)


def widened(box: Box, by: int, within: Box) -> Box:
    return (
        max(box[0] - by, within[0]),
        max(box[1] - by, within[1]),
        min(box[2] + by, within[2]),
        min(box[3] + by, within[3]),
    )


def box_with_source(region: Region, margin: int, source: Region, least: int, frame: Box) -> Box:
    """The region's box and a margin, which is doubled until the box holds enough of the source.

    Enough is the region's own area, and at least `least` pixels, if the source has so many.
    """
    enough = min(source.area, max(region.area, least))
    while source.within(box := widened(region.box, margin, frame)).area < enough:
        margin = 2 * margin + 1
    return box


def region_of(mask: Array, top: int = 0, left: int = 0) -> Region:
    """From booleans or bytes whose corner lies at that pixel."""
    return Region(Context(1), np.ascontiguousarray(mask).view(np.uint8)).moved(top, left)


def mask_of(region: Region, box: Box) -> Array:
    mask = np.zeros((box[2] - box[0], box[3] - box[1]), np.uint8)
    region.within(box).moved(-box[0], -box[1]).paint(mask)
    return mask.view(bool)


def enclosed_by(region: Region) -> list[Region]:
    """The connected areas that it goes all round."""
    box = region.dilated(1).box
    return [gap for gap in (Region(box) - region).parts() if gap.box != box]


def overlaps(part: Region, region: Region) -> bool:
    """Its cost follows the part, so it suits many small parts and one large region."""
    return bool((part & region.within(part.box)).area)
