"""The kinds of picture that a caller may give, each as values to fill and a way back."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from .._codecs import pillow, validity
from .._codecs.picture import Picture
from .._codecs.refit import with_pixels
from .._core import Region
from . import checks
from .checks import Array
from .geometry import frame_of, mask_of
from .options import Options
from .problem import Content

# From new (H, W, C) values and the hole in which they differ to a picture like the caller's. The
# last argument, if there is one, makes the fill's copies on another layer.
Restore = Callable[[Array, Region, Callable[[Array], Array] | None], object]


@dataclass(frozen=True, eq=False, kw_only=True)
class Given:
    name: str  # for errors
    array: Array  # (H, W) or (H, W, C), as the caller has it
    content: Content | None
    alpha: bool | None  # None if only the values can tell
    ycbcr: bool = False
    by_index: bool = False  # whether the values are a palette's indices, and not its colours
    missing: Array | None = None  # (H, W): the pixels that a file declares to have no value
    restore: Restore


def values_of(image: object, by_index: bool = False) -> object:
    """A Pillow image's colours, unless its indices are wanted."""
    return pillow.to_array(image) if isinstance(image, Image.Image) and not by_index else image


def _of_array(name: str, image: object, mask: object, options: Options) -> Given:
    array = checks.image_array(image, mask, name)
    shape, is_boolean = array.shape, array.dtype == bool

    def restore(values: Array, *_: object) -> Array:
        return values.reshape(shape) > 127 if is_boolean else values.reshape(shape)

    content = options.content(classes=is_boolean)
    return Given(name=name, array=array, content=content, alpha=options.alpha, restore=restore)


def _of_pillow(name: str, image: Image.Image, mask: object, options: Options) -> Given:
    content = options.content(classes=False)
    by_index = image.mode == "P" and content == "labels"
    array = checks.image_array(values_of(image, by_index), mask, name)
    shape = array.shape

    def restore(values: Array, hole: Region, _: object) -> Image.Image:
        if not by_index:
            return pillow.like(image, values.reshape(shape), hole.points())
        result = image.copy()
        result.frombytes(values.tobytes())
        return result

    alpha = pillow.has_alpha(image) and not by_index if options.alpha is None else options.alpha
    return Given(
        name=name, array=array, content=content, alpha=alpha, by_index=by_index, restore=restore
    )


def fills_by_index(picture: Picture, content: Content | None) -> bool:
    return picture.indices is not None and content == "labels"


def _of_file(name: str, picture: Picture, options: Options) -> Given:
    content = options.content(picture.classes)
    by_index, indices = fills_by_index(picture, content), picture.indices
    # While a frame waits for its fill, the colours that are to be replaced need not be held.
    form = picture if by_index else replace(picture, pixels=picture.pixels[:0].copy())
    copies_indices = form.classes and not options.reference

    def restore(values: Array, hole: Region, apply: Callable[[Array], Array] | None) -> Picture:
        marks = mask_of(hole, frame_of(values))
        if by_index:
            return with_pixels(form, form.pixels.copy(), marks, values[..., 0])
        if apply and copies_indices and indices is not None:
            return with_pixels(form, values, marks, apply(indices))
        return with_pixels(form, values, marks)

    return Given(
        name=name,
        array=picture.stored if by_index else picture.pixels,
        content=content,
        alpha=picture.alpha and picture.pixels.shape[2] in (2, 4) and not by_index,
        ycbcr=picture.model == "ycbcr",
        by_index=by_index,
        missing=validity.missing(picture),
        restore=restore,
    )


def given_of(image: object, options: Options, name: str = "image", mask: object = None) -> Given:
    """From an array, a Pillow image or a decoded file. The mask only helps to word an error."""
    if isinstance(image, Picture):
        return _of_file(name, image, options)
    if isinstance(image, Image.Image):
        return _of_pillow(name, image, mask, options)
    return _of_array(name, image, mask, options)


def as_numbers(array: Array) -> Array:
    """With three axes, and booleans as 0 and 255."""
    return np.atleast_3d(array * np.uint8(255) if array.dtype == bool else array)
