"""The two entry points for images in memory."""

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from . import _checks
from ._arguments import Mask, References, Wrap, check_options, mask_bytes, references_of, values_of
from ._checks import Array
from ._codecs import pillow
from ._engine.wrap import axes_of
from ._fill import Progress, Task, fill
from ._methods import Method, choose
from ._result import Result


@overload
def solve(
    image: Image.Image,
    mask: Mask,
    method: str | Method = ...,
    *,
    source: Mask | None = ...,
    seed: int = ...,
    threads: int | None = ...,
    progress: Progress | None = ...,
    alpha: bool | None = ...,
    grow: int = ...,
    wrap: Wrap | None = ...,
    reference: References | None = ...,
) -> Result[Image.Image]: ...
@overload
def solve(
    image: ArrayLike,
    mask: Mask,
    method: str | Method = ...,
    *,
    source: Mask | None = ...,
    seed: int = ...,
    threads: int | None = ...,
    progress: Progress | None = ...,
    alpha: bool | None = ...,
    grow: int = ...,
    wrap: Wrap | None = ...,
    reference: References | None = ...,
) -> Result[Array]: ...
def solve(
    image: Any,
    mask: Mask,
    method: str | Method = "auto",
    *,
    source: Mask | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
    alpha: bool | None = None,
    grow: int = 0,
    wrap: Wrap | None = None,
    reference: References | None = None,
) -> Result[Any]:
    """Fill a hole as `inpaint` does, with the same arguments, and say where the pixels came from.

    Parameters
    ----------
    image, mask, method, source, seed, threads, progress, alpha, grow, wrap, reference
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
    chosen = choose(method)
    check_options(seed, progress, alpha, grow)
    is_pillow = isinstance(image, Image.Image)
    by_index = is_pillow and image.mode == "P" and chosen._fills_labels()
    given = _checks.image_array(values_of(image, by_index), mask)
    array = given
    if given.dtype == bool:
        array, chosen = given * np.uint8(255), chosen._on_classes()
    pixels = np.atleast_3d(array)
    if is_pillow and alpha is None:
        alpha = pillow.has_alpha(image) and not by_index
    if alpha and pixels.shape[2] not in (2, 4):
        raise ValueError(f"alpha=True needs 2 or 4 channels, but image has shape {array.shape}")
    task = Task(
        pixels=pixels,
        mask=mask_bytes("mask", mask, array.shape),
        method=chosen,
        source=None if source is None else mask_bytes("source", source, array.shape),
        references=references_of(reference, given, chosen, by_index),
        axes=axes_of(wrap),
        grow=int(grow),
        alpha=alpha,
        seed=int(seed),
        threads=_checks.thread_count(threads),
    )
    filled = fill(task, progress)
    if progress is not None:
        progress(1.0)
    result: Result[Any] = Result._of(filled, filled.pixels.reshape(array.shape))
    if by_index:
        result.image = image.copy()
        result.image.frombytes(filled.pixels.tobytes())
    elif is_pillow:
        result.image = pillow.like(image, result.image, filled.hole.points())
    elif given.dtype == bool:
        result.image = result.image > 127
    return result


@overload
def inpaint(
    image: Image.Image,
    mask: Mask,
    method: str | Method = ...,
    *,
    source: Mask | None = ...,
    seed: int = ...,
    threads: int | None = ...,
    progress: Progress | None = ...,
    alpha: bool | None = ...,
    grow: int = ...,
    wrap: Wrap | None = ...,
    reference: References | None = ...,
) -> Image.Image: ...
@overload
def inpaint(
    image: ArrayLike,
    mask: Mask,
    method: str | Method = ...,
    *,
    source: Mask | None = ...,
    seed: int = ...,
    threads: int | None = ...,
    progress: Progress | None = ...,
    alpha: bool | None = ...,
    grow: int = ...,
    wrap: Wrap | None = ...,
    reference: References | None = ...,
) -> Array: ...
def inpaint(
    image: Any,
    mask: Mask,
    method: str | Method = "auto",
    *,
    source: Mask | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
    alpha: bool | None = None,
    grow: int = 0,
    wrap: Wrap | None = None,
    reference: References | None = None,
) -> Any:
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
    wrap : {"x", "y", "xy"}, optional
        The edges that meet: left and right, as in a 360° picture, top and bottom, or both.
    reference : picture, or list of pictures and (picture, mask) pairs, optional
        More to copy from, of any size, with the image's dtype and channels. A mask marks what not
        to copy. `auto` aligns a second shot of the scene, and brings back what that shows.
        "liu" and "allene" take none.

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
    return solve(
        image,
        mask,
        method,
        source=source,
        seed=seed,
        threads=threads,
        progress=progress,
        alpha=alpha,
        grow=grow,
        wrap=wrap,
        reference=reference,
    ).image
