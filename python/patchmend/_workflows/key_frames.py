"""The frames in which the user has marked a thing that is to be tracked."""

import os
import re
from pathlib import Path

from .._core import Region
from .._problem.geometry import region_of
from . import finding, holes
from .frame_masks import in_natural_order
from .frame_sources import FileFrame, FrameSource
from .settings import MaskLike, Settings


def _numbered(folder: Path, source: FrameSource) -> dict[int, MaskLike | None]:
    """A mask has the name of its frame's file, or else a name that ends in its frame's number."""
    by_name = {path.stem: number for number, path in enumerate(source.files)}
    masks: dict[int, MaskLike | None] = {}
    for path in in_natural_order(folder):
        digits = re.search("[0-9]+$", path.stem)
        if (number := by_name.get(path.stem, int(digits[0]) if digits else None)) is None:
            raise ValueError(f"the name of key mask {path} must end in its frame's number, from 0")
        if masks.setdefault(number, path) != path:
            raise ValueError(f"{masks[number]} and {path} are both masks of frame {number}")
    if not masks:
        raise ValueError(f"{folder} holds no masks")
    return masks


def _thing(frame: FileFrame, mask: MaskLike | None, settings: Settings) -> Region:
    loaded, picture = holes.load(mask, settings.max_pixels), frame.picture
    marked = holes.marked_by(mask, loaded, picture, frame.path)
    named = holes.named_hole(picture, frame.path, marked, settings)
    return finding.selected(picture, named, settings) if settings.select else region_of(named)


def key_things(source: FrameSource, mask: MaskLike | None, settings: Settings) -> dict[int, Region]:
    """By the frames' numbers, which are counted from the first frame that is filled."""
    masks = {} if settings.key_frame is None else {settings.key_frame: mask}
    if isinstance(mask, (str, os.PathLike)) and os.path.isdir(mask):
        settings.refuse(["key_frame"], f"one mask, but those in {mask} name their own frames")
        masks = _numbered(Path(mask), source)
    things, first, stretch, number = {}, None, settings.stretch(), 0
    for number, frame in enumerate(source):
        is_filled = stretch.holds(number, frame.seconds, source.image)
        if is_filled and first is None:
            first, masks = number, masks or {number: mask}
        if number in masks:
            if first is None or not is_filled:
                raise ValueError(f"key frame {number} must lie within frames {settings.frames}")
            things[number - first] = _thing(frame, masks[number], settings)
            if len(things) == len(masks):
                return things
    if masks:
        raise ValueError(
            f"key frame {max(masks)} lies beyond {source.image}, whose last is {number}"
        )
    return things
