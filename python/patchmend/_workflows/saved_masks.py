"""Writing holes as masks, which can be corrected and passed back."""

import os
from collections.abc import Generator, Iterator
from pathlib import Path

import numpy as np

from .._codecs import write
from .._codecs.formats import SUFFIXES, is_video
from .._codecs.picture import Picture
from .._problem.checks import Array
from . import saving
from .claims import Claims, same_place
from .settings import Settings

_EXACT = "PNG", "TIFF", "BMP"


def check_format(path: Path | None) -> None:
    if path and SUFFIXES.get(path.suffix.lower()) not in _EXACT:
        raise ValueError(f"save_mask must end in .png, .tif or .bmp, which are exact, got {path}")


def save(hole: Array, path: Path, settings: Settings) -> None:
    picture = Picture((hole * np.uint8(255))[..., None], "grey", alpha=False)
    saving.write_atomically(path, write.encode(picture, path, 1)[0], settings.overwrite)


def _is_one_file(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES and not os.path.isdir(path)


def _of_frame(folder: Path, number: int) -> Path:
    return folder / f"{number:06}.png"


def check_for_frames(image: Path, output: Path | None, settings: Settings, claims: Claims) -> None:
    """Raise now what would otherwise be raised after the work."""
    if (path := settings.mask_path()) is None:
        return
    if any(same_place(path, other) for other in (image, output) if other):
        raise ValueError(f"save_mask must be a place of its own, got {path}")
    if _is_one_file(path):
        check_format(path)
        saving.check_place(path, settings.overwrite)
        claims.check(path, None)
    elif os.path.isfile(path) or (is_video(path) and not os.path.isdir(path)):
        raise ValueError(f"save_mask must be a folder or a picture's name, got {path}")
    elif os.path.isdir(path):
        saving.check_place(first := _of_frame(path, 0), settings.overwrite)
        claims.check(first, None)


def saving_each(
    holes: Iterator[Array], path: Path, settings: Settings, claims: Claims
) -> Generator[Array, None, None]:
    """Gives the holes on. One file is written after the last, and a folder's files one by one."""
    only = hole = None
    for number, hole in enumerate(holes):
        if not _is_one_file(path):
            if not number:
                path.mkdir(parents=True, exist_ok=True)
                saving.sweep(path)
            claims.check(_of_frame(path, number), None)
            save(hole, _of_frame(path, number), settings)
        elif hole.any():
            if only is not None and not np.array_equal(hole, only):
                raise ValueError(
                    f"save_mask must be a folder, since the hole changes in frame {number}; "
                    f"got {path}"
                )
            only = hole
        yield hole
    if _is_one_file(path) and hole is not None:
        save(hole if only is None else only, path, settings)
