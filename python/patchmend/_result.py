"""What `solve` returns."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from ._checks import Array
from ._engine.job import Piece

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

    @cached_property
    def origin(self) -> Array:
        """The row and column that each pixel came from, as int32 of shape (H, W, 2).

        Outside the mask that is the pixel itself. Where a method blends, it is the best match.
        """
        return self._copied(np.moveaxis(np.indices(self._size, np.int32), 0, -1).copy())

    @overload
    def apply(self, layer: Image.Image) -> Image.Image: ...
    @overload
    def apply(self, layer: ArrayLike) -> Array: ...
    def apply(self, layer: Any) -> Any:
        """Make the same copies on another layer of the picture, such as a depth or label map.

        Parameters
        ----------
        layer : array_like, shape (H, W, ...), or PIL.Image.Image
            Of any dtype. It is not modified.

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
        self._copied(array)
        if not isinstance(layer, Image.Image):
            return array
        copy = layer.copy()
        copy.frombytes((np.packbits(array, axis=1) if layer.mode == "1" else array).tobytes())
        return copy

    def _copied(self, layer: Array) -> Array:
        rim = ([], []) if self._rim is None else tuple(self._rim.T)
        own = layer[rim]
        for piece in self._pieces:  # in order: a piece may copy from an earlier one
            layer[tuple(piece.points.T)] = layer[tuple(piece.origins.T)]
        layer[rim] = own
        return layer
