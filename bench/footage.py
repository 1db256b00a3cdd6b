"""Reading a folder's clips and pictures."""

from itertools import islice
from pathlib import Path

import av
import numpy as np
from PIL import Image, ImageSequence

SUFFIXES = {".mp4", ".mov", ".mkv", ".webm", ".avi", ".m4v", ".ts", ".y4m"}
# Each clip gives this many frames, reduced to at most this many rows.
FRAMES, ROWS = 40, 480
Video = np.ndarray  # (T, H, W, 3) frames, or (T, H, W) holes


def frames_of(path: Path) -> Video:
    with av.open(path) as file:
        stream = file.streams.video[0]
        scale = min(1, ROWS / stream.height)
        size = {"width": round(scale * stream.width), "height": round(scale * stream.height)}
        decoded = islice(file.decode(stream), FRAMES)
        return np.array([frame.to_ndarray(format="rgb24", **size) for frame in decoded])


def shapes_of(path: Path) -> Video:
    """The masks of a clip's moving thing, from a TIFF with a page for each frame."""
    pages = ImageSequence.Iterator(Image.open(path))
    return np.array([np.array(page.convert("L")) > 0 for page in islice(pages, FRAMES)])


def videos_in(folder: Path) -> list[Path]:
    return sorted(it for it in folder.iterdir() if it.suffix.lower() in SUFFIXES)


def pictures_in(folder: Path, *names: str) -> list[Path]:
    """Those in its folders of these names, but for masks."""
    paths = (path for name in names for path in sorted((folder / name).glob("*")))
    return [it for it in paths if it.suffix in (".jpg", ".png") and ".mask" not in it.name]
