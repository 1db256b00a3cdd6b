"""What `solve` returns."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from ._pickles import upgraded_result
from ._problem.checks import Array
from ._problem.fill import Fill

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

    def __init__(self, image: ImageT, sizes: Sequence[tuple[int, ...]], fill: Fill) -> None:
        # Users pickle results, so these hold only plain values and no class of the package.
        self.image = image
        self.energy: Array = np.array(fill.energy, np.float64)
        self._sizes = list(sizes)  # of the image and of each reference
        self._copies = [(it.points, it.origins, it.picture) for it in fill.copies]
        self._halo = fill.halo.points()  # pixels that the copies fill and that keep their values

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(upgraded_result(state))

    @cached_property
    def origin(self) -> Array:
        """The row and column that each pixel came from, as int32 of shape (H, W, 2).

        Outside the mask that is the pixel itself. Where a method blends, it is the best match.
        `origin_index` says in which picture it lies.
        """
        places = np.moveaxis(np.indices(self._sizes[0], np.int32), 0, -1).copy()
        return self._copied(places, lambda _, origins: origins)

    @cached_property
    def origin_index(self) -> Array:
        """0 where `origin` lies in the image and k where in the k-th reference: int32, (H, W)."""
        return self._copied(np.zeros(self._sizes[0], np.int32), lambda picture, _: picture)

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
        if array.shape[:2] != (size := self._sizes[0]):
            raise ValueError(
                f"layer has shape {array.shape}, but its height and width must be {size}"
            )
        others = self._checked(reference, array.shape[2:])
        self._copied(array, lambda picture, origins: others[picture - 1][tuple(origins.T)])
        if not isinstance(layer, Image.Image):
            return array
        copy = layer.copy()
        copy.frombytes((np.packbits(array, axis=1) if layer.mode == "1" else array).tobytes())
        return copy

    def _checked(self, layers: Sequence[Any], channels: tuple[int, ...]) -> list[Array]:
        """The layers of the references, if any pixel came from those."""
        if not any(picture for _, _, picture in self._copies):
            return []
        shapes = [(*size, *channels) for size in self._sizes[1:]]
        if (got := [np.shape(layer) for layer in layers]) != shapes:
            raise ValueError(
                f"pixels came from references, so reference must list layers of shapes {shapes}, "
                f"got {got}"
            )
        return [np.asarray(layer) for layer in layers]

    def _copied(self, layer: Array, from_reference: Callable[[int, Array], Any]) -> Array:
        """The layer, changed in place. `from_reference` gives a picture's values at origins."""
        halo = tuple(self._halo.T)
        own = layer[halo]
        for points, origins, picture in self._copies:  # in order: one may copy from an earlier one
            values = from_reference(picture, origins) if picture else layer[tuple(origins.T)]
            layer[tuple(points.T)] = values
        layer[halo] = own
        return layer
