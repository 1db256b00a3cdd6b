"""Parts of several pictures on one array, for the kernels that search or read a single picture."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .._core import Region
from .checks import Array
from .fill import CopiedPixels, Fill
from .geometry import Box, crop
from .pixels import PixelStore
from .problem import Problem, SourcePicture, Stage
from .variation import ONLY

# Whole pictures lie this many pixels apart, plus this share of the first one's height, so that no
# patch can span two of them.
_GAP, _GAP_SHARE = 32, 1 / 8
# A part goes beside the one before it, and not below, if that saves this many empty pixels.
_MOST_WASTE = 2**19


def _places(shapes: Sequence[tuple[int, ...]], gap: int) -> list[Box]:
    """On shelves that are as wide as the widest part."""
    boxes, widest = [(0, 0, shapes[0][0], shapes[0][1])], max(shape[1] for shape in shapes)
    for height, width, *_ in shapes[1:]:
        top, left = boxes[-1][0], boxes[-1][3] + gap
        if left + width > widest or height * (widest - width) < _MOST_WASTE:
            top, left = max(box[2] for box in boxes) + gap, 0
        boxes.append((top, left, top + height, left + width))
    return boxes


def packed(parts: Sequence[Array], gap: int) -> tuple[Array, list[Box]]:
    """An array that holds the parts `gap` pixels apart, and their boxes. The first is at (0, 0)."""
    boxes = _places([part.shape for part in parts], gap)
    size = max(box[2] for box in boxes), max(box[3] for box in boxes)
    pixels = np.zeros((*size, parts[0].shape[2]), parts[0].dtype)
    for part, box in zip(parts, boxes, strict=True):
        crop(pixels, box)[...] = part
    return pixels, boxes


class Atlas:
    """A problem with references as one without, and the way back for its fill."""

    def __init__(
        self, problem: Problem, parts: Sequence[tuple[SourcePicture, Box]], gap: int
    ) -> None:
        """Each part is a box of a picture. The first is of picture 0, and holds the hole."""
        self._ids = np.array([picture.id for picture, _ in parts])
        pixels, self._boxes = packed([crop(picture.pixels, box) for picture, box in parts], gap)
        self._shifts = np.array(self._boxes, np.int32)[:, :2]  # from each picture to the atlas
        self._shifts -= np.array([box[:2] for _, box in parts], np.int32)
        known, source = [], []
        for (picture, box), shift in zip(parts, self._shifts.tolist(), strict=True):
            known.append(picture.known.within(box).moved(*shift))
            source.append(picture.source.within(box).moved(*shift))
        hole = problem.hole.moved(*self._shifts[0].tolist())
        whole = SourcePicture(
            0, PixelStore(pixels, hole), Region.union(known), Region.union(source)
        )
        steering = problem.steering.moved(*self._shifts[0].tolist())
        self.problem = replace(
            problem, pictures=(whole,), hole=hole, steering=steering, variation=ONLY
        )

    def _located(self, copied: CopiedPixels) -> list[CopiedPixels]:
        parts = np.zeros(len(copied.origins), int)
        for number, box in enumerate(self._boxes):
            parts[Region(box).contains(copied.origins)] = number
        points, origins = copied.points - self._shifts[0], copied.origins - self._shifts[parts]
        return CopiedPixels(points, origins, copied.values).by_picture(self._ids[parts])

    def located(self, fill: Fill) -> Fill:
        """A fill of the atlas, in the coordinates of the pictures and with their ids."""
        back = (-self._shifts[0]).tolist()
        copies = tuple(part for copied in fill.copies for part in self._located(copied))
        halo = fill.halo.within(self._boxes[0]).moved(*back)
        return replace(fill, region=fill.region.moved(*back), copies=copies, halo=halo)


def on_one_picture(problem: Problem, stage: Stage) -> Fill:
    """Run a stage that knows nothing of references, so that they are just more source to it."""
    if not problem.references:
        return stage(problem)
    gap = _GAP + int(_GAP_SHARE * len(problem.pixels))
    atlas = Atlas(problem, [(picture, picture.frame) for picture in problem.pictures], gap)
    return atlas.located(stage(atlas.problem))
