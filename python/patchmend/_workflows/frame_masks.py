"""The masks of a sequence: one for all frames, or a folder, an animation or a video of them."""

import itertools
import os
import re
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from .._codecs.animation import Animation
from .._codecs.formats import READ_ONLY_SUFFIXES, SUFFIXES, is_video
from .._codecs.masks import meant_hole
from .._codecs.read import kind_of, naming, read
from .._problem.checks import Array
from .settings import MaskLike

# In a lossy video of masks, where an empty frame has noise, a mark is over this share of white.
_MARKED = 0.25

# A mask's name or array, and what it marks if it is a file.
Mark = tuple[MaskLike | None, Array | None]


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
        for frame in video.frames():
            mask = video.planes.shown(frame)
            exact = video.lossless
            yield meant_hole(mask) if exact else mask.colours.max(axis=2) > _MARKED * mask.white


def marks_of(mask: MaskLike | None, limit: int) -> Iterator[Mark]:
    """One for each frame. A single picture is given for ever."""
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
