"""Filling a video, an animation or a folder of frames."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._codecs import animation
from .._codecs.formats import READ_ONLY_SUFFIXES, VIDEO_SUFFIXES, is_video
from .._codecs.picture import Picture
from .._codecs.read import read
from .._problem.checks import Array, thread_count
from .._problem.options import Progress
from . import saving, videos
from .claims import Claims, claims_of, same_place
from .frame_folders import frame_folder
from .frame_masks import in_natural_order
from .settings import MaskLike, Settings
from .streams import FileFrame, Stream

_OF_VIDEO_FILES = "codec", "crf"


def _claims(images: list[Path], mask: MaskLike | None, settings: Settings) -> Claims:
    claims = claims_of(settings)
    is_folder = isinstance(mask, (str, os.PathLike)) and os.path.isdir(mask)
    for each in in_natural_order(Path(str(mask))) if is_folder else [mask]:
        claims.reads(mask=each)
    for image in images:
        claims.reads(image=image)
    return claims


def _check_output(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, suffixes: Any
) -> None:
    if output.suffix.lower() not in suffixes:
        raise ValueError(
            f"cannot write {output} from {image}: its name must end in {', '.join(suffixes)}"
        )
    saving.check_place(output, settings.overwrite)
    _claims([image], mask, settings).check(output, image)


def _fill_video(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress
) -> list[str]:
    if os.path.isdir(output) or not (output.suffix or os.path.lexists(output)):
        settings.refuse(_OF_VIDEO_FILES, f"a video file, but {output} is a folder of frames")
        claims = _claims([image], mask, settings)
        return videos.to_folder(image, mask, output, settings, progress, claims)
    _check_output(image, mask, output, settings, VIDEO_SUFFIXES)
    return videos.to_video(image, mask, output, settings, progress)


def _fill_animation(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress
) -> list[str]:
    _check_output(image, mask, output, settings, animation.SUFFIXES)
    source, stream = animation.Animation(image, settings.max_pixels), Stream(mask, settings, image)

    def read_frames() -> Iterator[FileFrame]:
        milliseconds = 0.0
        for picture in source.frames():
            yield FileFrame(image, picture, milliseconds / 1000 if source.durations else None)
            milliseconds += sum(source.durations[-1:])

    def frames() -> Iterator[tuple[Picture, Array | None]]:
        for number, frame in enumerate(stream.filled(read_frames()), 1):
            yield frame.picture, frame.hole
            progress(number / source.count)

    data, notes = animation.encode(source, frames(), output, thread_count(settings.threads))
    saving.write_atomically(output, data, settings.overwrite)
    return stream.warnings + notes


def _frames_in(folder: Path, mask: MaskLike | None, settings: Settings) -> list[Path]:
    named = (it for it in (mask, *settings.other_files()) if isinstance(it, (str, os.PathLike)))
    others = set(map(os.path.realpath, named))
    images = [path for path in in_natural_order(folder) if os.path.realpath(path) not in others]
    if not images:
        raise ValueError(f"{folder} holds no pictures")
    return images


def _fill_folder(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress
) -> list[str]:
    images = _frames_in(image, mask, settings)
    if os.path.isfile(output) or is_video(output) or output.suffix.lower() in animation.SUFFIXES:
        raise ValueError(f"{image} is a folder, so {output} must be one too")
    claims, stream = _claims(images, mask, settings), Stream(mask, settings, image)
    outputs = {
        path: output / (path.stem + READ_ONLY_SUFFIXES.get(path.suffix.lower(), path.suffix))
        for path in images
    }
    in_place = any(same_place(*pair) for pair in outputs.items())
    # What is there was left by a stopped run, unless it is the originals or all that is to be done.
    resumes = not in_place and not all(map(os.path.isfile, outputs.values()))
    with frame_folder(output, settings, claims, in_place=in_place) as folder:
        for path, result in outputs.items():
            saving.check_path(result, settings.overwrite or (resumes and os.path.isfile(result)))
            claims.check(result, path)
            if not claims.writes(result):
                raise ValueError(f"{path}: another frame is written to {result}")
        frames = (FileFrame(path, read(path, settings.max_pixels)) for path in images)
        for number, frame in enumerate(stream.filled(frames), 1):
            folder.write(frame.picture, outputs[frame.path], frame.path)
            progress(number / len(images))
        return stream.warnings + folder.finish()


def fill(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress | None
) -> list[str]:
    """Returns the warnings."""
    if names := settings.for_one_picture():
        raise ValueError(f"{names[0]} is for one picture, but {image} is filled as frames")
    how = _fill_folder if image.is_dir() else _fill_video if is_video(image) else _fill_animation
    if how is not _fill_video:
        settings.refuse(_OF_VIDEO_FILES, f"a video file, but {image} is none")
    notes = how(image, mask, output, settings, progress or (lambda _: None))
    if progress:
        progress(1.0)
    return notes
