"""Filling a video file, into another or into a folder of frames."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._problem.options import Progress
from . import saving
from .claims import Claims
from .frame_folders import frame_folder
from .frame_sources import FileFrame, opened_video, timed
from .settings import Settings
from .streams import FrameMasks, Stream

if TYPE_CHECKING:  # it needs an extra, which pictures and animations do not
    from .._codecs.video import Video


def _filled(
    video: "Video", stream: Stream, progress: Progress, other: Callable[[Any], None] | None = None
) -> Iterator[Any]:
    """The video's own frames, with their holes filled."""

    def frames() -> Iterator[FileFrame]:
        for frame, seconds in timed(video.frames(other)):
            yield FileFrame(video.path, video.planes.picture(frame), seconds, frame)

    for number, frame in enumerate(stream.filled(frames()), 1):
        if frame.hole is not None:
            video.planes.paint(frame.coded, frame.picture.pixels, frame.hole)
        yield frame.coded
        progress(min(number / max(video.count, 1), 1))


def to_video(
    image: Path, mask: FrameMasks, output: Path, settings: Settings, progress: Progress
) -> list[str]:
    from .._codecs.video import Copy

    with ExitStack() as stack:
        part = stack.enter_context(saving.replacing(output, settings.overwrite))
        video = stack.enter_context(opened_video(image, settings))
        copy = Copy(video, part, output, settings.video_codec(), settings.crf)
        stack.callback(copy.abandon)
        copy.start()
        stream = Stream(mask, settings, image, video.planes)
        for frame in _filled(video, stream, progress, copy.pass_on):
            copy.write(frame)
        return video.warnings + stream.warnings + copy.finish()


def to_folder(
    image: Path,
    mask: FrameMasks,
    output: Path,
    settings: Settings,
    progress: Progress,
    claims: Claims,
) -> list[str]:
    from .._codecs.video import Stills

    with opened_video(image, settings) as video, frame_folder(output, settings, claims) as folder:
        stream, stills = Stream(mask, settings, image, video.planes), Stills(video)
        for number, frame in enumerate(_filled(video, stream, progress)):
            folder.write(stills.picture(frame), output / f"{number:06}.png", None)
        return video.warnings + stream.warnings + folder.finish() + stills.warning(output)
