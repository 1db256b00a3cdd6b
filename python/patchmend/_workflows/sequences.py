"""Filling a video, an animation or a folder of frames."""

import os
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._codecs import animation
from .._codecs.formats import READ_ONLY_SUFFIXES, VIDEO_SUFFIXES, is_video
from .._codecs.picture import Picture
from .._codecs.read import read
from .._problem.checks import Array, thread_count
from .._problem.options import Progress
from . import saved_masks, saving, videos
from .claims import Claims, claims_of, same_place
from .frame_folders import frame_folder
from .frame_holes import FrameHoles
from .frame_masks import in_natural_order
from .frame_sources import FileFrame, animation_frames, frames_in
from .settings import MaskLike, Settings
from .streams import FrameMasks, Stream

_OF_VIDEO_FILES = "codec", "crf"


def _claims(images: list[Path], mask: MaskLike | None, settings: Settings) -> Claims:
    claims = claims_of(settings)
    is_folder = isinstance(mask, (str, os.PathLike)) and os.path.isdir(mask)
    for each in in_natural_order(Path(str(mask))) if is_folder else [mask]:
        claims.reads(mask=each)
    for image in images:
        claims.reads(image=image)
    return claims


def check_suffix(output: Path, image: Path | str, suffixes: Any) -> None:
    if output.suffix.lower() not in suffixes:
        raise ValueError(
            f"cannot write {output} from {image}: its name must end in {', '.join(suffixes)}"
        )


@dataclass(frozen=True)
class _Job:
    image: Path
    files: list[Path]  # the frames, if `image` is a folder
    masks: FrameMasks
    output: Path
    settings: Settings
    claims: Claims
    progress: Progress

    def check_output(self, suffixes: Any) -> None:
        check_suffix(self.output, self.image, suffixes)
        saving.check_place(self.output, self.settings.overwrite)
        self.claims.check(self.output, self.image)


def _fill_video(job: _Job) -> list[str]:
    image, output, settings = job.image, job.output, job.settings
    if os.path.isdir(output) or not (output.suffix or os.path.lexists(output)):
        settings.refuse(_OF_VIDEO_FILES, f"a video file, but {output} is a folder of frames")
        return videos.to_folder(image, job.masks, output, settings, job.progress, job.claims)
    job.check_output(VIDEO_SUFFIXES)
    return videos.to_video(image, job.masks, output, settings, job.progress)


def _fill_animation(job: _Job) -> list[str]:
    image, output, settings = job.image, job.output, job.settings
    job.check_output(animation.SUFFIXES)
    source, stream = (
        animation.Animation(image, settings.max_pixels),
        Stream(job.masks, settings, image),
    )

    def frames() -> Iterator[tuple[Picture, Array | None]]:
        for number, frame in enumerate(stream.filled(animation_frames(source)), 1):
            yield frame.picture, frame.hole
            job.progress(number / source.count)

    data, notes = animation.encode(source, frames(), output, thread_count(settings.threads))
    saving.write_atomically(output, data, settings.overwrite)
    return stream.warnings + notes


def _fill_folder(job: _Job) -> list[str]:
    image, output, settings = job.image, job.output, job.settings
    if os.path.isfile(output) or is_video(output) or output.suffix.lower() in animation.SUFFIXES:
        raise ValueError(f"{image} is a folder, so {output} must be one too")
    images, claims, stream = job.files, job.claims, Stream(job.masks, settings, image)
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
            job.progress(number / len(images))
        return stream.warnings + folder.finish()


def _fill(job: _Job) -> list[str]:
    how = _fill_folder if job.files else _fill_video if is_video(job.image) else _fill_animation
    if how is not _fill_video:
        job.settings.refuse(_OF_VIDEO_FILES, f"a video file, but {job.image} is none")
    return how(job)


def fill_video(
    image: Path, holes: Iterator[Array], output: Path, settings: Settings, progress: Progress
) -> list[str]:
    """With each frame's finished hole. Returns the warnings."""
    claims = _claims([image], None, settings)
    return _fill_video(_Job(image, [], holes, output, settings, claims, progress))


def fill(
    image: Path,
    mask: MaskLike | None,
    output: Path | None,
    settings: Settings,
    progress: Progress | None,
) -> list[str]:
    """Returns the warnings. Without an output, only the masks are saved."""
    if names := settings.for_one_picture():
        raise ValueError(f"{names[0]} is for one picture, but {image} is filled as frames")
    files, report = (
        frames_in(image, mask, settings) if image.is_dir() else [],
        progress or (lambda _: None),
    )
    claims = _claims(files or [image], mask, settings)
    if output and not (settings.select or settings.track or settings.find or settings.save_mask):
        notes = _fill(_Job(image, files, mask, output, settings, claims, report))
    else:
        found = FrameHoles(image, mask, settings, report)
        saved_masks.check_for_frames(image, output, settings, claims)
        notes = []
        with closing(found.each(claims)) as holes:
            if output:
                plain = settings.for_finished_holes()
                notes = _fill(_Job(image, files, holes, output, plain, claims, found.progress))
            else:
                found.drain(holes)
        notes += found.warnings()
    report(1.0)
    return notes
