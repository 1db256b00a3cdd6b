"""What `solve` returns."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from ._checks import Array
from ._engine.atlas import crop, frame_of
from ._engine.job import Box, Piece
from ._fill import Filled

ImageT = TypeVar("ImageT")


class Result(Generic[ImageT]):
    """A filled image, and how it was made. `solve` returns one; it is not made by hand.

    Attributes
    ----------
    image : ndarray or PIL.Image.Image
        What `inpaint` returns.
    energy : ndarray, shape (steps,)
        The energy after each step. It is empty for a method without one, and comparable only
        between steps at one level of a pyramid.
    """

    _rim: Array | None = None  # pixels that the pieces fill and that keep their own values
    _references: Sequence[Box] = ()  # their places below the picture, where origins may lie

    def __init__(
        self,
        image: ImageT,
        size: tuple[int, ...],
        pieces: Sequence[Piece],
        energy: Sequence[float],
        tight_mask: bool = False,
        rim: Array | None = None,
    ) -> None:
        self.image = image
        self.energy: Array = np.array(energy, np.float64)
        self._size = size
        self._pieces = pieces
        self._tight_mask = tight_mask
        self._rim = rim

    @classmethod
    def _of(cls, filled: Filled, image: ImageT) -> "Result[ImageT]":
        size = filled.pixels.shape[:2]
        result = cls(image, size, filled.pieces, filled.energy, filled.tight_mask, filled.rim)
        result._references = filled.references
        return result

    @property
    def _canvas_size(self) -> tuple[int, int]:
        boxes = [(0, 0, *self._size), *self._references]
        return boxes[-1][2], max(box[3] for box in boxes)

    @cached_property
    def origin(self) -> Array:
        """The row and column that each pixel came from, as int32 of shape (H, W, 2).

        Outside the mask that is the pixel itself. Where a method blends, it is the best match.
        `origin_index` says in which picture it lies.
        """
        places = np.moveaxis(np.indices(self._canvas_size, np.int32), 0, -1).copy()
        for box in self._references:
            crop(places, box)[..., 0] -= box[0]
        return self._copied(places)

    @cached_property
    def origin_index(self) -> Array:
        """0 where `origin` lies in the image and k where in the k-th reference: int32, (H, W)."""
        numbers = np.zeros(self._canvas_size, np.int32)
        for number, box in enumerate(self._references, 1):
            crop(numbers, box)[...] = number
        return self._copied(numbers)

    @overload
    def apply(self, layer: Image.Image, *, reference: Sequence[Any] = ...) -> Image.Image: ...
    @overload
    def apply(self, layer: ArrayLike, *, reference: Sequence[Any] = ...) -> Array: ...
    def apply(self, layer: Any, *, reference: Sequence[Any] = ()) -> Any:
        """Make the same copies on another layer of the picture, such as a depth or label map.

        Parameters
        ----------
        layer : array_like, shape (H, W, ...), or PIL.Image.Image
            Of any dtype. It is not modified.
        reference : list of layers, optional
            The same layer of each reference. They are needed if pixels came from those.

        Returns
        -------
        ndarray or PIL.Image.Image
            The layer, with each masked pixel taken from its `origin`.
        """
        array = np.array(layer)
        if array.shape[:2] != self._size:
            raise ValueError(
                f"layer has shape {array.shape}, but its height and width must be {self._size}"
            )
        array = self._copied(self._with_references(array, reference))
        if not isinstance(layer, Image.Image):
            return array
        copy = layer.copy()
        copy.frombytes((np.packbits(array, axis=1) if layer.mode == "1" else array).tobytes())
        return copy

    def _with_references(self, layer: Array, others: Sequence[Any]) -> Array:
        if not any(piece.origins[:, 0].max(initial=0) >= len(layer) for piece in self._pieces):
            return layer
        shapes = [(box[2] - box[0], box[3], *layer.shape[2:]) for box in self._references]
        if (got := [np.shape(other) for other in others]) != shapes:
            raise ValueError(
                f"pixels came from references, so reference must list layers of shapes {shapes}, "
                f"got {got}"
            )
        canvas = np.zeros((*self._canvas_size, *layer.shape[2:]), layer.dtype)
        for box, part in zip([frame_of(layer), *self._references], [layer, *others], strict=True):
            crop(canvas, box)[...] = part
        return canvas

    def _copied(self, layer: Array) -> Array:
        """The picture's part of a layer, which is changed in place."""
        rim = ([], []) if self._rim is None else tuple(self._rim.T)
        own = layer[rim]
        for piece in self._pieces:  # in order: a piece may copy from an earlier one
            layer[tuple(piece.points.T)] = layer[tuple(piece.origins.T)]
        layer[rim] = own
        own_size = layer.shape[:2] == self._size
        return layer if own_size else crop(layer, (0, 0, self._size[0], self._size[1])).copy()
