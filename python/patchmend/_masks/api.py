"""The functions of `patchmend.masks`: they check their arguments, and give arrays."""

import itertools
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from numpy.typing import ArrayLike
from PIL import Image

from .._core import Context, Region
from .._problem import checks
from .._problem.checks import Array
from .._problem.geometry import NOTHING, frame_of, mask_of, region_of
from .._problem.options import Mask
from .._problem.prepare import mask_bytes
from . import captions as captioning
from . import scan, selection, tracking
from .appearance import each_rgb, picture_of, rgb_of
from .options import Shade, SpeckOptions, checked_sensitivity
from .overlay import Overlay, cannot_tell
from .sensor import Shoot

Given = ArrayLike | Image.Image


def _contexts(threads: int | None) -> Callable[[], Context]:
    return partial(Context, checks.thread_count(threads))


def _region(name: str, mask: Mask, rgb: Array) -> Region:
    return region_of(mask_bytes(name, mask, rgb.shape[:2]))


def _first(name: str, pictures: Iterator[Array]) -> Array:
    if (first := next(pictures, None)) is None:
        raise ValueError(f"{name} must hold at least one picture, but is empty")
    return first


def select(
    image: Given, around: Mask, keep: Mask | None = None, *, threads: int | None = None
) -> Array:
    """Shrink a loose area to the thing that lies within it.

    A lasso that follows the thing roughly gives a better outline than a box. The result has no
    margin, so grow it for a removal.

    Parameters
    ----------
    image : array of shape (H, W) or (H, W, C), or PIL.Image.Image
    around : mask of shape (H, W)
        It covers the whole thing, or is a closed line around it. Each connected part holds a thing.
    keep : mask of shape (H, W), optional
        What is no part of the thing.
    threads : int, optional
        By default one for each core. The result does not depend on it.

    Returns
    -------
    ndarray of bool, of shape (H, W)

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> image, box = np.full((80, 80), 40, np.uint8), np.zeros((80, 80), bool)
    >>> image[30:50, 25:55], box[20:60, 15:65] = 200, True
    >>> np.array_equal(patchmend.masks.select(image, box), image == 200)
    True
    """
    rgb = rgb_of(picture_of(image, "image"))
    area, kept = (
        _region("around", around, rgb),
        NOTHING if keep is None else _region("keep", keep, rgb),
    )
    with _contexts(threads)() as context:
        return mask_of(selection.things(context, rgb, area, kept), frame_of(rgb))


def track(
    frames: Iterable[Given], mask: Mask | Mapping[int, Mask], *, threads: int | None = None
) -> Iterator[Array]:
    """Follow a thing through a clip.

    It is followed forwards and backwards from each key frame, as far as a cut. A thing that is
    hidden is awaited for 25 frames. One that has left the picture gives empty masks.

    Parameters
    ----------
    frames : iterable of images
        Of one size. They are read once, and memory does not grow with their number.
    mask : mask of shape (H, W), or dict
        The thing in the first frame, or in each of some key frames, by their numbers from 0.
    threads : int, optional
        As for `select`.

    Yields
    ------
    ndarray of bool, of shape (H, W)
        One for each frame. A key frame's is the mask that was given.

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> scene = np.random.default_rng(0).integers(0, 99, (90, 120, 3), np.uint8)
    >>> frames = np.stack([scene] * 8)
    >>> for number, frame in enumerate(frames):
    ...     frame[30:60, 20 + 3 * number : 50 + 3 * number] = 230, 120, 0
    >>> *_, last = patchmend.masks.track(frames, frames[0, ..., 0] > 200)
    >>> bool(last[45, 65]), bool(last[45, 25])
    (True, False)
    """
    given: Mapping[Any, Mask] = mask if isinstance(mask, Mapping) else {0: mask}
    if not given:
        raise ValueError("mask must have at least one key frame, but is an empty dict")
    numbers = [checks.whole_number("a key frame's number", number, 0) for number in given]
    pictures, contexts = each_rgb("frames", frames), _contexts(threads)

    def followed() -> Iterator[Array]:
        first = _first("frames", pictures)
        keys = {k: _region(f"the mask of frame {k}", given[k], first) for k in numbers}
        for thing in tracking.tracked(contexts, itertools.chain([first], pictures), keys):
            yield mask_of(thing, frame_of(first))

    return followed()


def specks(
    image: Given,
    *,
    size: float | None = None,
    shade: Shade = "both",
    sensitivity: float = 0.5,
    infrared: Given | None = None,
    threads: int | None = None,
) -> Array:
    """Find dust, hairs and scratches on a scan.

    Parameters
    ----------
    image : array of shape (H, W) or (H, W, C), or PIL.Image.Image
    size : float, optional
        The width of the widest speck, in pixels; a hair may be longer. By default a 160th of the
        longer side, and at least 12.
    shade : {"both", "light", "dark"}
        Dust is light on a print or an inverted negative, and dark on a slide.
    sensitivity : float
        From 0 to 1. A higher one finds more dirt, and takes more of the picture for dirt.
    infrared : array of shape (H, W), optional
        A film scanner's infrared channel, which then decides alone. By default the image's fourth
        channel, if that looks like one. One that shows a silver image is not used.
    threads : int, optional
        As for `select`.

    Returns
    -------
    ndarray of bool, of shape (H, W)
        With the specks' soft edges, ready to be filled.

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> scan = np.random.default_rng(0).normal(90, 2, (200, 200)).astype(np.uint8)
    >>> scan[60:64, 80:83] = 245
    >>> found = patchmend.masks.specks(scan)
    >>> bool(found[60:64, 80:83].all()), bool(found.sum() < 50)
    (True, True)
    """
    options, picture, channel = (
        SpeckOptions(size, shade, sensitivity),
        picture_of(image, "image"),
        None,
    )
    if infrared is not None:
        channel = picture_of(infrared, "infrared").pixels
        if channel.shape != (*picture.pixels.shape[:2], 1):
            raise ValueError(
                f"infrared must be one channel of shape {picture.pixels.shape[:2]}, "
                f"like the image, got {channel.shape}"
            )
        channel = channel[..., 0]
    with _contexts(threads)() as context:
        return mask_of(scan.dirt_on(context, picture, options, channel), frame_of(picture.pixels))


def sensor_dust(
    images: Iterable[Given],
    *,
    shown_in: Given | None = None,
    sensitivity: float = 0.5,
    threads: int | None = None,
) -> Array:
    """Find the soft shadows that lie at the same places in a camera's pictures.

    A spot is found where at least one picture is smooth, so more pictures find more.

    Parameters
    ----------
    images : iterable of images
        One or more, uncropped and of one size. Upright ones may have been turned either way.
    shown_in : image, optional
        Give only the spots that can be seen in this picture, turned as it is. By default all spots
        are given, turned as the first picture is.
    sensitivity : float
        From 0 to 1. A higher one finds fainter spots, and takes more of the scenes for dust.
    threads : int, optional
        As for `select`.

    Returns
    -------
    ndarray of bool, of shape (H, W)

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> y, x = np.mgrid[:200, :300]
    >>> light = 1 - 0.1 * np.exp(-((np.hypot(y - 70, x - 120) / 9) ** 3))
    >>> skies = [np.uint8((140 + slope * y) * light) for slope in (0.1, 0.3)]
    >>> found = patchmend.masks.sensor_dust(skies)
    >>> bool(found[70, 120]), bool(found[70, 140])
    (True, False)
    """
    shoot, pictures = (
        Shoot(checked_sensitivity(sensitivity)),
        each_rgb("images", images, may_turn=True),
    )
    first = _first("images", pictures)
    seen = first if shown_in is None else rgb_of(picture_of(shown_in, "shown_in"))
    if sorted(seen.shape[:2]) != sorted(first.shape[:2]):
        raise ValueError(
            f"shown_in must be of the images' size, {first.shape[:2]}, got {seen.shape[:2]}"
        )
    with _contexts(threads)() as context:
        for rgb in itertools.chain([first], pictures):
            shoot.add(context, rgb)
        found = shoot.dust(context).region(context, seen, only_visible=shown_in is not None)
    return mask_of(found, frame_of(seen))


def overlay(
    frames: Iterable[Given], *, sensitivity: float = 0.5, threads: int | None = None
) -> Array:
    """Find what stands still while the scene changes, such as a logo. It may be translucent.

    Parameters
    ----------
    frames : iterable of images
        A clip's frames, or different pictures of one size. They are read once.
    sensitivity : float
        From 0 to 1. A higher one finds a fainter overlay, and takes more of the scene for one.
    threads : int, optional
        As for `select`.

    Returns
    -------
    ndarray of bool, of shape (H, W)

    Warns
    -----
    UserWarning
        If the scene changes too little to tell, as with a camera that never moves. The mask is
        then empty.

    Examples
    --------
    >>> import numpy as np, patchmend
    >>> frames = np.random.default_rng(0).integers(0, 99, (20, 360, 480), np.uint8)
    >>> frames[:, 10:30, 80:110] += 120
    >>> found = patchmend.masks.overlay(frames)
    >>> bool(found[10:30, 80:110].all()), bool(found[40:].any())
    (True, False)
    """
    sensitivity, pictures, views = (
        checked_sensitivity(sensitivity),
        each_rgb("frames", frames),
        Overlay(),
    )
    first = _first("frames", pictures)
    with _contexts(threads)() as context:
        for rgb in itertools.chain([first], pictures):
            views.add(context, rgb)
        found = views.found(context, sensitivity)
    if found is None:
        warnings.warn(cannot_tell("these frames"), stacklevel=2)
    return mask_of(found or NOTHING, frame_of(first))


def captions(
    frames: Iterable[Given],
    within: Mask | None = None,
    *,
    sensitivity: float = 0.5,
    threads: int | None = None,
) -> Iterator[Array]:
    """Find burnt-in subtitles, with their outline, shadow or box, and through their fades.

    A caption is a row of light lettering, in any script, that stands still for six frames or more.

    Parameters
    ----------
    frames : iterable of images
        Of one size. They are read once, and 30 frames ahead.
    within : mask of shape (H, W), optional
        Where to look. By default everywhere, but lettering that is centred and low is preferred.
    sensitivity : float
        From 0 to 1. A higher one finds fainter captions, and takes more of the scene for them.
    threads : int, optional
        As for `select`.

    Yields
    ------
    ndarray of bool, of shape (H, W)
        One for each frame, and an empty one for a frame without a caption.

    Examples
    --------
    >>> import patchmend
    >>> from PIL import Image, ImageDraw
    >>> frames = [Image.new("RGB", (640, 360), "teal") for _ in range(12)]
    >>> for frame in frames[4:]:
    ...     ImageDraw.Draw(frame).text((320, 320), "Mind the gap", anchor="ms", font_size=24)
    >>> [int(mask.any()) for mask in patchmend.masks.captions(frames)]
    [0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1]
    """
    sensitivity, pictures = checked_sensitivity(sensitivity), each_rgb("frames", frames)
    contexts = _contexts(threads)

    def found() -> Iterator[Array]:
        if (first := next(pictures, None)) is None:
            return
        area = None if within is None else _region("within", within, first)
        for region in captioning.captions(
            contexts, itertools.chain([first], pictures), area, sensitivity
        ):
            yield mask_of(region, frame_of(first))

    return found()
