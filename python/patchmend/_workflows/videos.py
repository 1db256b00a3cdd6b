"""Filling a video file, into another or into a folder of frames."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._codecs.read import naming, size_check
from .._problem.options import Progress
from . import saving
from .claims import Claims
from .frame_folders import frame_folder
from .settings import MaskLike, Settings
from .streams import FileFrame, Stream

if TYPE_CHECKING:  # it needs an extra, which pictures and animations do not
    from .._codecs.video import Video


def _opened(path: Path, settings: Settings) -> "closing[Video]":
    from .._codecs.video import Video

    def check(width: int, height: int, pages: int) -> None:
        with naming(path):
            size_check(settings.max_pixels)(width, height, pages)

    return closing(Video(path, check))


def _filled(
    video: "Video", stream: Stream, progress: Progress, other: Callable[[Any], None] | None = None
) -> Iterator[Any]:
    """The video's own frames, with their holes filled."""

    def frames() -> Iterator[FileFrame]:
        start = None
        for frame in video.frames(other):
            start = frame.pts if start is None else start
            seconds = float((frame.pts - start) * frame.time_base)
            yield FileFrame(video.path, video.planes.picture(frame), seconds, frame)

    for number, frame in enumerate(stream.filled(frames()), 1):
        if frame.hole is not None:
            video.planes.paint(frame.coded, frame.picture.pixels, frame.hole)
        yield frame.coded
        progress(min(number / max(video.count, 1), 1))


def to_video(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress
) -> list[str]:
    from .._codecs.video import Copy

    with ExitStack() as stack:
        part = stack.enter_context(saving.replacing(output, settings.overwrite))
        video = stack.enter_context(_opened(image, settings))
        copy = Copy(video, part, output, settings.video_codec(), settings.crf)
        stack.callback(copy.abandon)
        copy.start()
        stream = Stream(mask, settings, image, video.planes)
        for frame in _filled(video, stream, progress, copy.pass_on):
            copy.write(frame)
        return video.warnings + stream.warnings + copy.finish()


def to_folder(
    image: Path,
    mask: MaskLike | None,
    output: Path,
    settings: Settings,
    progress: Progress,
    claims: Claims,
) -> list[str]:
    from .._codecs.video import Stills

    with _opened(image, settings) as video, frame_folder(output, settings, claims) as folder:
        stream, stills = Stream(mask, settings, image, video.planes), Stills(video)
        for number, frame in enumerate(_filled(video, stream, progress)):
            folder.write(stills.picture(frame), output / f"{number:06}.png", None)
        return video.warnings + stream.warnings + folder.finish() + stills.warning(output)
