"""Filling one file."""

import os
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, Protocol

import numpy as np

from .. import _core
from .._codecs import write
from .._codecs.formats import is_video
from .._codecs.picture import Picture
from .._codecs.read import read
from .._problem.checks import thread_count
from .._problem.options import Progress, keywords_from
from .._problem.steering import checked_lines
from .._problem.threads import side_by_side
from .._solving import solve_variations
from . import canvas, holes, references, saved_masks, saving, sidecars
from .canvas import Canvas
from .claims import claims_of, same_place
from .settings import MaskLike, PathLike, Settings, as_path

if TYPE_CHECKING:
    from .finding import Common

P = ParamSpec("P")

# For a mask that is too tight, the advice is to grow it by this many pixels, a usual soft edge.
_MORE_GROWTH = 3
# Control characters, line breaks, changes of direction, and bytes that are no text.
_CONTROLS = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"


def _read_inputs(
    image: Path, mask: MaskLike | None, settings: Settings, common: "Common | None"
) -> tuple[Canvas, list[str]]:
    """As they are before the picture is rotated or extended, and any warnings."""
    limit = settings.max_pixels
    with _core.Context(thread_count(settings.threads)) as context:
        picture, marked, allowed = side_by_side(
            context,
            lambda: read(image, limit),
            lambda: holes.load(mask, limit),
            lambda: holes.load(settings.source, limit),
        )
    sidecars.read_validity(picture, image, limit)
    hole = None if mask is None else holes.fit_mask("mask", mask, marked, picture, image)
    hole, source, notes = holes.named_hole(picture, image, hole, settings), None, list[str]()
    if settings.select or settings.find:
        from . import finding  # a plain fill needs none of its imports

        hole, notes = finding.with_finds(picture, image, hole, settings, common)
    hole = holes.finished(hole, picture, image, settings)
    if settings.source is not None:
        source = holes.fit_mask("source", settings.source, allowed, picture, image)
    share = int(np.count_nonzero(hole)) / hole.size
    if share == 1:
        raise ValueError(f"the mask covers all of {image}, so there is nothing to fill it from")
    if share > 0.5:
        notes.append(
            f"the mask covers {share:.0%} of {image}; if it marks what to keep, "
            f"{'leave out' if settings.invert else 'use'} --invert (invert in Python)"
        )
    if share == 0 and not notes and not settings.rotate and not any(settings.margins(picture)):
        has_ratio = isinstance(settings.extend, str) and ":" in settings.extend
        notes.append(
            f"{image} is {settings.extend} already"
            if has_ratio
            else f"the mask marks nothing in {image}"
        )
    return Canvas(picture, hole, source, list(checked_lines(settings.lines))), notes


def _guess(settings: Settings, picture: Picture) -> Any:
    if not isinstance(settings.guess, (str, os.PathLike)):
        return settings.guess
    rough = read(Path(settings.guess), settings.max_pixels)
    if (rough.model == "cmyk") != (picture.model == "cmyk"):
        raise ValueError(f"guess {settings.guess} must be CMYK if the picture is, and only then")
    return rough.pixels


def _check_outputs(
    image: Path, mask: MaskLike | None, output: Path | None, settings: Settings, report: Path | None
) -> None:
    claims, outputs = claims_of(settings), settings.outputs(output) if output else []
    claims.reads(image=image, mask=mask)
    for path in outputs:
        saving.check_path(path, settings.overwrite)
        claims.check(path, image if path == output else None)
    for name, other in ("report", report), ("save_mask", settings.mask_path()):
        if other:
            saving.check_path(other, settings.overwrite)
            if any(same_place(other, path) for path in outputs):
                raise ValueError(f"{name} must be a file of its own, got {other}")
            claims.check(other, None)
            outputs.append(other)
    saved_masks.check_format(settings.mask_path())


def _check_job(
    image: Path, mask: MaskLike | None, output: Path | None, settings: Settings, report: Path | None
) -> None:
    if mask is None and (settings.select or settings.track) and not settings.marks_an_area():
        raise ValueError(
            f"{'select' if settings.select else 'track'} needs the thing to be marked in {image}: "
            "give a mask or a rect"
        )
    if mask is None and not settings.names_a_hole():
        raise ValueError(
            f"no hole is named for {image}: "
            "give a mask, a rect, a color, transparent, nodata, find, extend or rotate"
        )
    if output is None and (names := settings.for_one_picture() + ["report"] * bool(report)):
        raise ValueError(f"{names[0]} is for a fill, but there is no output for {image}")


def escaped(line: str) -> str:
    """With what would break the line or steer a terminal written out, as a name may hold it."""
    return re.sub(_CONTROLS, lambda found: found[0].encode("unicode_escape").decode(), line)


def describe(error: BaseException, image: Path | None) -> str:
    """One line that names the cause, and a file if there is one."""
    if isinstance(error, OSError) and error.filename and error.strerror:
        return escaped(f"cannot open {error.filename}: {error.strerror}")
    cause = "not enough memory" if isinstance(error, MemoryError) else str(error).strip()
    named = image is None or image.name in cause
    return escaped(cause if named else f"{image}: {cause or type(error).__name__}")


def fill_file(
    image: Path,
    mask: MaskLike | None,
    output: Path | None,
    settings: Settings,
    report: Path | None = None,
    progress: Progress | None = None,
    common: "Common | None" = None,
) -> list[str]:
    """Do what `inpaint_file` does, and return its warnings.

    `common` is what a survey has found in the pictures of its batch.
    """
    _check_job(image, mask, output, settings, report)
    if settings.sequence or is_video(image):
        from . import sequences  # one picture needs none of its imports

        if report:
            raise ValueError(f"a report is for one picture, but {image} is filled as frames")
        return sequences.fill(image, mask, output, settings, progress)
    settings.refuse(["frames", "codec", "crf"], f"a video, but {image} is one picture")
    if settings.track:
        raise ValueError(f"track is for a video or a sequence, but {image} is one picture")
    _check_outputs(image, mask, output, settings, report)
    given, notes = _read_inputs(image, mask, settings, common)
    if mask_path := settings.mask_path():
        saved_masks.save(given.hole, mask_path, settings)
    if output is None:
        return notes
    settings = replace(settings, extend=settings.margins(given.picture))
    has_moved = bool(settings.rotate) or any(settings.margins(given.picture))
    picture, hole, source, lines = canvas.extended(
        canvas.straightened(given, settings), image, settings
    )
    del given  # it may hold a second copy of the picture
    write.check_fit(picture, output)
    try:
        others = references.load(settings, picture)
        steering = {"lines": [line[:, ::-1] for line in lines], "guess": _guess(settings, picture)}
        options = settings.options_for(
            picture, source=source, reference=others, progress=progress, **steering
        )
        (result, tight_mask), *later = solve_variations(picture, hole, options, settings.variations)
    except ValueError as error:
        raise ValueError(f"cannot fill {image}: {error}") from error
    if tight_mask:
        notes.append(
            f"the object in {image} seems to reach beyond the mask; "
            f"try --grow {settings.grow + _MORE_GROWTH} (grow in Python)"
        )
    filled, threads = result.image, thread_count(settings.threads)
    sidecars.enter_left_behind(filled, image, output)
    data, lost = write.encode(filled, output, threads)
    # The first is written last, since a batch that is resumed takes it to mean that all are there.
    for path, other in zip(settings.outputs(output)[1:], later, strict=True):
        saving.write_atomically(
            path, write.encode(other.result.image, path, threads)[0], settings.overwrite
        )
    saving.write_atomically(output, data, settings.overwrite)
    if report:
        from .report import draw_report  # Pillow's drawing takes long to import

        page = draw_report(picture, filled, hole, result.origin, result.origin_index)
        saving.write_atomically(report, write.encode(page, report, threads)[0], settings.overwrite)
    return notes + lost + sidecars.stale(output, has_moved)


@dataclass(frozen=True, kw_only=True)
class _FileOptions(Settings):
    report: PathLike | None = None
    progress: Progress | None = None


class _EntryPoint(Protocol[P]):
    """What a type checker sees: three files, and the options' fields."""

    def __call__(
        self,
        image: PathLike,
        mask: MaskLike | None,
        output: PathLike | None,
        *method: P.args,
        **options: P.kwargs,
    ) -> None: ...


def _takes(kind: Callable[P, Settings]) -> Callable[[Callable[..., Any]], _EntryPoint[P]]:
    return partial(keywords_from, kind)


@_takes(_FileOptions)
def inpaint_file(
    image: PathLike, mask: MaskLike | None, output: PathLike | None, options: _FileOptions
) -> None:
    """Fill a hole in an image file and write the result, as the command line does.

    The hole is all that `mask`, `rects`, `color`, `transparent`, `nodata` and `find` name, in the
    picture as it is shown. Whatever the input holds is kept, or a warning names it.

    Parameters
    ----------
    image : path
        PNG, JPEG, TIFF, WebP, AVIF, BMP or HEIC, or a video.
    mask : path, array of shape (H, W), or None
        A file marks the hole in white, in colour, or in any paint on a transparent layer. A
        mask that fits a turned picture only as it is stored is applied so.
    output : path, or None with `save_mask`
        Its suffix chooses the format: any of the above but HEIC. For a video, a folder or a name
        without a suffix gets the frames as PNG files.
    method, seed, threads, progress
        As for `inpaint`.
    rects : sequence of (x, y, width, height)
        In pixels from the top left corner.
    color : str, number or sequence of numbers, optional
        A name or "#rrggbb", or channel values in the picture's own range.
    tolerance : float
        How far each channel may be from `color`, in the picture's own range.
    transparent : bool
        Fill the pixels that are not fully opaque, or that a TIFF's validity mask leaves out.
    nodata : float, optional
        Fill the pixels that have this value in every channel, or NaN in any.
    select : bool
        Shrink all of the above to the thing within it, and give that a margin.
    track : bool
        Follow that thing through the frames, with a margin. `mask` may be a folder of key frames'
        masks, whose names end in the frames' numbers.
    key_frame : int, optional
        The frame in which the thing is marked, from 0. By default the first that is filled.
    find : {"specks", "dust", "logo", "captions"}, optional
        Also fill what `patchmend.masks` finds: dirt on a scan, a sensor's dust, an overlay, or
        subtitles. A warning says if there is none.
    sensitivity : float
        Of `find`, from 0 to 1.
    speck_size, speck_shade
        As `size` and `shade` for `patchmend.masks.specks`.
    invert : bool
        Fill the rest instead.
    grow : int
        Then widen the hole by this many pixels.
    within : (x, y, width, height), optional
        Then limit the hole to this rectangle.
    save_mask : path, optional
        Write that hole as a PNG, TIFF or BMP file, which can be corrected and passed as `mask`. For
        frames it is a folder with a file for each, or one file if they all have the same hole.
    rotate : float
        Then turn the picture anticlockwise by up to 45 degrees, and fill its corners too.
    extend : int, str or (left, top, right, bottom)
        Then enlarge the canvas, and fill that too: by pixels, by a share of the picture such as
        "10%" on each side, or evenly to an aspect ratio such as "16:9".
    lines : list of lists of (x, y), optional
        As for `inpaint`, in the picture before it is rotated or extended.
    guess : path or picture, optional
        As for `inpaint`: a rough picture of the whole result.
    variations : int
        Write this many different fills. For out.jpg, the second is out.v2.jpg.
    source : like `mask`, optional
        Where the fill may be taken from.
    wrap : {"x", "y", "xy", "sphere", "none"}, optional
        The edges that meet. In a file that is marked as 360° the default is "sphere" if it reaches
        both poles, and otherwise "x".
    reference : path, or list of paths and (path, mask) pairs, optional
        More pictures to copy from. A mask marks what not to copy.
    sequence : bool
        Fill `image` as frames, as a video always is: a folder in natural order, an animated PNG,
        WebP or GIF, or a TIFF of several pages. `mask` may then also be one of those, or a video.
    frames : str or (start, stop), optional
        Fill only this stretch, and pass the other frames through: "100:250" or (100, 250) by their
        numbers from 0, "4s:10s" or (4.0, 10.0) by time. `stop` is not included, and either end may
        be left out.
    codec : {"h264", "hevc", "vp9", "av1", "prores", "dnxhr", "ffv1", "png"}, optional
        Of a video. By default the input's, if it is a good one that the container holds.
    crf : float, optional
        The rate factor of the first four: lower is better and larger, and 0 is lossless but in AV1.
    overwrite : bool
        Allow what is written to replace files. `output` may be `image`, but no other input.
    max_pixels : int
        Larger pictures are refused from their header.
    report : path, optional
        Also write a picture of the input, the hole, the result and the pixels' origins.

    Raises
    ------
    ValueError, TypeError
        For a bad argument or a file that cannot be decoded.
    OSError
        For a file that cannot be opened or written.
    ImportError
        For a file that needs the ``formats`` or ``video`` extra, if that is not installed.

    Examples
    --------
    >>> inpaint_file("photo.png", None, "mended.png", rects=[(40, 30, 20, 10)], grow=2)
    """
    paths = as_path("image", image), options.output_path(output)
    page = None if options.report is None else as_path("report", options.report)
    if paths[1]:
        saving.sweep(saving.target(paths[1]).parent)
    for note in fill_file(paths[0], mask, paths[1], options, page, options.progress):
        warnings.warn(escaped(note), stacklevel=3)
