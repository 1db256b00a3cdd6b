"""One module a format. Each has `read(file, check)`, and most have `encode(picture, threads)`.

Decoders are given the pixels without the metadata, so that nothing in that can stop them.
"""

import importlib
from collections.abc import Callable
from types import ModuleType
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # a JPEG is being decoded by the time that this is needed
    from pathlib import PurePath

Check = Callable[[int, int, int], None]  # raises for a width, a height and a number of pages

SUFFIXES = {
    ".png": "PNG",
    **dict.fromkeys((".jpg", ".jpeg", ".jfif", ".jpe"), "JPEG"),
    **dict.fromkeys((".tif", ".tiff"), "TIFF"),
    ".webp": "WEBP",
    ".avif": "AVIF",
    ".bmp": "BMP",
}
# With the suffix that their results get in a folder.
READ_ONLY_SUFFIXES = {".heic": ".png", ".heif": ".png", ".hif": ".png", ".mpo": ".jpg"}
READ_ONLY_SUFFIXES |= {".jif": ".jpg", ".jfi": ".jpg", ".dib": ".bmp", ".btf": ".tif"}

# With FFmpeg's names for them.
VIDEO_SUFFIXES = {".mp4": "mp4", ".m4v": "mp4", ".mov": "mov", ".mkv": "matroska", ".webm": "webm"}
VIDEO_SUFFIXES |= {".avi": "avi"}
_READ_ONLY_VIDEO = ".ts", ".mts", ".m2ts", ".mpg", ".mpeg", ".wmv", ".flv", ".ogv", ".3gp"

LOSSY_QUALITY = 95


def is_video(path: "PurePath") -> bool:
    return path.suffix.lower() in (*VIDEO_SUFFIXES, *_READ_ONLY_VIDEO)


def module(kind: str) -> ModuleType:
    """Imported when it is needed, since each would add to the command's start."""
    return importlib.import_module(f"{__name__}.{kind.lower()}")


def codec(name: str, purpose: str) -> ModuleType:
    """A module of the `formats` extra."""
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(
            f"{purpose} needs the 'formats' extra: pip install 'patchmend[formats]'"
        ) from None
