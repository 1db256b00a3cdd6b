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
READ_ONLY_VIDEO = {".mxf": ".mov", ".dv": ".mov", ".3gp": ".mp4", ".3g2": ".mp4"}
READ_ONLY_VIDEO |= dict.fromkeys((".ts", ".mts", ".m2ts", ".m2t", ".mpg", ".mpeg", ".vob"), ".mkv")
READ_ONLY_VIDEO |= dict.fromkeys((".wmv", ".asf", ".flv", ".ogv"), ".mkv")

# The codecs that may be asked for, with FFmpeg's names for them.
VIDEO_CODECS = {name: name for name in ("h264", "hevc", "vp9", "av1", "prores", "ffv1", "png")}
VIDEO_CODECS |= {"dnxhr": "dnxhd"}
# FFmpeg's users know them by these names too.
CODEC_ALIASES = {"libx264": "h264", "libx265": "hevc", "h265": "hevc", "libvpx-vp9": "vp9"}
CODEC_ALIASES |= {"libsvtav1": "av1", "prores_ks": "prores", "dnxhd": "dnxhr"}
# The highest rate factor of each codec that has one.
HIGHEST_CRF = {"h264": 51, "hevc": 51, "vp9": 63, "av1": 63}

LOSSY_QUALITY = 95


def is_video(path: "PurePath") -> bool:
    return path.suffix.lower() in (*VIDEO_SUFFIXES, *READ_ONLY_VIDEO)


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
