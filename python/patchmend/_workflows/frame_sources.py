"""The frames of a video, an animation or a folder, as they are shown."""

import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._codecs.animation import Animation
from .._codecs.formats import is_video
from .._codecs.picture import Picture
from .._codecs.read import naming, read, size_check
from .._problem.checks import Array
from .frame_masks import in_natural_order
from .settings import MaskLike, Settings

if TYPE_CHECKING:  # it needs an extra, which pictures and animations do not
    from .._codecs.video import Video


@dataclass(frozen=True)
class FileFrame:
    """One frame on its way from a file to a file."""

    path: Path
    picture: Picture
    seconds: float | None = None  # since the first frame, if the file has a clock
    coded: Any = None  # a video's own frame, of which `picture` has the values
    hole: Array | None = None  # None for a frame that is passed through


def opened_video(path: Path, settings: Settings) -> "closing[Video]":
    from .._codecs.video import Video

    def check(width: int, height: int, pages: int) -> None:
        with naming(path):
            size_check(settings.max_pixels)(width, height, pages)

    return closing(Video(path, check))


def timed(frames: Iterator[Any]) -> Iterator[tuple[Any, float]]:
    """A video's own frames, each with its seconds since the first."""
    start = None
    for frame in frames:
        start = frame.pts if start is None else start
        yield frame, float((frame.pts - start) * frame.time_base)


def animation_frames(source: Animation) -> Iterator[FileFrame]:
    milliseconds = 0.0
    for picture in source.frames():
        yield FileFrame(source.path, picture, milliseconds / 1000 if source.durations else None)
        milliseconds += sum(source.durations[-1:])


def frames_in(folder: Path, mask: MaskLike | None, settings: Settings) -> list[Path]:
    named = (it for it in (mask, *settings.other_files()) if isinstance(it, (str, os.PathLike)))
    others = set(map(os.path.realpath, named))
    images = [path for path in in_natural_order(folder) if os.path.realpath(path) not in others]
    if not images:
        raise ValueError(f"{folder} holds no pictures")
    return images


def of_one_form(frames: Iterator[FileFrame]) -> Iterator[FileFrame]:
    """Raises at a frame that differs from the first in its size, its channels or its type."""
    like = None
    for number, frame in enumerate(frames):
        pixels = frame.picture.pixels
        form = f"{pixels.shape[1]} x {pixels.shape[0]} x {pixels.shape[2]} {pixels.dtype}"
        if form != (like := like or form):
            raise ValueError(f"frame {number} in {frame.path} is {form}, but the first is {like}")
        yield frame


class FrameSource:
    """Each iteration reads the frames from the start."""

    def __init__(self, image: Path, mask: MaskLike | None, settings: Settings) -> None:
        self.image, self._settings = image, settings
        self.files = frames_in(image, mask, settings) if image.is_dir() else []
        self.count = len(self.files)  # for a video only a guess, once a frame has been read

    def _frames(self) -> Iterator[FileFrame]:
        limit = self._settings.max_pixels
        if self.files:
            yield from (FileFrame(path, read(path, limit)) for path in self.files)
        elif is_video(self.image):
            with opened_video(self.image, self._settings) as video:
                self.count = video.count
                for frame, seconds in timed(video.frames()):
                    yield FileFrame(self.image, video.planes.shown(frame), seconds)
        else:
            for shown in animation_frames(source := Animation(self.image, limit)):
                self.count = source.count
                yield shown

    def __iter__(self) -> Iterator[FileFrame]:
        return of_one_form(self._frames())
