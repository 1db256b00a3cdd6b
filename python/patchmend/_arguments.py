"""The arguments that the entry points share, checked and made into arrays."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from . import _checks
from ._checks import Array
from ._codecs import pillow
from ._codecs.masks import marks_of_image
from ._fill import Reference
from ._methods import Method

Mask = ArrayLike | Image.Image
Wrap = Literal["x", "y", "xy"]
References = Array | Image.Image | Sequence[Any]


def check_options(seed: object, progress: object, alpha: object, grow: object) -> None:
    _checks.whole_number("seed", seed, 0, 2**64 - 1)
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function or None, got {progress!r}")
    if alpha is not None and not isinstance(alpha, bool):
        raise TypeError(f"alpha must be True, False or None, got {alpha!r}")
    _checks.whole_number("grow", grow, 0, _checks.LONGEST_SIDE)


def values_of(image: object, by_index: bool = False) -> object:
    """A Pillow image's colours, unless its indices are wanted."""
    return pillow.to_array(image) if isinstance(image, Image.Image) and not by_index else image


def mask_bytes(name: str, mask: object, shape: tuple[int, ...]) -> Array:
    """An array or a Pillow image as contiguous (H, W) bytes, non-zero where it marks."""
    marks = marks_of_image(mask) if isinstance(mask, Image.Image) else mask
    return _checks.mask_array(name, marks, shape)


def check_reach(method: Method) -> None:
    if not method._reaches_references():
        raise ValueError(
            f"{type(method).__name__.lower()} searches only near the hole, so it takes no "
            "reference; auto, criminisi, kumar, wexler and kawai do"
        )


def _reference(name: str, entry: object, like: Array, by_index: bool) -> Reference:
    picture, mask = entry if isinstance(entry, tuple) and len(entry) == 2 else (entry, None)
    given = _checks.image_array(values_of(picture, by_index), None, name)
    pixels, channels = np.atleast_3d(given), np.atleast_3d(like).shape[2]
    if pixels.shape[2] != channels:
        raise ValueError(
            f"{name} has shape {given.shape}, but must have the image's number of channels, "
            f"{channels}"
        )
    if given.dtype.newbyteorder("=") != like.dtype.newbyteorder("="):
        raise TypeError(f"{name} has dtype {given.dtype}, but must have the image's, {like.dtype}")
    unusable = None if mask is None else mask_bytes(f"the mask of {name}", mask, given.shape)
    return Reference(pixels * np.uint8(255) if given.dtype == bool else pixels, unusable)


def _is_pair(entry: object) -> bool:
    """Whether a tuple that stands alone is a picture and its mask, and not two pictures."""
    if not isinstance(entry, tuple) or len(entry) != 2:
        return False
    picture, mask = (np.asarray(values_of(part)) for part in entry)
    unlike = (mask.dtype, mask.shape[2:]) != (picture.dtype, picture.shape[2:])
    return unlike and mask.shape[:2] == picture.shape[:2]


def references_of(given: object, like: Array, method: Method, by_index: bool) -> list[Reference]:
    """They are counted from 1, as in `Result.origin_index`."""
    if given is None:
        return []
    entries = given if isinstance(given, (list, tuple)) and not _is_pair(given) else [given]
    if entries:
        check_reach(method)
    return [_reference(f"reference {k}", it, like, by_index) for k, it in enumerate(entries, 1)]
