"""The user's frames and masks, checked and taken one at a time."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from PIL import Image

from .. import _checks, _core
from .._arguments import check_reach, mask_bytes, references_of, values_of
from .._checks import Array
from .._codecs import pillow
from .._core import Region
from .._engine import canvas
from .._engine.atlas import frame_of
from .._engine.regions import NOTHING, mask_of
from .._engine.registration import IDENTITY, luma_weights
from .._engine.views import REACH
from .._fill import Task, fill, hole_of
from .._methods import Method

_NONE = object()
_NEAR, _MOSTLY = 16, 0.6  # if this share of the pixels so near a hole moves, it is no passer-by


@dataclass(eq=False)
class Frame:
    number: int
    given: Any  # a copy of the user's, if `pixels` is of another type
    pixels: Array  # (H, W, C); its hole is filled in place
    hole: Region
    known: Region
    source: Region
    core: Region  # what other frames may take: the source less its edges, and less what moves
    weights: list[float]  # of its channels in its brightness
    # How it follows the frame before.
    link: Literal["followed", "lost", "cut"] = "cut"
    motion: Array = field(default_factory=lambda: IDENTITY)  # from this one to that
    gain: float = 1  # this one's contrast over that one's
    moving: Region = NOTHING  # by itself, before or after

    @property
    def passing(self) -> Region:
        """What moves, and is to be neither copied nor blended with: nothing, if most does."""
        near = self.hole.dilated(_NEAR) & self.source if self.moving.area else self.moving
        by = (near & self.moving).area < _MOSTLY * near.area
        return self.moving - (self.hole if by else self.moving)

    @cached_property
    def inverse(self) -> Array:
        return np.linalg.inv(self.motion)


def _iterator(name: str, values: object) -> Iterator[Any]:
    if isinstance(values, (str, bytes)) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be an iterable of arrays or images, got {values!r:.60}")
    return iter(values)


def _is_one_mask(masks: object, shape: tuple[int, ...]) -> bool:
    if isinstance(masks, (list, tuple)):
        return bool(masks) and not isinstance(masks[0], Image.Image) and np.ndim(masks[0]) < 2
    sides = tuple(getattr(masks, "shape", (0, 0, 0)))
    return isinstance(masks, Image.Image) or len(sides) < 3 or sides == (*shape[:2], 1)


class Clip:
    """`options` are those of a `Task`."""

    def __init__(
        self,
        frames: object,
        masks: object,
        source: object,
        reference: object,
        method: Method,
        threads: int,
        **options: Any,
    ) -> None:
        self._frames, self._numbers = _iterator("frames", frames), itertools.count()
        if not isinstance(masks, Image.Image) and not hasattr(masks, "shape"):
            _iterator("masks", masks)
        if reference is not None and not (isinstance(reference, list) and not reference):
            check_reach(method)
        self._given = masks, source, reference
        self.threads, nothing = threads, np.zeros((0, 0), np.uint8)
        self.task = Task(pixels=nothing, mask=nothing, method=method, threads=threads, **options)

    def _start(self, context: _core.Context, first: Any, array: Array) -> None:
        masks, source, reference = self._given
        self._shape, self._dtype, task = array.shape, array.dtype, self.task
        if array.dtype == bool:
            task = replace(task, method=task.method._on_classes())
        if isinstance(first, Image.Image) and task.alpha is None:
            task = replace(task, alpha=pillow.has_alpha(first))
        if task.alpha and np.atleast_3d(array).shape[2] not in (2, 4):
            raise ValueError(
                f"alpha=True needs 2 or 4 channels, but frame 0 has shape {array.shape}"
            )
        others = [
            other._replace(pixels=canvas.working_copy(other.pixels, context))
            for other in references_of(reference, array, task.method, False)
        ]
        allowed = None if source is None else mask_bytes("source", source, array.shape).copy()
        self.task = replace(task, source=allowed, references=others)
        self._allowed = None if allowed is None else Region(context, allowed)
        self._masks: Region | Iterator[Any] = (
            self._hole(context, "mask", masks)
            if _is_one_mask(masks, array.shape)
            else _iterator("masks", masks)
        )

    def _hole(self, context: _core.Context, name: str, mask: object) -> Region:
        return hole_of(context, mask_bytes(name, mask, self._shape), self.task.grow, self.task.axes)

    def _next_hole(self, context: _core.Context, number: int) -> Region:
        if isinstance(self._masks, Region):
            return self._masks
        if (mask := next(self._masks, _NONE)) is _NONE:
            raise ValueError(f"masks has only {number}, so frame {number} has no mask")
        return self._hole(context, f"the mask of frame {number}", mask)

    def read(self, context: _core.Context) -> Frame | None:
        """None at the end. Frames are counted from 0."""
        if (given := next(self._frames, _NONE)) is _NONE:
            return None
        number = next(self._numbers)
        array = _checks.image_array(values_of(given), None, name := f"frame {number}")
        if not number:
            self._start(context, given, array)
        if (array.shape, array.dtype) != (self._shape, self._dtype):
            raise ValueError(
                f"{name} has shape {array.shape} and dtype {array.dtype}, "
                f"but must be like frame 0, which has {self._shape} and {self._dtype}"
            )
        values = array * np.uint8(255) if array.dtype == bool else array
        pixels, hole = (
            canvas.working_copy(np.atleast_3d(values), context),
            self._next_hole(context, number),
        )
        known = Region(frame_of(pixels)) - hole
        if pixels.dtype.kind == "f":
            known -= canvas.not_finite(pixels, context)
        if not known.area:
            raise ValueError(f"{name} has no finite pixel outside its mask to fill it from")
        if self.task.alpha is None:
            self.task = replace(self.task, alpha=canvas.could_be_alpha(pixels, known))
        source = known if self._allowed is None else known & self._allowed
        if not source.area and not self.task.references:
            raise ValueError(f"source is empty: it must allow a pixel outside the mask of {name}")
        own = given if isinstance(given, Image.Image) else array
        kept = None if own is array and array.dtype == pixels.dtype else own.copy()
        core, alpha = source.eroded(REACH, frame_of(pixels)), bool(self.task.alpha)
        return Frame(
            number, kept, pixels, hole, known, source, core, luma_weights(pixels, known, alpha)
        )

    def invent(self, frame: Frame, hole: Region) -> None:
        """Fill a part of a frame's hole from that frame alone, and from the rest of its hole."""
        pixels, source = frame.pixels, frame.source | frame.hole

        def painted(region: Region) -> Array:
            return mask_of(region, frame_of(pixels)).view(np.uint8)

        task = replace(self.task, pixels=pixels, mask=painted(hole), grow=0)
        if frame.passing.area:
            task = replace(task, missing=painted(frame.passing))
        if task.source is not None:
            task = replace(task, source=painted(source))
        hole.copy(_core.Raster(pixels), _core.Raster(fill(task, None).pixels))

    def result(self, frame: Frame, pixels: Array) -> Any:
        """Like the user's frame."""
        shown = pixels.reshape(self._shape)
        if isinstance(frame.given, Image.Image):
            return pillow.like(frame.given, shown, frame.hole.points())
        if frame.given is None:
            return shown
        result, where = frame.given, tuple(frame.hole.points().T)
        result[where] = (
            shown[where] > 127
            if result.dtype == bool
            else canvas.narrowed(shown[where], result.dtype)
        )
        return result
