"""Several pictures on one canvas, so that a source in any of them is just a place."""

from collections.abc import Sequence

import numpy as np

from .._checks import Array
from .job import Box


def stacked(pictures: Sequence[Array], gap: int) -> tuple[Array, list[Box]]:
    """One below the other with `gap` rows between them, and the box of each."""
    boxes, top = [], 0
    for picture in pictures:
        boxes.append((top, 0, top + picture.shape[0], picture.shape[1]))
        top = boxes[-1][2] + gap
    width, first = max(box[3] for box in boxes), pictures[0]
    atlas = np.zeros((boxes[-1][2], width, *first.shape[2:]), first.dtype)
    for picture, box in zip(pictures, boxes, strict=True):
        crop(atlas, box)[...] = picture
    return atlas, boxes


def crop(pixels: Array, box: Box) -> Array:
    return pixels[box[0] : box[2], box[1] : box[3]]


def frame_of(pixels: Array) -> Box:
    return 0, 0, pixels.shape[0], pixels.shape[1]
