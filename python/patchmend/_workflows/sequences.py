"""Filling a video, an animation or a folder of frames."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from .._codecs import animation, write
from .._codecs.formats import READ_ONLY_SUFFIXES, VIDEO_SUFFIXES, is_video
from .._codecs.picture import Picture
from .._codecs.read import naming, read, size_check
from .._problem.checks import Array, thread_count
from .._problem.options import Progress
from . import saving, streams
from .claims import Claims, claims_of
from .settings import MaskLike, Settings


def _claims(images: list[Path], mask: MaskLike | None, settings: Settings) -> Claims:
    claims = claims_of(settings)
    is_folder = isinstance(mask, (str, os.PathLike)) and os.path.isdir(mask)
    for each in streams.in_natural_order(Path(str(mask))) if is_folder else [mask]:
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
    from .._codecs.video import Copy, Video

    _check_output(image, mask, output, settings, VIDEO_SUFFIXES)
    with ExitStack() as stack:
        part = stack.enter_context(saving.replacing(output, settings.overwrite))
        video = stack.enter_context(closing(Video(image)))
        with naming(image):
            size_check(settings.max_pixels)(video.first.width, video.first.height, 1)
        stack.callback((copy := Copy(video, part, output)).abandon)
        copy.start()

        def frames() -> Iterator[tuple[Path, Picture, Any]]:
            for packet in video.packets():
                for frame, pixels in video.frames(packet):
                    yield image, Picture(pixels, "rgb", video.alpha), frame
                copy.pass_on(packet)

        results = streams.filled(frames(), mask, settings, video.with_shared_colour)
        for number, (picture, hole, frame) in enumerate(results, 1):
            copy.write(frame, picture.pixels, hole)
            progress(min(number / max(video.count, 1), 1))
        copy.finish()
    return write.warning(copy.lost, output)


def _filled(
    pictures: Iterator[tuple[Path, Picture]], mask: MaskLike | None, settings: Settings
) -> Iterator[tuple[Picture, Array]]:
    frames = ((path, picture, None) for path, picture in pictures)
    return ((picture, hole) for picture, hole, _ in streams.filled(frames, mask, settings))


def _fill_animation(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress
) -> list[str]:
    _check_output(image, mask, output, settings, animation.SUFFIXES)
    source = animation.Animation(image, settings.max_pixels)

    def frames() -> Iterator[tuple[Picture, Array]]:
        pictures = ((image, picture) for picture in source.frames())
        for number, frame in enumerate(_filled(pictures, mask, settings), 1):
            yield frame
            progress(number / source.count)

    data, notes = animation.encode(source, frames(), output, thread_count(settings.threads))
    saving.write_atomically(output, data, settings.overwrite)
    return notes


def _fill_folder(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress
) -> list[str]:
    others = {
        os.path.realpath(it)
        for it in (mask, *settings.other_files())
        if isinstance(it, (str, os.PathLike))
    }
    images = [
        path for path in streams.in_natural_order(image) if os.path.realpath(path) not in others
    ]
    if not images:
        raise ValueError(f"{image} holds no pictures")
    if os.path.isfile(output) or is_video(output) or output.suffix.lower() in animation.SUFFIXES:
        raise ValueError(f"{image} is a folder, so {output} must be one too")
    claims = _claims(images, mask, settings)
    output.mkdir(parents=True, exist_ok=True)
    saving.sweep(output)
    outputs = [
        output / (p.stem + READ_ONLY_SUFFIXES.get(p.suffix.lower(), p.suffix)) for p in images
    ]
    for path, result in zip(images, outputs, strict=True):
        saving.check_path(result, settings.overwrite)
        claims.check(result, path)
        if not claims.writes(result):
            raise ValueError(f"{path}: another frame is written to {result}")

    notes: dict[str, str] = {}  # the first of each kind
    pictures = ((path, read(path, settings.max_pixels)) for path in images)
    for number, (picture, _) in enumerate(_filled(pictures, mask, settings)):
        data, lost = write.encode(picture, outputs[number], thread_count(settings.threads))
        saving.write_atomically(outputs[number], data, settings.overwrite)
        for note in lost:
            notes.setdefault(note.removeprefix(str(outputs[number])), note)
        progress((number + 1) / len(images))
    return list(notes.values())


def fill(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress | None
) -> list[str]:
    """Returns the warnings."""
    if any(settings.margins()):
        raise ValueError(f"extend is for one picture, but {image} is filled as frames")
    how = _fill_folder if image.is_dir() else _fill_video if is_video(image) else _fill_animation
    notes = how(image, mask, output, settings, progress or (lambda _: None))
    if progress:
        progress(1.0)
    return notes
