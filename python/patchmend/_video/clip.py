"""The caller's frames and masks, taken one at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from PIL import Image

from .._core import Context
from .._problem.checks import iterator
from .._problem.given import Given, given_of
from .._problem.options import Options
from .._problem.prepare import prepare
from .._problem.problem import Problem
from .._views.registration import luma_weights
from .frame import Frame
from .letterbox import Letterbox

_NONE = object()


def _is_one_mask(masks: object, shape: tuple[int, ...]) -> bool:
    if isinstance(masks, (list, tuple)):
        return bool(masks) and not isinstance(masks[0], Image.Image) and np.ndim(masks[0]) < 2
    sides = tuple(getattr(masks, "shape", (0, 0, 0)))
    return isinstance(masks, Image.Image) or len(sides) < 3 or sides == (*shape[:2], 1)


class Clip:
    def __init__(self, frames: object, masks: object, options: Options, first: int) -> None:
        """`first` is the number of the first frame."""
        self._frames, self._masks, self._options = iterator("frames", frames), masks, options
        if not isinstance(masks, Image.Image) and not hasattr(masks, "shape"):
            iterator("masks", masks)
        self._count, self._letterbox = first, Letterbox()
        self._last: Problem | None = None
        # The first frame settles these.
        self._form: tuple[tuple[int, ...], np.dtype[Any]] | None = None
        self._each_mask: Iterator[Any] | None = None

    def _check_form(self, given: Given) -> None:
        shape, dtype = given.array.shape, given.array.dtype
        self._form = self._form or (shape, dtype)
        if (shape, dtype) != self._form:
            raise ValueError(
                f"{given.name} has shape {shape} and dtype {dtype}, "
                f"but must be like frame 0, which has {self._form[0]} and {self._form[1]}"
            )

    def _next_mask(self, given: Given) -> tuple[object, str]:
        """With its name. One mask for all frames is read only once."""
        if not self._last and not _is_one_mask(self._masks, given.array.shape):
            self._each_mask = iterator("masks", self._masks)
        if not self._each_mask:
            return self._last.hole if self._last else self._masks, "mask"
        if (mask := next(self._each_mask, _NONE)) is _NONE:
            raise ValueError(f"masks has only {self._count}, so {given.name} has no mask")
        return mask, f"the mask of {given.name}"

    def read(self, context: Context) -> Frame | None:
        """None at the end."""
        if (image := next(self._frames, _NONE)) is _NONE:
            return None
        number, options = self._count, self._options
        image = image.copy() if isinstance(image, Image.Image) else image  # the caller may seek on
        self._check_form(given := given_of(image, options, f"frame {number}"))
        mask, name = self._next_mask(given)
        problem = prepare(
            context, given, mask, options, mask_name=name, detach=True, earlier=self._last
        )
        self._last, self._count = problem, number + 1
        weights = luma_weights(problem.pixels, problem.known, problem.alpha, problem.ycbcr)
        bars, scene = self._letterbox.split(problem, weights)
        regions = scene.known, scene.source
        return Frame(number, problem, given.restore, weights, bars, scene, *regions, problem.pixels)
