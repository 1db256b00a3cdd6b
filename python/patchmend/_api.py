"""The entry points for images in memory."""

from collections.abc import Callable
from functools import partial
from typing import Any, ParamSpec, Protocol, TypeVar, overload

from numpy.typing import ArrayLike
from PIL import Image

from ._problem.checks import Array
from ._problem.options import Mask, StillOptions, VariationOptions, keywords_from
from ._result import Result
from ._solving import solve_picture, solve_variations

P = ParamSpec("P")
ForPillow = TypeVar("ForPillow", covariant=True)
ForArray = TypeVar("ForArray", covariant=True)


class _EntryPoint(Protocol[P, ForPillow, ForArray]):
    """What a type checker sees: an image, a mask, and the options' fields."""

    @overload
    def __call__(
        self, image: Image.Image, mask: Mask, *method: P.args, **options: P.kwargs
    ) -> ForPillow: ...
    @overload
    def __call__(
        self, image: ArrayLike, mask: Mask, *method: P.args, **options: P.kwargs
    ) -> ForArray: ...


def _solves(
    kind: Callable[P, StillOptions],
) -> Callable[[Callable[..., Any]], _EntryPoint[P, Result[Image.Image], Result[Array]]]:
    return partial(keywords_from, kind)


def _inpaints(
    kind: Callable[P, StillOptions],
) -> Callable[[Callable[..., Any]], _EntryPoint[P, Image.Image, Array]]:
    return partial(keywords_from, kind)


def _varies(
    kind: Callable[P, VariationOptions],
) -> Callable[[Callable[..., Any]], _EntryPoint[P, list[Result[Image.Image]], list[Result[Array]]]]:
    return partial(keywords_from, kind)


@_solves(StillOptions)
def solve(image: ArrayLike | Image.Image, mask: Mask, options: StillOptions) -> Result[Any]:
    """Fill a hole as `inpaint` does, with the same arguments, and say where the pixels came from.

    Parameters
    ----------
    image, mask, method, source, seed, threads, progress, alpha, grow, wrap, reference, lines, guess
        As for `inpaint`.

    Returns
    -------
    Result

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> stripes = np.tile(np.uint8([0, 0, 200, 200]), (40, 10))
    >>> mask = np.zeros((40, 40), bool)
    >>> mask[15:25, 15:25] = True
    >>> result = patchmend.solve(stripes, mask, "criminisi")
    >>> bool((result.apply(stripes) == result.image).all())
    True
    >>> result.origin.shape
    (40, 40, 2)
    """
    return solve_picture(image, mask, options).result


@_varies(VariationOptions)
def variations(
    image: ArrayLike | Image.Image, mask: Mask, options: VariationOptions
) -> list[Result[Any]]:
    """Make several fills of one hole, to choose from.

    With `auto` they share one preparation, and each avoids the sources that those before it have
    used. A paper's method is run with several seeds, so one that draws no random numbers gives the
    same fill each time.

    Parameters
    ----------
    image, mask, method, source, seed, threads, progress, alpha, grow, wrap, reference, lines, guess
        As for `inpaint`.
    count : int
        How many, from 1 to 64.

    Returns
    -------
    list of Result
        The first is what `solve` returns.

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> sand = np.random.default_rng(0).integers(90, 160, (120, 160), np.uint8)
    >>> mask = np.zeros(sand.shape, bool)
    >>> mask[40:80, 60:100] = True
    >>> first, second = patchmend.variations(sand, mask, count=2)
    >>> np.array_equal(first.image, second.image)
    False
    """
    return [it.result for it in solve_variations(image, mask, options, int(options.count))]


@_inpaints(StillOptions)
def inpaint(image: ArrayLike | Image.Image, mask: Mask, options: StillOptions) -> Any:
    """Fill the masked pixels of an image from the rest of it.

    Parameters
    ----------
    image : array_like, shape (H, W) or (H, W, C), or PIL.Image.Image
        Booleans, or integers or floats of any range, in up to 32 channels. A pixel with a NaN or
        an infinity is never copied or compared.
    mask : array_like, shape (H, W) or (H, W, 1), or PIL.Image.Image
        Non-zero where to fill. What the image holds there has no effect. A Pillow image in colour,
        with transparency or from a JPEG is read as the command line reads a mask.
    method : str or a method's parameters
        "auto", "criminisi", "kumar", "wexler", "kawai", "liu" or "allene", or an instance of
        `Auto`, `Criminisi`, `Kumar`, `Wexler`, `Kawai`, `Liu` or `Allene`.
    source : like `mask`, optional
        Non-zero where the fill may be taken from. By default, everywhere outside the mask.
    seed : int
        The same input and seed give the same result, at any number of threads.
    threads : int, optional
        By default, one for each core that the process may use.
    progress : callable, optional
        Called now and then on the calling thread, with a fraction that rises to 1. An exception
        from it cancels the work.
    alpha : bool, optional
        Whether the last of 2 or 4 channels is opacity. By default it is, unless it has negative
        values or a Pillow image's mode says otherwise. Pass False for CMYK or four-band arrays.
    grow : int
        First widen the mask by this many pixels, in rows and columns, to cover a soft edge.
    wrap : {"x", "y", "xy", "sphere"}, optional
        The edges that meet: left and right, as in a 360° picture, top and bottom, or both. In a
        "sphere" the sides meet, and the top row and the bottom row are its poles.
    reference : picture, or list of pictures and (picture, mask) pairs, optional
        More to copy from, of any size, with the image's dtype and channels. A mask marks what not
        to copy. `auto` aligns a second shot of the scene, and brings back what that shows.
        "liu" and "allene" take none.
    lines : list of lists of (x, y), optional
        For `auto`: edges to carry through the hole, as points that are joined by straight segments.
        Each must begin or end outside the mask, on the edge that it continues.
    guess : picture, optional
        For `auto`: a rough picture of the whole result, of any size. A wide hole takes its layout
        from it, and its texture from the image. It has the image's dtype or 8 or 16 bits, and may
        have one more channel for its opacity. Where it is transparent or NaN, `auto` decides.

    Returns
    -------
    ndarray or PIL.Image.Image
        A new image of the same shape and dtype, or mode. Unmasked pixels are unchanged.

    Raises
    ------
    ValueError, TypeError
        If an argument breaks a rule above, or nothing is left to fill from.

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> image = np.full((32, 32), 90, np.uint8)
    >>> image[10:14, 10:20] = 255
    >>> int(patchmend.inpaint(image, image == 255).max())
    90
    """
    return solve_picture(image, mask, options).result.image
