"""The two entry points for images in memory."""

from collections.abc import Callable
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from . import _checks, _core
from ._checks import Array
from ._engine.canvas import Canvas, grown
from ._io import pillow
from ._io.masks import mask_bytes
from ._methods import Method, choose
from ._result import Result

Progress = Callable[[float], object]
Mask = ArrayLike | Image.Image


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
) -> Result[Any]:
    """Fill a hole as `inpaint` does, with the same arguments, and say where the pixels came from.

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
    return solve_around(None, image, mask, method, source, seed, threads, progress, alpha, grow)


def solve_around(
    missing: Array | None,
    image: Any,
    mask: Mask,
    method: str | Method,
    source: Mask | None,
    seed: int,
    threads: int | None,
    progress: Progress | None,
    alpha: bool | None,
    grow: int = 0,
) -> Result[Any]:
    """As `solve`. The `missing` pixels, (H, W) booleans, are never copied or compared."""
    chosen = choose(method)
    seed = _checks.whole_number("seed", seed, 0, 2**64 - 1)
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function or None, got {progress!r}")
    if alpha is not None and not isinstance(alpha, bool):
        raise TypeError(f"alpha must be True, False or None, got {alpha!r}")
    grow = _checks.whole_number("grow", grow, 0, _checks.LONGEST_SIDE)
    is_pillow = isinstance(image, Image.Image)
    by_index = is_pillow and image.mode == "P" and chosen._fills_labels()
    given = _checks.image_array(
        pillow.to_array(image) if is_pillow and not by_index else image, mask
    )
    array = given
    if given.dtype == bool:
        array, chosen = given * np.uint8(255), chosen._on_classes()
    pixels = array[..., None] if array.ndim == 2 else array
    if is_pillow and alpha is None:
        alpha = pillow.has_alpha(image) and not by_index
    if alpha and pixels.shape[2] not in (2, 4):
        raise ValueError(f"alpha=True needs 2 or 4 channels, but image has shape {array.shape}")

    with _core.Context(_checks.thread_count(threads), progress) as context:
        hole = grown(
            _core.Region(context, mask_bytes("mask", mask, array.shape)), grow, array.shape
        )
        allowed = None
        if source is not None:
            allowed = _core.Region(context, mask_bytes("source", source, array.shape))
        pieces, energy, tight_mask, rim = [], [], False, None
        if hole.area:
            canvas = Canvas(pixels, context)
            job = canvas.job(hole, allowed, alpha, seed, missing)
            chosen._fill(job)
            filled = canvas.finished(job).reshape(array.shape)
            pieces, energy, tight_mask, rim = job.pieces, job.energy, job.tight_mask, job.rim
        else:
            filled = np.array(array, order="C")
    if progress is not None:
        progress(1.0)
    result: Result[Any] = Result(filled, array.shape[:2], pieces, energy, tight_mask, rim)
    if by_index:
        result.image = result.apply(image)
    elif is_pillow:
        result.image = pillow.like(image, filled, hole.points())
    elif given.dtype == bool:
        result.image = filled > 127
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
    ).image
