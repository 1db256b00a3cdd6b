"""The one way from a caller's picture, mask and options to a `Problem`."""

from dataclasses import replace

import numpy as np
from PIL import Image

from .._codecs.masks import marks_of_image
from .._core import Context, Region
from . import checks
from .checks import Array
from .geometry import NOTHING, frame_of
from .given import Given, as_numbers, values_of
from .options import Options, StillOptions
from .pixels import PixelStore, copy_of, values_at, working_type
from .problem import RANGE_SAMPLE, Problem, SourcePicture
from .steering import Steering
from .wrapping import axes_of, folded


def mask_bytes(name: str, mask: object, shape: tuple[int, ...]) -> Array:
    """An array or a Pillow image as contiguous (H, W) bytes, non-zero where it marks."""
    marks = marks_of_image(mask) if isinstance(mask, Image.Image) else mask
    return checks.mask_array(name, marks, shape)


def hole_of(context: Context, mask: Array, grow: int, axes: tuple[int, ...]) -> Region:
    """From bytes, grown in rows and columns and across the edges that meet."""
    hole = Region(context, mask)
    if not grow:
        return hole
    return folded(hole.dilated(min(int(grow), max(mask.shape))), frame_of(mask), axes)


def not_finite(context: Context, pixels: Array) -> Region:
    if pixels.dtype.kind != "f":
        return NOTHING
    finite = np.isfinite(pixels[..., 0])
    for channel in range(1, pixels.shape[2]):
        context.poll()
        finite &= np.isfinite(pixels[..., channel])
    return Region(context, (~finite).view(np.uint8))


def _picture(
    context: Context, number: int, array: Array, hidden: Region, detach: bool
) -> SourcePicture:
    """All that is finite and not hidden is known and source. It is copied only if it has to be."""
    values = as_numbers(array)
    dtype = working_type(values.dtype)
    if dtype == values.dtype and values.flags.c_contiguous and values.flags.aligned and not detach:
        store = PixelStore(values)
    else:
        store = PixelStore(copy_of(context, values, dtype), blank=hidden)
    exact = None if dtype == values.dtype else values.copy() if detach else values
    known = Region(frame_of(values)) - hidden - not_finite(context, store.pixels)
    return SourcePicture(number, store, known, known, exact)


def _is_pair(entry: object) -> bool:
    """Whether a tuple that stands alone is a picture and its mask, and not two pictures."""
    if not isinstance(entry, tuple) or len(entry) != 2:
        return False
    picture, mask = (np.asarray(values_of(part)) for part in entry)
    unlike = (mask.dtype, mask.shape[2:]) != (picture.dtype, picture.shape[2:])
    return unlike and mask.shape[:2] == picture.shape[:2]


def _reference(
    context: Context, number: int, entry: object, like: Given, detach: bool
) -> SourcePicture:
    name, dtype = f"reference {number}", like.array.dtype
    picture, mask = entry if isinstance(entry, tuple) and len(entry) == 2 else (entry, None)
    array = checks.image_array(values_of(picture, like.by_index), None, name)
    if np.atleast_3d(array).shape[2] != (channels := np.atleast_3d(like.array).shape[2]):
        raise ValueError(
            f"{name} has shape {array.shape}, but must have the image's number of channels, "
            f"{channels}"
        )
    if array.dtype.newbyteorder("=") != dtype.newbyteorder("="):
        raise TypeError(f"{name} has dtype {array.dtype}, but must have the image's, {dtype}")
    hidden = NOTHING
    if mask is not None:
        hidden = Region(context, mask_bytes(f"the mask of {name}", mask, array.shape))
    return _picture(context, number, array, hidden, detach)


def _references(
    context: Context, entries: object, like: Given, detach: bool
) -> tuple[SourcePicture, ...]:
    if entries is None:
        return ()
    listed = entries if isinstance(entries, (list, tuple)) and not _is_pair(entries) else [entries]
    return tuple(_reference(context, k, it, like, detach) for k, it in enumerate(listed, 1))


def _could_be_alpha(pictures: tuple[SourcePicture, ...]) -> bool:
    if pictures[0].pixels.shape[2] not in (2, 4):
        return False
    samples = (values_at(it.pixels, it.known.sample(RANGE_SAMPLE)) for it in pictures)
    return all(sample[:, -1].min(initial=0) >= 0 for sample in samples)


def _check_source(problem: Problem, name: str, finite: Region) -> None:
    """Raise, with the cause, if there is nothing to fill the hole from."""
    if any(picture.source.area for picture in problem.pictures):
        return
    if name == "image" and problem.hole.area == Region(problem.frame).area:
        raise ValueError("mask covers the whole image, so there is nothing to fill it from")
    if not finite.area:
        raise ValueError(f"{name} has no finite pixel outside its mask to fill it from")
    if not problem.known.area:
        raise ValueError(f"every pixel outside the mask is nodata or invalid in {name}")
    raise ValueError(f"source is empty: it must allow a finite pixel outside the mask of {name}")


def _steered(problem: Problem, given: Given, options: StillOptions) -> Problem:
    image, outside = as_numbers(given.array), Region(problem.frame) - problem.hole
    steering = Steering.checked(options.lines, options.guess, image, problem.colours, outside)
    if steering and problem.content in ("labels", "depth"):
        raise ValueError(
            f"{'lines' if steering.lines else 'guess'} is for a photo or data, "
            f"but {given.name} is filled as {problem.content}"
        )
    return replace(problem, steering=steering) if steering else problem


def prepare(
    context: Context,
    given: Given,
    mask: object,
    options: Options,
    *,
    mask_name: str = "mask",
    detach: bool = False,
    earlier: Problem | None = None,
) -> Problem:
    """Check the arguments, and find the regions.

    With `detach`, the caller may change its arrays while the problem is in use. `earlier` is the
    problem of an earlier frame of the same video. Its references, its `source` and its verdict on
    alpha are used again, and so is its hole if that is passed as the mask.
    """
    shape, axes = given.array.shape, axes_of(options.wrap)
    if given.alpha and np.atleast_3d(given.array).shape[2] not in (2, 4):
        raise ValueError(f"alpha=True needs 2 or 4 channels, but {given.name} has shape {shape}")
    if isinstance(mask, Region):
        hole = mask
    else:
        hole = hole_of(context, mask_bytes(mask_name, mask, shape), options.grow, axes)
    allowed = earlier.allowed if earlier else None
    if options.source is not None and not earlier:
        allowed = Region(context, mask_bytes("source", options.source, shape))
    others = (
        earlier.references if earlier else _references(context, options.reference, given, detach)
    )

    own = _picture(context, 0, given.array, hole, detach)
    known = finite = own.known
    if given.missing is not None:
        known -= Region(context, mask_bytes("missing", given.missing, shape))
    pictures = replace(own, known=known, source=known & allowed if allowed else known), *others
    alpha = earlier.alpha if earlier else given.alpha
    problem = Problem(
        pictures=pictures,
        hole=hole,
        content=given.content,
        alpha=_could_be_alpha(pictures) if alpha is None else alpha,
        ycbcr=given.ycbcr,
        allowed=allowed,
        wrap=axes,
        is_sphere=options.wrap == "sphere",
        seed=int(options.seed),
    )
    if hole.area:
        _check_source(problem, given.name, finite)
    return _steered(problem, given, options) if isinstance(options, StillOptions) else problem
