"""Filling a video file, into another or into a folder of frames."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._problem.options import Progress
from . import saving
from .claims import Claims
from .frame_folders import frame_folder
from .frame_sources import FileFrame, opened_video, timed
from .overlap import read_ahead, write_behind
from .settings import Settings
from .streams import FrameMasks, Stream

if TYPE_CHECKING:  # it needs an extra, which pictures and animations do not
    from .._codecs.video import Video

Packets = list[Any]  # of a video's other streams


def _decoded(video: "Video") -> Iterator[tuple[Packets, FileFrame | None]]:
    """Each frame, with the packets that came before it. The last packets have no frame."""
    packets: Packets = []
    for frame, seconds in timed(video.frames(packets.append)):
        yield packets[:], FileFrame(video.path, video.planes.picture(frame), seconds, frame)
        packets.clear()
    yield packets, None


def _filled(
    video: "Video",
    decoded: Iterator[tuple[Packets, FileFrame | None]],
    stream: Stream,
    progress: Progress,
    other: Callable[[Packets], None] = lambda _: None,
) -> Iterator[Any]:
    """The video's own frames, with their holes filled."""

    def frames() -> Iterator[FileFrame]:
        for packets, frame in decoded:
            if packets:
                other(packets)
            if frame:
                yield frame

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
        with read_ahead(_decoded(video)) as decoded, write_behind() as later:

            def pass_on(packets: Packets) -> None:
                later(partial(copy.pass_on, packets))

            for frame in _filled(video, decoded, stream, progress, pass_on):
                later(partial(copy.write, frame))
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
        with read_ahead(_decoded(video)) as decoded:
            for number, frame in enumerate(_filled(video, decoded, stream, progress)):
                folder.write(stills.picture(frame), output / f"{number:06}.png", None)
        return video.warnings + stream.warnings + folder.finish() + stills.warning(output)
