"""Frames from any kind of file, paired with their holes and filled."""

import itertools
import os
import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TypeVar

import numpy as np

from .._codecs.animation import Animation
from .._codecs.formats import READ_ONLY_SUFFIXES, SUFFIXES, is_video
from .._codecs.masks import meant_hole
from .._codecs.picture import Picture
from .._codecs.read import kind_of, naming, read
from .._problem.checks import Array
from .._video import fill_frames
from . import holes, references
from .settings import MaskLike, Settings

T = TypeVar("T")

# In a lossy video of masks, where an empty frame has noise, a mark is over this share of white.
_MARKED = 0.25


def in_natural_order(folder: Path) -> list[Path]:
    """Its pictures, with 2.png before 10.png."""

    def key(path: Path) -> tuple[list[object], str]:
        parts = re.split("([0-9]+)", path.name.casefold())
        return [int(part) if odd % 2 else part for odd, part in enumerate(parts)], path.name

    visible = (path for path in folder.iterdir() if not path.name.startswith("."))
    known = SUFFIXES | READ_ONLY_SUFFIXES
    return sorted((p for p in visible if p.suffix.lower() in known and not p.is_dir()), key=key)


def _video_masks(path: Path) -> Iterator[Array]:
    from .._codecs.video import Video

    with closing(Video(path)) as video:
        for packet in video.packets():
            for _, pixels in video.frames(packet):
                mask = Picture(pixels, "rgb", video.alpha)
                exact = video.lossless
                yield meant_hole(mask) if exact else mask.colours.max(axis=2) > _MARKED * mask.white


def _marks(mask: MaskLike | None, limit: int) -> Iterator[tuple[MaskLike | None, Array | None]]:
    """For each frame, a mask's name and what it marks. One picture is given for ever."""
    if not isinstance(mask, (str, os.PathLike)):
        yield from itertools.repeat((mask, None))
    elif (path := Path(mask)).is_dir():
        yield from ((file, meant_hole(read(file, limit))) for file in in_natural_order(path))
    elif is_video(path):
        yield from ((path, marked) for marked in _video_masks(path))
    else:
        with path.open("rb") as file, naming(path):
            head = file.read(48)
            several = head.startswith(b"GIF8") or kind_of(head) in ("PNG", "WEBP", "TIFF")
        first = next(frames := (pages := Animation(path, limit)).frames()) if several else None
        if first and (pages.count > 1 or pages.kind == "GIF"):
            all_frames = (
                itertools.chain([first], frames) if pages.count > 1 else itertools.repeat(first)
            )
            yield from ((path, meant_hole(frame)) for frame in all_frames)
        else:
            yield from itertools.repeat((path, meant_hole(read(path, limit))))


def _with_holes(
    frames: Iterator[tuple[Path, Picture, T]], mask: MaskLike | None, settings: Settings
) -> Iterator[tuple[Picture, Array, T]]:
    by_value = settings.color is not None or settings.nodata is not None or settings.transparent
    marks, last, like, hole = _marks(mask, settings.max_pixels), None, None, np.zeros(0)
    for number, (path, picture, rest) in enumerate(frames):
        like = like or (picture.pixels.shape, picture.pixels.dtype)
        if like != (picture.pixels.shape, picture.pixels.dtype):
            kinds = [
                f"{s[1]} x {s[0]} x {s[2]} {t}"
                for s, t in ((picture.pixels.shape, picture.pixels.dtype), like)
            ]
            raise ValueError(f"frame {number} in {path} is {kinds[0]}, but the first is {kinds[1]}")
        if (mark := next(marks, None)) is None:
            raise ValueError(
                f"{mask} has only {number} masks, so there is none for frame {number} in {path}"
            )
        if by_value or mark is not last:
            name, loaded = last = mark
            marked = (
                None if name is None else holes.fit_mask("mask", name, loaded, picture, path).copy()
            )
            hole = holes.find_hole(picture, path, marked, settings)
        if hole.all():
            raise ValueError(f"the mask covers all of frame {number} in {path}")
        yield picture, hole, rest


def filled(
    frames: Iterator[tuple[Path, Picture, T]],
    mask: MaskLike | None,
    settings: Settings,
    widened: Callable[[Array], Array] | None = None,
) -> Iterator[tuple[Picture, Array, T]]:
    """Each filled frame, its hole, and what came with it.

    `widened` adds to a hole what cannot be trusted beside it. That is filled too.
    """
    opening = next(frames)
    path, first, _ = opening
    waiting, masks = deque[tuple[Array, T]](), deque[Array]()

    def pictures() -> Iterator[Picture]:
        last, wider = None, np.zeros(0)
        for picture, hole, rest in _with_holes(itertools.chain([opening], frames), mask, settings):
            if hole is not last:
                last, wider = hole, widened(hole) if widened else hole
            waiting.append((hole, rest))
            masks.append(wider)
            yield picture

    source = settings.source
    if source is not None:
        source = holes.fit_mask(
            "source", source, holes.load(source, settings.max_pixels), first, path
        )
    options = settings.options_for(first, source=source, reference=references.load(settings, first))
    results = fill_frames(pictures(), (masks.popleft() for _ in itertools.count()), options)
    for result in results:
        yield result, *waiting.popleft()
