"""Checks of what the user passes. Each error names the argument, the value and the rule."""

import numbers
import os
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

MOST_CHANNELS = 32
LONGEST_SIDE = 2**24


def whole_number(name: str, value: object, low: int, high: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be an integer, got {value!r}")
    number = int(value)
    if number < low or (high is not None and number > high):
        rule = f"at least {low}" if high is None else f"between {low} and {high}"
        raise ValueError(f"{name} must be {rule}, got {number}")
    return number


def real_number(name: str, value: object, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, got {value!r:.60}")
    if not low <= float(value) <= high:
        raise ValueError(f"{name} must be between {low} and {high}, got {value}")
    return float(value)


def iterator(name: str, values: object) -> Iterator[Any]:
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be an iterable of arrays or images, got {values!r:.60}")
    return iter(values)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_count(threads: object) -> int:
    """The core starts no more than 64 threads, however many are allowed."""
    return min(usable_cores() if threads is None else whole_number("threads", threads, 1), 64)


def numeric_array(name: str, value: object) -> Array:
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} must be a rectangular array: {error}") from None
    if array.dtype.kind not in "biuf":
        got = f"dtype {array.dtype}" if isinstance(value, np.ndarray) else f"{value!r:.60}"
        raise TypeError(f"{name} must be an array of integers or floats, got {got}")
    return array


def image_array(image: object, mask: object, name: str = "image") -> Array:
    """The image, unconverted. The mask's shape only helps to word the error."""
    array = numeric_array(name, image)
    if array.ndim not in (2, 3) or 0 in array.shape:
        raise ValueError(
            f"{name} must have shape (H, W) or (H, W, C) with no empty axis, got {array.shape}"
        )
    if max(array.shape[:2]) > LONGEST_SIDE:
        raise ValueError(f"{name} must have sides of {LONGEST_SIDE} or less, got {array.shape}")
    if array.ndim == 2:
        return array
    plane = tuple(getattr(mask, "shape", ()))[-2:]
    too_many = array.shape[2] > MOST_CHANNELS
    if (plane == array.shape[1:] != array.shape[:2] and len(getattr(mask, "shape", ())) == 2) or (
        too_many and array.shape[0] <= 4 and plane != array.shape[:2]
    ):
        raise ValueError(
            f"{name} has shape {array.shape}, which looks channels-first, but must be (H, W, C): "
            "pass np.moveaxis(image, 0, -1)"
        )
    if too_many:
        raise ValueError(
            f"{name} must have at most {MOST_CHANNELS} channels, got shape {array.shape}"
        )
    return array


def mask_array(name: str, mask: object, shape: tuple[int, ...]) -> Array:
    """A contiguous (H, W) array of bytes, which are non-zero where the mask is."""
    array = given = numeric_array(name, mask)
    if array.ndim == 3 and array.shape[2] == 1:
        array = array[..., 0]
    if array.shape != shape[:2]:
        raise ValueError(
            f"{name} has shape {given.shape}, but must have shape {shape[:2]} "
            f"to match an image of shape {shape}"
        )
    if array.dtype.itemsize > 1:
        array = array != 0
    return np.ascontiguousarray(array).view(np.uint8)
